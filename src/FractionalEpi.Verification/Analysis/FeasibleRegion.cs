using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>
/// Nonnegative states, with each population at most the larger of its initial and its disease-free size.
/// </summary>
/// <param name="Populations">The states of each, and the bound on their sum.</param>
/// <param name="Leaks">Whether the flow was seen to leave the region.</param>
internal sealed record FeasibleRegion(IReadOnlyList<FeasibleRegion.Population> Populations, bool Leaks)
{
    /// <summary>The points on the boundary at which the flow is tried. More would find smaller leaks.</summary>
    private const int Samples = 200;

    /// <summary>Fixed, so that an analysis is repeatable.</summary>
    private const int Seed = 1;

    /// <summary>Uniform shares raised to this power differ by decades, which puts a sample near a corner.</summary>
    private const double CornerPower = 30;

    /// <summary>Added to every share, so that none underflows to 0.</summary>
    private const double LeastShare = 1e-100;

    /// <summary>Samples lie this share outside the bound, since on it the total may be exactly at rest.</summary>
    private const double Overshoot = 1e-6;

    /// <summary>A total grows if its rate exceeds this share of the sizes of its terms. Less may be rounding.</summary>
    private const double LeastGrowth = 1e-9;

    /// <summary>The significant digits of a bound, which the reader sees.</summary>
    private const int BoundDigits = 9;

    /// <summary>A bound may exceed the computed size by this share, which is that size's own rounding error.</summary>
    private const double SizeRounding = 1e-14;

    /// <summary>As a share of a bound, at least one unit in the last of its <see cref="BoundDigits"/>.</summary>
    private const double LastDigit = 1e-8;

    /// <summary>
    /// Hosts and vectors get a bound each, if the flow respects them all. Otherwise there is one bound for everyone.
    /// </summary>
    /// <param name="epidemic">The model.</param>
    /// <param name="sums">The states that are sums of others; see <see cref="TotalsAsStates.Of"/>.</param>
    public static FeasibleRegion Of(Epidemic epidemic, Dictionary<int, int[]> sums)
    {
        ModelCase model = epidemic.Case;
        int[] bounded =
        [
            .. Enumerable.Range(0, model.Dimension).Except(epidemic.Model.RunningTotals).Except(sums.Keys),
        ];
        Population[] parts =
        [
            .. epidemic
                .Model.Network.Populations.Select(members => members.Intersect(bounded).ToArray())
                .Where(states => states.Length > 0)
                .Select(states => new Population(states, Size(epidemic, states))),
        ];
        if (parts.Length > 1 && parts.All(part => part.Size > 0) && !CanLeave(model, parts, sums))
        {
            return new([.. parts.Select(RoundDown)], Leaks: false);
        }

        double size = Size(epidemic, bounded);
        var everyone = new Population(bounded, size > 0 ? size : 1);
        return new([RoundDown(everyone)], CanLeave(model, [everyone], sums));
    }

    private static double Size(Epidemic epidemic, int[] states)
    {
        double diseaseFree = states.Sum(i => epidemic.DiseaseFree.State[i]);
        double initial = states.Select(i => epidemic.Case.Initial[i]).Where(double.IsFinite).Sum();
        return Math.Max(diseaseFree, initial);
    }

    /// <summary>Rounding up would take in states just outside the region, where a hypothesis may fail.</summary>
    private static Population RoundDown(Population population)
    {
        double size = population.Size;
        double nearest = DecimalText.Round(size, BoundDigits);
        bool isInside = nearest <= size * (1 + SizeRounding);
        return population with { Size = isInside ? nearest : DecimalText.Round(size * (1 - LastDigit), BoundDigits) };
    }

    /// <summary>Whether some total grows at a random point just outside its bound.</summary>
    private static bool CanLeave(ModelCase model, Population[] populations, Dictionary<int, int[]> sums)
    {
        var random = new Random(Seed);
        double[] point = new double[model.Dimension];
        double[] rates = new double[model.Dimension];
        for (int sample = 0; sample < Samples; sample++)
        {
            double power = int.IsEvenInteger(sample) ? 1 : CornerPower;
            foreach (Population population in populations)
            {
                Scatter(population, power, random, point);
            }

            foreach ((int total, int[] members) in sums)
            {
                point[total] = members.Sum(i => point[i]);
            }

            model.Field(0, point, rates);
            if (populations.Any(population => Grows(population, rates)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sets the states of a population to random shares of a little more than its size.</summary>
    private static void Scatter(Population population, double power, Random random, double[] point)
    {
        double[] shares = new double[population.States.Length];
        for (int k = 0; k < shares.Length; k++)
        {
            shares[k] = Math.Pow(1 - random.NextDouble(), power) + LeastShare;
        }

        double scale = population.Size * (1 + Overshoot) / shares.Sum();
        for (int k = 0; k < shares.Length; k++)
        {
            point[population.States[k]] = shares[k] * scale;
        }
    }

    private static bool Grows(Population population, double[] rates) =>
        population.States.Sum(i => rates[i]) > LeastGrowth * population.States.Sum(i => Math.Abs(rates[i]));

    /// <summary>Some states, and the bound on their sum.</summary>
    internal sealed record Population(int[] States, double Size);
}
