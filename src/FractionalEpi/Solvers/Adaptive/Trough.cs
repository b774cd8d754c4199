using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The passage of some states below the range of doubles, computed afterwards. So small, they move no other state and
/// obey a linear system y′ = J(t) y. With y = eᵍw this is w′ = Jw − g′w and g′ = wᵀJw/wᵀw, in which nothing is small.
/// </summary>
internal sealed class Trough
{
    /// <summary>A size at which f is linear to rounding, and far from underflow.</summary>
    private const double ProbeSize = 1e-150;

    /// <summary>Linearity is tested at a second size, smaller by this factor and still above underflow.</summary>
    private const double SecondProbeShare = 1e-100;

    /// <summary>The relative difference up to which the rates at the two sizes agree; well above rounding.</summary>
    private const double LinearityTolerance = 1e-10;

    /// <summary>Above this size the floor is less than one rounding of a state, which is then accurate.</summary>
    private const double AccurateAbove = 1e17 * UnderflowWatch.Floor;

    /// <summary>g is solved for in this unit, which keeps it about as large as w.</summary>
    private const double Unit = 1000;

    /// <summary>Bounds the work on one trough. One that needs more steps ends early.</summary>
    private const int MaxSteps = 20_000;

    /// <summary>Samples of each step in the search for a level, since g may pass it and fall back in one.</summary>
    private const int SamplesPerStep = 16;

    /// <summary>Halvings of the bracket of a time: more than the 53 bits of a double.</summary>
    private const int Bisections = 60;

    /// <summary>w and then g/<see cref="Unit"/>, against the time since <see cref="start"/>.</summary>
    private readonly AdaptiveSolution solution;
    private readonly double start;

    private Trough(AdaptiveSolution solution, double start)
    {
        this.solution = solution;
        this.start = start;
    }

    public double End => start + solution.End;

    /// <summary>
    /// Null unless the states have order 1, no inflow and a linear equation, and the steps reach back to when they were
    /// accurate.
    /// </summary>
    /// <param name="problem">The whole problem.</param>
    /// <param name="block">The states.</param>
    /// <param name="steps">The latest steps, which give the other states.</param>
    /// <param name="tolerance">For the small system.</param>
    public static Trough? Follow(CaputoProblem problem, int[] block, List<Segment> steps, double tolerance)
    {
        int lastAccurate = steps.FindLastIndex(step => block.All(i => Math.Abs(step.Initial[i]) > AccurateAbove));
        if (lastAccurate < 0)
        {
            return null;
        }

        double[] initial = steps[lastAccurate].Initial;
        if (block.Any(i => problem.Orders[i] != 1 || Math.Abs(initial[i]) > UnderflowWatch.Ceiling))
        {
            return null;
        }

        var system = new SmallSystem(problem, block, [.. steps.Skip(lastAccurate)]);
        double size = block.Max(i => Math.Abs(initial[i]));
        double[] direction = [.. block.Select(i => initial[i] / size)];
        var scaled = new CaputoProblem(order: 1, [.. direction, Math.Log(size) / Unit], system.Field)
        {
            Breakpoints = [.. problem.Breakpoints.Select(t => t - system.Start)],
        };
        if (!system.IsLinear(direction))
        {
            return null;
        }

        var options = new AdaptiveOptions { Tolerance = tolerance, MaxSteps = MaxSteps };
        return new(AdaptiveSolver.Solve(scaled, system.Duration, options), system.Start);
    }

    /// <summary>About the logarithm of the largest state.</summary>
    public double LogSize(double t) => Unit * At(t)[^1];

    /// <summary>The states of the block, y = eᵍw.</summary>
    public double[] Values(double t) => [.. At(t)[..^1].Select(w => w * Math.Exp(LogSize(t)))];

    /// <summary>
    /// The first time after <paramref name="from"/> at which <see cref="LogSize"/> rises to a level; null if there is
    /// none.
    /// </summary>
    public double? Reaches(double level, double from)
    {
        double high = SampleTimes(from).FirstOrDefault(t => LogSize(t) >= level, double.NaN);
        if (double.IsNaN(high))
        {
            return null;
        }

        double low = from;
        for (int k = 0; k < Bisections; k++)
        {
            double middle = (low + high) / 2;
            if (LogSize(middle) >= level)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;
    }

    private IEnumerable<double> SampleTimes(double from)
    {
        double[] times = [from, .. solution.Times.Select(time => start + time).Where(t => t > from)];
        for (int step = 1; step < times.Length; step++)
        {
            for (int k = 1; k <= SamplesPerStep; k++)
            {
                yield return double.Lerp(times[step - 1], times[step], (double)k / SamplesPerStep);
            }
        }
    }

    private double[] At(double t) => solution.At(Math.Clamp(t - start, 0, solution.End));

    /// <summary>The equations of the block alone, with the other states read from steps already taken.</summary>
    private sealed class SmallSystem(CaputoProblem problem, int[] block, Segment[] steps)
    {
        private readonly double[] ends = [.. steps.Select(step => step.End.Hi)];
        private readonly double[] y = new double[problem.Dimension];
        private readonly double[] value = new double[problem.Dimension];

        public double Start => steps[0].Start.Hi;

        public double Duration => ends[^1] - Start;

        /// <summary>
        /// Whether the block has no inflow, and is linear along a direction, at the ends of all steps.
        /// </summary>
        public bool IsLinear(double[] direction) => ends.Append(Start).All(t => IsLinearAt(t, direction));

        /// <summary>w′ and g′/<see cref="Unit"/>, at a time counted from <see cref="Start"/>.</summary>
        public void Field(double time, ReadOnlySpan<double> state, Span<double> result)
        {
            ReadOnlySpan<double> w = state[..^1];
            double[] rates = Rates(Start + time, w, ProbeSize);
            double growth = Simd.Dot(w, rates) / Simd.Dot(w, w);
            Simd.AddScaled(rates, -growth, w);
            rates.CopyTo(result);
            result[^1] = growth / Unit;
        }

        private bool IsLinearAt(double t, double[] direction)
        {
            double[] inflow = Rates(t, new double[block.Length], scale: 1);
            if (MaxNorm.Of(inflow) != 0)
            {
                return false;
            }

            double[] rates = Rates(t, direction, ProbeSize);
            double[] smallerRates = Rates(t, direction, SecondProbeShare * ProbeSize);
            double typicalRate = Math.Max(MaxNorm.Of(rates), 1 / Duration);
            return MaxNorm.Distance(rates, smallerRates) <= LinearityTolerance * typicalRate;
        }

        /// <summary>f(t, scale·w)/scale on the block, which is J(t) w if f is linear there.</summary>
        private double[] Rates(double t, ReadOnlySpan<double> w, double scale)
        {
            StepAt(t).At(t, y);
            for (int k = 0; k < block.Length; k++)
            {
                y[block[k]] = scale * w[k];
            }

            problem.Field(t, y, value);
            return [.. block.Select(i => value[i] / scale)];
        }

        private Segment StepAt(double t)
        {
            int found = Array.BinarySearch(ends, t);
            int firstNotBefore = found < 0 ? ~found : found;
            return steps[Math.Min(firstNotBefore, steps.Length - 1)];
        }
    }
}
