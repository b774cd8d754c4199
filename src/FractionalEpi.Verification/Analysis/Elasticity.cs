using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>(p/R0)·∂R0/∂p as p falls and as it rises. The two differ at a corner, as where two strains share the largest number.</summary>
internal sealed record Elasticity(string Parameter, double Below, double Above)
{
    /// <summary>How many are known, of a value up to 1.</summary>
    public const int Decimals = 8;

    /// <summary>The central slope errs by a third of its distance from the one-sided ones.</summary>
    private const double Agreement = 3e-8;

    /// <summary>NaN at a corner.</summary>
    public double Value => Below == Above ? Above : double.NaN;

    /// <param name="parameter">Its name.</param>
    /// <param name="model">The model with that parameter as its one variable.</param>
    /// <param name="value">Its value, at which R0 must be positive.</param>
    /// <exception cref="UndecidedException">R0 is not defined on both sides, or not accurately enough.</exception>
    public static Elasticity Of(string parameter, EpidemicModel model, double value)
    {
        if (value == 0)
        {
            return new(parameter, 0, 0);
        }

        try
        {
            if (Differences<Float64>(parameter, model, value, 1e-5) is { Value: not double.NaN } smooth)
            {
                return smooth;
            }
        }
        catch (UndecidedException)
        {
            // The step may have left the parameter's domain, which a shorter one need not.
        }

        using var precision = BigFloat.Precision(128);
        return Differences<BigFloat>(parameter, model, value, 1e-12)
            ?? throw new UndecidedException("R0 is not known well enough to take its slope");
    }

    /// <summary>The slopes of three parabolas through R0, one central and one on each side. Null if they disagree through rounding alone.</summary>
    private static Elasticity? Differences<T>(string parameter, EpidemicModel model, double value, double step)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        double[] values = [.. Enumerable.Range(-2, 5).Select(k => value * (1 + (k * step)))];
        Interval<T>[] p = [.. values.Select(Interval<T>.OfDecimal)];
        Interval<T>[] r0 =
        [
            .. values.Select(x =>
                new Epidemic(model, new(model.Stated, [x]), thorough: false).NextGeneration<T>().ReproductionNumber()
            ),
        ];
        Interval<T> Chord(int a, int b) => (r0[b] - r0[a]) / (p[b] - p[a]) * p[2] / r0[2];
        static double Middle(Interval<T> x) => x.IsDefined ? x.Middle.ToDouble() : double.NaN;
        double Parabola(int a, int b) => Middle(Chord(2, a) + Chord(2, b) - Chord(a, b));

        double central = Parabola(1, 3);
        if (
            new[] { Parabola(0, 1), Parabola(3, 4) }.All(side =>
                Math.Abs(side - central) <= Agreement * Math.Max(1, Math.Abs(central))
            )
        )
        {
            return new(parameter, central, central);
        }

        (Interval<T> below, Interval<T> above) = (Chord(0, 1), Chord(3, 4));
        return above - below is { IsPositive: true } or { IsNegative: true }
            ? new(parameter, Middle(below), Middle(above))
            : null;
    }
}
