using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>R0 with the rates frozen, over one stretch of time. It has a range if they change within it.</summary>
/// <param name="When">The stretch, in words.</param>
/// <param name="Least">The least value in it.</param>
/// <param name="Greatest">The greatest.</param>
internal sealed record FrozenThreshold(string When, double Least, double Greatest);

/// <summary>R0 of a model whose rates depend on the time.</summary>
internal static class FrozenThresholds
{
    public const string Caveat = "While rates keep changing, the frozen value is not a threshold for extinction.";

    /// <summary>The intervals of the first grid in the search for an extreme. A narrower peak can be missed.</summary>
    private const int Samples = 200;

    /// <summary>Each zoom narrows the time of a smooth extreme tenfold, and so its value a hundredfold.</summary>
    private const int Zooms = 5;

    /// <summary>The intervals into which a zoom divides the two beside the best time so far.</summary>
    private const int ZoomSamples = 20;

    /// <summary>The significant digits of a time in words.</summary>
    private const int TimeDigits = 8;

    public static FrozenThreshold[] Of(EpidemicModel model, ModelCase sample)
    {
        double R0At(double t) => ThresholdAnalyzer.R0(new Epidemic(model, sample, thorough: false, t));
        FrozenThreshold AtTime(string when, double t)
        {
            double r0 = R0At(t);
            return new(when, Least: r0, Greatest: r0);
        }

        TimeDependence rates = model.Stated.TimeDependence;
        double[] switches = rates.Switches(sample.Variables);
        List<FrozenThreshold> thresholds = [AtTime("at t = 0", 0)];
        if (rates.IsPiecewiseConstant)
        {
            IEnumerable<double> timesAfterSwitches = rates.Stretches(sample.Variables).Skip(1);
            foreach ((string when, double t) in StretchesAfter(switches).Zip(timesAfterSwitches))
            {
                thresholds.Add(AtTime(when, t));
            }
        }
        else if (rates.IsPeriodic)
        {
            // This takes in every switch, and a whole period after the last.
            double end = (2 * switches.LastOrDefault()) + rates.LongestPeriod(sample.Variables);
            double least = Extreme(R0At, end, sign: -1);
            double greatest = Extreme(R0At, end, sign: 1);
            thresholds.Add(new($"for 0 ≤ t ≤ {Time(end)}", least, greatest));
        }
        else if (rates.Settled(sample.Variables) is { } settled)
        {
            thresholds.Add(AtTime("in the long run", settled));
        }

        return [.. thresholds];
    }

    /// <summary>The stretch of time after each switch, in words.</summary>
    private static IEnumerable<string> StretchesAfter(double[] switches)
    {
        for (int k = 0; k < switches.Length; k++)
        {
            bool isLast = k == switches.Length - 1;
            yield return isLast
                ? $"for t > {Time(switches[k])}"
                : $"for {Time(switches[k])} < t < {Time(switches[k + 1])}";
        }
    }

    private static string Time(double t) => DecimalText.Of(t, TimeDigits);

    /// <summary>The least (sign −1) or the greatest (sign 1) value on [0, end], by sampling and zooming in.</summary>
    private static double Extreme(Func<double, double> value, double end, int sign)
    {
        double spacing = end / Samples;
        double bestTime = Enumerable.Range(0, Samples + 1).Select(k => k * spacing).MaxBy(t => sign * value(t));
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            double from = bestTime - spacing;
            spacing *= 2.0 / ZoomSamples;
            bestTime = Enumerable
                .Range(0, ZoomSamples + 1)
                .Select(k => Math.Clamp(from + (k * spacing), 0, end))
                .MaxBy(t => sign * value(t));
        }

        return value(bestTime);
    }
}
