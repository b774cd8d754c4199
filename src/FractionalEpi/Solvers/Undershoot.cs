namespace FractionalEpi.Solvers;

/// <summary>The first negative value of a fixed-step run from a nonnegative start, and whose fault it is.</summary>
/// <param name="Time">When it occurs.</param>
/// <param name="State">The index of the state.</param>
/// <param name="Value">What the scheme gives.</param>
/// <param name="TrueValue">What the adaptive solver gives there; NaN if it cannot get that far.</param>
/// <param name="Blame">Whether the model leaves the orthant at any time of the run, or only the scheme does.</param>
internal sealed record Undershoot(double Time, int State, double Value, double TrueValue, Undershoot.Cause Blame)
{
    /// <summary>A value down to minus this share of the largest state may be rounding.</summary>
    private const double RoundingShare = 1e-13;

    /// <summary>The true solution counts as negative only below this many times its estimated error.</summary>
    private const double ErrorMargin = 4;

    /// <summary>Bounds the time spent on the adaptive run. If it runs out, the blame may stay unknown.</summary>
    private const int MaxSteps = 20_000;

    internal enum Cause
    {
        Scheme,
        Model,
        Unknown,
    }

    /// <summary>Null if no value is negative by more than rounding.</summary>
    public static Undershoot? Find(CaputoProblem problem, Solution run, CancellationToken cancellation = default)
    {
        if (problem.Initial.Min() < 0)
        {
            return null;
        }

        // The start is nonnegative, so time 0 can stand for "never".
        double time = run.Times.FirstOrDefault(t => IsNegative(run.At(t)));
        if (time == 0)
        {
            return null;
        }

        (int state, double value) = run.At(time).Index().MinBy(entry => entry.Item);
        AdaptiveSolution truth = AdaptiveSolver.Solve(problem, run.End, new() { MaxSteps = MaxSteps }, cancellation);
        double trueValue = truth.End >= time ? truth.At(time)[state] : double.NaN;
        return new(time, state, value, trueValue, FindCause(truth));
    }

    private static bool IsNegative(double[] y) => y.Min() < -RoundingShare * MaxNorm.Of(y);

    private static Cause FindCause(AdaptiveSolution truth)
    {
        bool IsOutsideOrthant(double t) =>
            truth.At(t).Zip(truth.ErrorAt(t)).Any(pair => pair.First < -ErrorMargin * pair.Second);

        if (truth.Times.Any(IsOutsideOrthant))
        {
            return Cause.Model;
        }

        return truth.Status == SolverStatus.Completed ? Cause.Scheme : Cause.Unknown;
    }
}
