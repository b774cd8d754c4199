namespace FractionalEpi.Solvers;

/// <summary>Settings of <see cref="AdaptiveSolver"/>.</summary>
public sealed record AdaptiveOptions
{
    /// <summary>The least tolerance that double precision can serve.</summary>
    public const double MinTolerance = 1e-13;

    /// <summary>The greatest tolerance.</summary>
    public const double MaxTolerance = 0.1;

    /// <summary>The global error to aim for, relative to the largest state at each time. The default is 1e-8.</summary>
    public double Tolerance
    {
        get;
        init =>
            field = value is >= MinTolerance and <= MaxTolerance
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Tolerance),
                    value,
                    $"The tolerance must be between {MinTolerance} and {MaxTolerance}."
                );
    } = 1e-8;

    /// <summary>The most steps, rejected ones included, before the run stops with <see cref="SolverStatus.StepBudget"/>.</summary>
    public int MaxSteps
    {
        get;
        init =>
            field =
                value > 0
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(MaxSteps), value, "The budget must be positive.");
    } = 100_000;

    /// <summary>If set, the solution is kept only at these times, and memory does not grow with the number of steps.</summary>
    public IReadOnlyList<double>? OutputTimes { get; init; }
}
