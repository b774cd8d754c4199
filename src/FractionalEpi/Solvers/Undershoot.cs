namespace FractionalEpi.Solvers;

/// <summary>The first negative value of a fixed-step run from a nonnegative start, and whose fault it is.</summary>
/// <param name="Time">When it occurs.</param>
/// <param name="State">The index of the state.</param>
/// <param name="Value">What the scheme gives.</param>
/// <param name="TrueValue">What the adaptive solver gives there; NaN if it cannot get that far.</param>
/// <param name="Blame">Whether the model leaves the orthant at any time of the run, or only the scheme does.</param>
internal sealed record Undershoot(double Time, int State, double Value, double TrueValue, Undershoot.Cause Blame)
{
    internal enum Cause
    {
        Scheme,
        Model,
        Unknown,
    }

    /// <summary>Null if no value is negative by more than rounding.</summary>
    public static Undershoot? Find(CaputoProblem problem, Solution run, CancellationToken cancellation = default)
    {
        static bool IsNegative(double[] y) => y.Min() < -1e-13 * MaxNorm.Of(y);
        double time = problem.Initial.Min() < 0 ? 0 : run.Times.FirstOrDefault(t => IsNegative(run.At(t)));
        if (time == 0)
        {
            return null;
        }

        (int state, double value) = run.At(time).Index().MinBy(entry => entry.Item);
        AdaptiveSolution truth = AdaptiveSolver.Solve(problem, run.End, new() { MaxSteps = 20_000 }, cancellation);
        bool leaves = truth.Times.Any(t =>
            truth.At(t).Zip(truth.ErrorAt(t)).Any(pair => pair.First < -4 * pair.Second)
        );
        return new(
            time,
            state,
            value,
            truth.End >= time ? truth.At(time)[state] : double.NaN,
            leaves ? Cause.Model
                : truth.Status == SolverStatus.Completed ? Cause.Scheme
                : Cause.Unknown
        );
    }
}
