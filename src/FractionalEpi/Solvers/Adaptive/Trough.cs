using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The passage of some states below the range of doubles, computed afterwards. So small, they move no other state and obey
/// a linear system y′ = J(t) y. With y = eᵍw this is w′ = Jw − g′w and g′ = wᵀJw/wᵀw, in which nothing is small.
/// </summary>
internal sealed class Trough
{
    /// <summary>A size at which f is linear to rounding, and far from underflow.</summary>
    private const double Probe = 1e-150;

    /// <summary>g is solved for in this unit, which keeps it about as large as w.</summary>
    private const double Unit = 1000;

    private const int MaxSteps = 20_000;

    private readonly AdaptiveSolution solution;
    private readonly double start;

    private Trough(AdaptiveSolution solution, double start) => (this.solution, this.start) = (solution, start);

    public double End => start + solution.End;

    /// <summary>Null unless the states have order 1, no inflow and a linear equation, and the steps reach back to when they were accurate.</summary>
    /// <param name="problem">The whole problem.</param>
    /// <param name="block">The states.</param>
    /// <param name="steps">The latest steps, which give the other states.</param>
    /// <param name="tolerance">For the small system.</param>
    public static Trough? Follow(CaputoProblem problem, int[] block, List<Segment> steps, double tolerance)
    {
        int first = steps.FindLastIndex(step =>
            block.All(i => Math.Abs(step.Initial[i]) > 1e17 * UnderflowWatch.Floor)
        );
        if (
            first < 0
            || block.Any(i => problem.Orders[i] != 1 || Math.Abs(steps[first].Initial[i]) > UnderflowWatch.Ceiling)
        )
        {
            return null;
        }

        Segment[] past = [.. steps.Skip(first)];
        double[] ends = [.. past.Select(step => step.End.Hi)],
            y = new double[problem.Dimension],
            value = new double[problem.Dimension];
        double[] Rates(double t, ReadOnlySpan<double> w, double scale)
        {
            past[Math.Min(Array.BinarySearch(ends, t) is var found && found < 0 ? ~found : found, past.Length - 1)]
                .At(t, y);
            for (int k = 0; k < block.Length; k++)
            {
                y[block[k]] = scale * w[k];
            }

            problem.Field(t, y, value);
            return [.. block.Select(i => value[i] / scale)];
        }

        double start = past[0].Start.Hi,
            size = block.Max(i => Math.Abs(past[0].Initial[i]));
        double[] direction = [.. block.Select(i => past[0].Initial[i] / size)];
        bool IsLinear(double t) =>
            MaxNorm.Of(Rates(t, new double[block.Length], 1)) == 0
            && Rates(t, direction, Probe) is var rates
            && MaxNorm.Distance(rates, Rates(t, direction, 1e-100 * Probe))
                <= 1e-10 * Math.Max(MaxNorm.Of(rates), 1 / (ends[^1] - start));
        void Field(double time, ReadOnlySpan<double> state, Span<double> result)
        {
            ReadOnlySpan<double> w = state[..^1];
            double[] rates = Rates(start + time, w, Probe);
            double growth = Simd.Dot(w, rates) / Simd.Dot(w, w);
            Simd.AddScaled(rates, -growth, w);
            rates.CopyTo(result);
            result[^1] = growth / Unit;
        }

        var small = new CaputoProblem(1, [.. direction, Math.Log(size) / Unit], Field)
        {
            Breakpoints = [.. problem.Breakpoints.Select(t => t - start)],
        };
        return ends.Append(start).All(IsLinear)
            ? new(
                AdaptiveSolver.Solve(small, ends[^1] - start, new() { Tolerance = tolerance, MaxSteps = MaxSteps }),
                start
            )
            : null;
    }

    /// <summary>About the logarithm of the largest state.</summary>
    public double LogSize(double t) => Unit * At(t)[^1];

    public double[] Values(double t) => [.. At(t)[..^1].Select(w => w * Math.Exp(LogSize(t)))];

    /// <summary>The first time after <paramref name="from"/> at which <see cref="LogSize"/> rises to a level; null if there is none.</summary>
    public double? Reaches(double level, double from)
    {
        const int Looks = 16;
        double[] times = [from, .. solution.Times.Select(time => start + time).Where(t => t > from)];
        double low = from,
            high = times
                .Zip(times.Skip(1), (a, b) =>
                    Enumerable.Range(1, Looks).Select(k => double.Lerp(a, b, (double)k / Looks))
                )
                .SelectMany(part => part)
                .FirstOrDefault(t => LogSize(t) >= level, double.NaN);
        for (int k = 0; k < 60 && !double.IsNaN(high); k++)
        {
            double middle = (low + high) / 2;
            (low, high) = LogSize(middle) >= level ? (low, middle) : (middle, high);
        }

        return double.IsNaN(high) ? null : high;
    }

    private double[] At(double t) => solution.At(Math.Clamp(t - start, 0, solution.End));
}
