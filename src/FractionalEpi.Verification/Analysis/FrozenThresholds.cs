using FractionalEpi.Arithmetic;
using FractionalEpi.Models;

namespace FractionalEpi.Verification.Analysis;

/// <summary>R0 with the rates frozen, over one stretch of time. The ends differ where the rates change within it.</summary>
/// <param name="When">The stretch, in words.</param>
/// <param name="Least">The least value in it.</param>
/// <param name="Greatest">The greatest.</param>
internal sealed record FrozenThreshold(string When, double Least, double Greatest);

/// <summary>R0 of a model whose rates depend on the time.</summary>
internal static class FrozenThresholds
{
    public const string Caveat = "While rates keep changing, the frozen value is not a threshold for extinction.";

    private const int Samples = 200;

    /// <summary>Each zoom narrows the time of an extreme tenfold, and so its value a hundredfold.</summary>
    private const int Zooms = 5;
    private const int ZoomSamples = 20;

    private const int TimeDigits = 8;

    public static FrozenThreshold[] Of(EpidemicModel model, ModelCase sample)
    {
        double At(double t) => Analyzer.R0(new(model, sample, thorough: false, t));
        FrozenThreshold Single(string when, double t) => new(when, At(t), At(t));

        TimeDependence rates = model.Stated.TimeDependence;
        double[] switches = rates.Switches(sample.Variables);
        if (rates.IsPiecewiseConstant)
        {
            IEnumerable<string> names = switches.Select(
                (from, k) =>
                    k + 1 < switches.Length
                        ? $"for {Time(from)} < t < {Time(switches[k + 1])}"
                        : $"for t > {Time(from)}"
            );
            return [Single("at t = 0", 0), .. names.Zip(rates.Stretches(sample.Variables).Skip(1), Single)];
        }

        if (rates.IsPeriodic)
        {
            double end = (2 * switches.LastOrDefault()) + rates.LongestPeriod(sample.Variables);
            return [Single("at t = 0", 0), new($"for 0 ≤ t ≤ {Time(end)}", Extreme(At, end, -1), Extreme(At, end, 1))];
        }

        return rates.Settled(sample.Variables) is { } settled
            ? [Single("at t = 0", 0), Single("in the long run", settled)]
            : [Single("at t = 0", 0)];
    }

    private static string Time(double t) => DecimalText.Of(t, TimeDigits);

    /// <summary>The least (sign −1) or the greatest (sign 1) value on [0, end], by sampling and zooming in.</summary>
    private static double Extreme(Func<double, double> value, double end, int sign)
    {
        double spacing = end / Samples;
        double best = Enumerable.Range(0, Samples + 1).Select(k => k * spacing).MaxBy(t => sign * value(t));
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            double from = best - spacing;
            spacing *= 2.0 / ZoomSamples;
            best = Enumerable
                .Range(0, ZoomSamples + 1)
                .Select(k => Math.Clamp(from + (k * spacing), 0, end))
                .MaxBy(t => sign * value(t));
        }

        return value(best);
    }
}
