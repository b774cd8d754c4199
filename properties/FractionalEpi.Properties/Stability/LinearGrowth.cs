using FractionalEpi.Properties.Solvers;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;

namespace FractionalEpi.Properties.Stability;

/// <summary>
/// Whether the solutions of D^α x = Ax grow or decay, found by solving the system and not from eigenvalues.
/// </summary>
internal static class LinearGrowth
{
    /// <summary>
    /// t^α at the end of the run, in units of ‖A⁻¹‖. A stable solution is then about 1/this of its start.
    /// </summary>
    private const double Reach = 1e5;

    /// <summary>Times the start. The transient of a stable, well-conditioned system stays far below it.</summary>
    private const double Grown = 1e6;

    /// <summary>Times the start: a hundred times the tail −A⁻¹x(0)t^−α/Γ(1 − α) of a stable solution.</summary>
    private const double Decayed = 100 / Reach;

    /// <summary>
    /// Times the start. The run is stopped here, rather than followed through every turn up to overflow.
    /// </summary>
    private const double FarEnough = 1e3 * Grown;

    /// <summary>Only the order of magnitude matters.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Undecided if the solution does neither, or cannot be computed.</summary>
    public static LocalStability Of(Matrix matrix, double alpha)
    {
        // No simple relation holds among these numbers, so the start has a share of every mode. Its size is 1.
        double[] start = [.. Enumerable.Range(0, matrix.RowCount).Select(k => Math.Cos(k * k))];
        CaputoProblem linear = TestProblems.Linear(alpha, matrix * matrix.Inverse().InfinityNorm(), start);
        using var stop = new CancellationTokenSource();
        void Field(double t, ReadOnlySpan<double> x, Span<double> f)
        {
            linear.Field(t, x, f);
            if (MaxNorm.Of(x) > FarEnough)
            {
                stop.Cancel();
            }
        }

        var watched = new CaputoProblem(alpha, start, Field) { IsAutonomous = true };
        double end = Math.Pow(Reach, 1 / alpha);
        AdaptiveSolution run = AdaptiveSolver.Solve(watched, end, new() { Tolerance = Tolerance }, stop.Token);
        return Classify(run);
    }

    /// <summary>Only accepted steps that meet the tolerance count, and a NaN fails both comparisons.</summary>
    private static LocalStability Classify(AdaptiveSolution run)
    {
        IEnumerable<double> trusted = run.Times.Where(t => t <= (run.ToleranceLostAt ?? run.End));
        if (trusted.Any(t => MaxNorm.Of(run.At(t)) > Grown))
        {
            return LocalStability.Unstable;
        }

        bool decays = run.Status == SolverStatus.Completed && MaxNorm.Of(run.At(run.End)) < Decayed;
        return decays ? LocalStability.Stable : LocalStability.Undecided;
    }
}
