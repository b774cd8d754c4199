using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// Finds pulses that sampling would miss, such as a yearly campaign of one day. Each part of an expression that depends
/// on t alone is enclosed over a span of time; where the enclosure reaches well past the samples, bisection looks for
/// the cause.
/// </summary>
internal sealed class PulseFinder
{
    /// <summary>
    /// The equal steps in which a span is sampled. More cost time, and fewer start needless searches.
    /// </summary>
    private const int Samples = 8;

    /// <summary>
    /// Two or three descents to the resolution of a double. It runs out only where the enclosure is too wide.
    /// </summary>
    private const int MaxBisections = 120;

    /// <summary>As a share of the highest sample: what an enclosure may exceed it by through rounding alone.</summary>
    private const double RoundingSlack = 1e-12;

    /// <summary>A pulse may point up or down.</summary>
    private static readonly int[] Signs = [1, -1];

    private readonly Tape allParts;
    private readonly Lazy<Tape>[] singleParts;

    public PulseFinder(IEnumerable<Expression> expressions)
    {
        HashSet<Expression> opaque = [];
        List<Expression> parts = [];
        foreach (Expression e in Expression.InOrder(expressions))
        {
            // ml and Gamma have no cheap enclosure over a span, so only their arguments are followed.
            bool isCostly = e.UsesTime && e.Operation is Operation.MittagLeffler or Operation.Gamma;

            // The operations up to Negate are leaves, or pass on the pulses of their operand.
            bool canFormPulse = e.UsesTime && e.Operation > Operation.Negate;
            if (e.UsesState || e.UsesQuery || isCostly || e.Operands.Any(opaque.Contains))
            {
                opaque.Add(e);
            }
            else if (canFormPulse)
            {
                parts.Add(e);
            }
        }

        allParts = new Tape(parts);
        singleParts = [.. parts.Select(part => new Lazy<Tape>(() => new Tape([part])))];
    }

    /// <summary>A function from a span of time to times in it that should be looked at. It serves one thread.</summary>
    public Func<double, double, IEnumerable<double>> Bind(ModelCase model)
    {
        Tape.Bound<double, DoubleArithmetic> values = allParts.Bind<double, DoubleArithmetic>(model.Variables);
        Tape.Bound<Interval<Float64>, IntervalArithmetic<Float64>> enclosures = model.Enclose<Float64>(allParts);
        return Within;

        IEnumerable<double> Within(double from, double to)
        {
            double[][] samples = new double[Samples + 1][];
            for (int k = 0; k <= Samples; k++)
            {
                samples[k] = values.At(double.Lerp(from, to, (double)k / Samples), []);
            }

            Interval<Float64>[] ranges = enclosures.At(new(from, to), []);
            for (int j = 0; j < ranges.Length; j++)
            {
                double low = samples.Min(sample => sample[j]);
                double high = samples.Max(sample => sample[j]);
                foreach (int sign in Signs)
                {
                    double level = PulseLevel(low, high, sign);
                    bool mayHavePulse = Top(ranges[j], sign) > level;
                    if (mayHavePulse && Summit(model, singleParts[j].Value, sign, level, from, to) is { } time)
                    {
                        yield return time;
                    }
                }
            }
        }
    }

    /// <summary>The height above which sign × part has a pulse: past its samples by as much as they vary.</summary>
    private static double PulseLevel(double low, double high, int sign)
    {
        double top = sign > 0 ? high : -low;

        // A change of sign counts however slight it is, since a steep function of the part may follow.
        double ceiling = top < 0 ? 0 : double.MaxValue;
        return Math.Min(top + (high - low), ceiling) + (RoundingSlack * Math.Abs(top));
    }

    /// <summary>The upper bound of sign × range; NaN for an enclosure that is undefined.</summary>
    private static double Top(Interval<Float64> range, int sign)
    {
        if (!range.IsDefined)
        {
            return double.NaN;
        }

        return sign > 0 ? range.High.ToDouble() : -range.Low.ToDouble();
    }

    /// <summary>
    /// By branch and bound, a time at which sign × part is at least half way from <paramref name="level"/> to its
    /// maximum; failing that, the highest one found above the level.
    /// </summary>
    private static double? Summit(ModelCase model, Tape part, int sign, double level, double from, double to)
    {
        Tape.Bound<double, DoubleArithmetic> value = part.Bind<double, DoubleArithmetic>(model.Variables);
        Tape.Bound<Interval<Float64>, IntervalArithmetic<Float64>> enclosure = model.Enclose<Float64>(part);
        double? bestTime = null;
        double bestHeight = level;

        // The highest bound comes first. Among equals the narrowest span does, so that one of many like pulses is
        // followed down.
        PriorityQueue<(double From, double To), (double NegatedTop, double Width)> spans = new();
        spans.Enqueue((from, to), (double.NegativeInfinity, 0));

        void EnqueueIfPromising(double start, double end, double parentWidth)
        {
            double top = Top(enclosure.At(new(start, end), [])[0], sign);
            bool isProperPart = start < end && end - start < parentWidth;
            if (top > bestHeight && isProperPart)
            {
                spans.Enqueue((start, end), (-top, end - start));
            }
        }

        for (int k = 0; k < MaxBisections && spans.TryDequeue(out var span, out var rank); k++)
        {
            double halfWayUp = (level - rank.NegatedTop) / 2;
            if (!(bestHeight < halfWayUp))
            {
                break;
            }

            double middle = (span.From + span.To) / 2;
            double height = sign * value.At(middle, [])[0];
            if (height > bestHeight)
            {
                bestTime = middle;
                bestHeight = height;
            }

            double width = span.To - span.From;
            EnqueueIfPromising(span.From, middle, width);
            EnqueueIfPromising(middle, span.To, width);
        }

        return bestTime;
    }
}
