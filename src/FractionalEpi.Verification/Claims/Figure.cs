namespace FractionalEpi.Verification.Claims;

internal enum Stroke
{
    Line,
    Dashed,
    Points,

    /// <summary>A thin reference line in the colour of the series before it.</summary>
    Guide,

    /// <summary>One prominent point.</summary>
    Witness,
}

internal sealed record Axis(string Label, bool IsLogarithmic = false);

/// <summary>A curve. A point with a NaN leaves a gap.</summary>
internal sealed record Series(string Label, IReadOnlyList<(double X, double Y)> Points, Stroke Stroke = Stroke.Line);

/// <summary>What a region of a map means for a reader, which decides its colour.</summary>
internal enum Shade
{
    Best,
    Good,
    Fair,
    Poor,
    Bad,
    Neutral,

    /// <summary>Left unpainted.</summary>
    Clear,
}

/// <summary>The rectangles of a map that belong to one class.</summary>
internal sealed record Region(
    string Label,
    Shade Shade,
    IReadOnlyList<(double X0, double X1, double Y0, double Y1)> Cells
);

/// <summary>The data of a plot. How it looks is the report's business.</summary>
internal sealed record Figure(string Caption, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>Past this end time a linear axis would squeeze the start of a trajectory out of sight.</summary>
    private const double LongestLinearTime = 2000;

    /// <summary>
    /// Where a logarithmic axis of time starts unless the caller knows better, since it cannot start at 0.
    /// </summary>
    private const double EarliestLogTime = 1e-2;

    /// <summary>A logarithmic axis of time spans at least this ratio: three decades.</summary>
    private const double LeastLogSpan = 1000;

    /// <summary>Even steps along the axis of time. More give a smoother curve and a larger file.</summary>
    private const int EvenSteps = 240;

    /// <summary>On a linear axis, solver steps before this share of the time cannot be told from 0.</summary>
    private const double InvisibleShare = 1e-4;

    /// <summary>The solver's steps are thinned to at most this many points, to keep the file small.</summary>
    private const int MaxSolverPoints = 1000;

    /// <summary>If the solver took more steps than this, only the even times are drawn.</summary>
    private const int MaxSolverSteps = 4000;

    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>
    /// Several states of one trajectory, on a log scale of time if that spans more than three decades of interest.
    /// </summary>
    public static Figure Trajectory(string caption, Solvers.Solution solution, IReadOnlyList<string> states)
    {
        bool logTime = solution.End > LongestLinearTime;
        double[] times = PlotTimes(solution.Times, logTime);
        double[][] values = [.. times.Select(solution.At)];
        List<Series> curves =
        [
            .. states.Select((state, i) => new Series(state, [.. times.Zip(values, (t, y) => (t, y[i]))])),
        ];
        if (solution is Solvers.AdaptiveSolution { ToleranceLostAt: { } lost })
        {
            // A picture in a file of its own shows no caption, so the warning is drawn as well.
            (double, double)[] upright = [(lost, values.Min(y => y.Min())), (lost, values.Max(y => y.Max()))];
            curves.Add(new($"tolerance lost at t = {Arithmetic.DecimalText.Of(lost, 6)}", upright, Stroke.Dashed));
        }

        return new($"{caption} {solution.Message}".TrimEnd(), new Axis("t", logTime), new Axis("state"), curves);
    }

    /// <summary>An even spread of times, and more where the solver took its steps.</summary>
    public static double[] PlotTimes(IReadOnlyList<double> steps, bool logTime, double earliest = EarliestLogTime)
    {
        double end = steps[^1];
        double start = logTime ? Math.Min(earliest, end / LeastLogSpan) : 0;
        double EvenTime(int k) => logTime ? start * Math.Pow(end / start, (double)k / EvenSteps) : end * k / EvenSteps;

        IEnumerable<double> times = Enumerable.Range(0, EvenSteps + 1).Select(EvenTime);
        if (steps.Count <= MaxSolverSteps)
        {
            double firstVisible = Math.Max(start, logTime ? 0 : end * InvisibleShare);
            int stride = 1 + (steps.Count / MaxSolverPoints);
            times = times.Concat(steps.Where((t, k) => t > firstVisible && k % stride == 0));
        }

        return [.. times.Select(t => Math.Min(t, end)).Distinct().Order()];
    }
}
