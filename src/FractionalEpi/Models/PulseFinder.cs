using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// Finds pulses that sampling would miss, such as a yearly campaign of one day. Each part of an expression that depends
/// on t alone is enclosed over a span of time; where the enclosure reaches well past the samples, bisection looks for the cause.
/// </summary>
internal sealed class PulseFinder
{
    private const int Samples = 8;

    /// <summary>Two or three descents to the resolution of a double. It runs out only where the enclosure is too wide.</summary>
    private const int MaxBisections = 120;

    private readonly Tape all;
    private readonly Lazy<Tape>[] single;

    public PulseFinder(IEnumerable<Expression> expressions)
    {
        // ml and Gamma have no cheap enclosure over a span, so only their arguments are followed.
        HashSet<Expression> opaque = [];
        List<Expression> parts = [];
        foreach (Expression e in Expression.InOrder(expressions))
        {
            if (
                e.UsesState
                || e.UsesQuery
                || (e.UsesTime && e.Operation is Operation.MittagLeffler or Operation.Gamma)
                || e.Operands.Any(opaque.Contains)
            )
            {
                opaque.Add(e);
            }
            else if (e.UsesTime && e.Operation > Operation.Negate)
            {
                parts.Add(e);
            }
        }

        (all, single) = (new(parts), [.. parts.Select(part => new Lazy<Tape>(() => new([part])))]);
    }

    /// <summary>A function from a span of time to times in it that should be looked at. It serves one thread.</summary>
    public Func<double, double, IEnumerable<double>> Bind(ModelCase model)
    {
        Tape.Bound<double, DoubleArithmetic> values = all.Bind<double, DoubleArithmetic>(model.Variables);
        Tape.Bound<Interval<Float64>, IntervalArithmetic<Float64>> enclosures = model.Enclose<Float64>(all);
        return Within;

        IEnumerable<double> Within(double from, double to)
        {
            double[][] samples =
            [
                .. Enumerable
                    .Range(0, Samples + 1)
                    .Select(k => values.At(double.Lerp(from, to, (double)k / Samples), [])),
            ];
            Interval<Float64>[] ranges = enclosures.At(new(from, to), []);
            for (int j = 0; j < ranges.Length; j++)
            {
                (double low, double high) = (samples.Min(sample => sample[j]), samples.Max(sample => sample[j]));
                foreach (int sign in (int[])[1, -1])
                {
                    // A change of sign counts however slight it is, since a steep function of the part may follow.
                    double top = sign > 0 ? high : -low,
                        level = Math.Min(top + (high - low), top < 0 ? 0 : double.MaxValue) + (1e-12 * Math.Abs(top));
                    if (
                        Top(ranges[j], sign) > level
                        && Summit(model, single[j].Value, sign, level, from, to) is { } time
                    )
                    {
                        yield return time;
                    }
                }
            }
        }
    }

    /// <summary>NaN for an enclosure that is undefined.</summary>
    private static double Top(Interval<Float64> range, int sign) =>
        !range.IsDefined ? double.NaN
        : sign > 0 ? range.High.ToDouble()
        : -range.Low.ToDouble();

    /// <summary>A time at which sign × part is at least half way from <paramref name="level"/> to its maximum; failing that, the highest one found above the level.</summary>
    private static double? Summit(ModelCase model, Tape part, int sign, double level, double from, double to)
    {
        Tape.Bound<double, DoubleArithmetic> value = part.Bind<double, DoubleArithmetic>(model.Variables);
        Tape.Bound<Interval<Float64>, IntervalArithmetic<Float64>> enclosure = model.Enclose<Float64>(part);

        // The highest bound comes first, and among equals the narrowest span, so that one of many like pulses is followed down.
        PriorityQueue<(double From, double To), (double NegatedTop, double Width)> spans = new([
            ((from, to), (double.NegativeInfinity, 0)),
        ]);
        (double? Time, double Value) best = (null, level);
        for (
            int k = 0;
            k < MaxBisections
                && spans.TryDequeue(out var span, out var rank)
                && best.Value < (level - rank.NegatedTop) / 2;
            k++
        )
        {
            double middle = (span.From + span.To) / 2,
                height = sign * value.At(middle, [])[0];
            best = height > best.Value ? (middle, height) : best;
            foreach ((double a, double b) in (ReadOnlySpan<(double, double)>)[(span.From, middle), (middle, span.To)])
            {
                if (
                    Top(enclosure.At(new(a, b), [])[0], sign) is var top
                    && top > best.Value
                    && a < b
                    && b - a < span.To - span.From
                )
                {
                    spans.Enqueue((a, b), (-top, b - a));
                }
            }
        }

        return best.Time;
    }
}
