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
    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>Several states of one trajectory, on a log scale of time if that spans more than three decades of interest.</summary>
    public static Figure Trajectory(string caption, Solvers.Solution solution, IReadOnlyList<string> states)
    {
        bool logTime = solution.End > 2000;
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

        return new($"{caption} {solution.Message}".TrimEnd(), new("t", logTime), new("state"), curves);
    }

    /// <summary>An even spread of times, and up to as many again where the solver took its steps.</summary>
    public static double[] PlotTimes(IReadOnlyList<double> steps, bool logTime, double earliest = 1e-2)
    {
        const int Even = 240;
        double end = steps[^1],
            start = logTime ? Math.Min(earliest, end / 1000) : 0;
        IEnumerable<double> even = Enumerable
            .Range(0, Even + 1)
            .Select(k => logTime ? start * Math.Pow(end / start, (double)k / Even) : end * k / Even);
        IEnumerable<double> own = steps.Where(
            (t, k) => t > Math.Max(start, logTime ? 0 : end * 1e-4) && k % (1 + (steps.Count / 1000)) == 0
        );
        return [.. even.Concat(steps.Count > 4000 ? [] : own).Select(t => Math.Min(t, end)).Distinct().Order()];
    }
}
