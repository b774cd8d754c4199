using FractionalEpi.Arithmetic;
using FractionalEpi.Models;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// A population that grows or shrinks exponentially without infection, and in which only shares matter, as with births
/// bN and incidence βSI/N. It has no disease-free equilibrium, but its shares have one. That gives two thresholds: for
/// the number of infected to grow, and for their share to.
/// </summary>
/// <param name="Shares">The model for the shares.</param>
/// <param name="Rate">N′/N without infection.</param>
internal sealed record PopulationGrowth(Epidemic Shares, double Rate)
{
    /// <summary>f(cx) and c·f(x) agree to this, relative to the largest rate, if f is homogeneous.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The factors c that are tried: so far from 1 that any term of another degree shows at one.</summary>
    private static readonly double[] Factors = [1e-9, 1e12];

    /// <summary>Null for any other population.</summary>
    public static PopulationGrowth? Of(EpidemicModel epidemic, ModelCase model)
    {
        if (epidemic.Rule.Susceptible.Length == 0 || !DependsOnSharesAlone(model))
        {
            return null;
        }

        EpidemicModel proportions = epidemic.InProportions;
        var shares = new Epidemic(proportions, model.In(proportions.Stated), thorough: false);
        double[] state = shares.DiseaseFree.State;

        // Of populations that grow at different rates, only the fastest keeps a share.
        bool HasLostItsShare(int[] members) =>
            members.Intersect(epidemic.Rule.Susceptible).Any() && members.All(i => state[i] == 0);
        if (epidemic.Network.Populations.Any(HasLostItsShare))
        {
            throw new UndecidedException(
                "no disease-free equilibrium was found",
                $"Without infection, the populations of {epidemic.Names(epidemic.Rule.Susceptible)} "
                    + "grow or shrink at different rates."
            );
        }

        double[] rates = new double[state.Length];
        model.Field(0, state, rates);
        return new(shares, rates.Sum() / state.Sum());
    }

    /// <summary>"grows at the rate 0.01", or the like.</summary>
    public string Trend => $"{(Rate > 0 ? "grows" : "shrinks")} at the rate {DecimalText.Of(Math.Abs(Rate), 6)}";

    /// <summary>Homogeneous of degree 1, and not merely linear: undefined where the population is zero.</summary>
    private static bool DependsOnSharesAlone(ModelCase model)
    {
        int n = model.Dimension;
        double[] Rates(double size)
        {
            double[] rates = new double[n];
            model.Field(0, [.. Enumerable.Range(0, n).Select(i => size * (2 + Math.Sin(i + 1)))], rates);
            return rates;
        }

        if (Rates(0).All(double.IsFinite))
        {
            return false;
        }

        double[] usual = Rates(1);
        double allowed = Rounding * usual.Max(Math.Abs);
        bool ScalesBy(double c) => Rates(c).Zip(usual).All(pair => Math.Abs((pair.First / c) - pair.Second) <= allowed);
        return Factors.All(ScalesBy);
    }
}
