using FractionalEpi.Reports.Plots;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Benchmarks;

/// <summary>Time against error for every solver.</summary>
internal static class WorkPrecision
{
    /// <summary>The rounding of a state near 1. It keeps an error of 0 on the logarithmic axis.</summary>
    private const double LeastError = 1e-16;

    public static void Draw(string path)
    {
        Series[] curves =
        [
            Curve("adaptive", Enumerable.Range(1, 6).Select(k => Math.Pow(100, -k)), tolerance =>
                AdaptiveSolver.Solve(Seir.Problem, Seir.End, new() { Tolerance = tolerance })
            ),
            .. FixedStepMethod.All.Select(method =>
                Curve(method.Name, Enumerable.Range(1, 6).Select(k => Math.Pow(4, -k)), step =>
                    FixedStepSolver.Solve(Seir.Problem, method, Seir.End, step)
                )
            ),
        ];
        File.WriteAllText(
            path,
            SvgPlot.Document(
                new(
                    "Time against error for SEIR to t = 64.",
                    new("error at t = 64", IsLogarithmic: true),
                    new("milliseconds", IsLogarithmic: true),
                    curves
                )
            )
        );
    }

    private static Series Curve(string name, IEnumerable<double> settings, Func<double, Solution> solve)
    {
        Timing.WarmUp(() => solve(settings.First()));
        (double Error, double Time)[] points =
        [
            .. settings.Select(setting =>
                (Math.Max(Seir.Error(solve(setting)), LeastError), 1e3 * Timing.Best(() => solve(setting)))
            ),
        ];
        Console.WriteLine(
            $"{name}: {string.Join("; ", points.Select(point => $"{point.Error:G2} in {point.Time:G3} ms"))}"
        );
        return new(name, points);
    }
}
