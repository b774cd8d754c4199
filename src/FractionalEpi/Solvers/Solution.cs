namespace FractionalEpi.Solvers;

/// <summary>How a solver's run ended.</summary>
public enum SolverStatus
{
    /// <summary>The end time was reached.</summary>
    Completed,

    /// <summary>The end time was reached, but the estimated error is above the tolerance.</summary>
    ToleranceNotMet,

    /// <summary>The solution grows without bound.</summary>
    BlowUp,

    /// <summary>The right-hand side is NaN or infinite.</summary>
    NotFinite,

    /// <summary>The implicit equations could not be solved, or no step is small enough.</summary>
    Stalled,

    /// <summary>The allowed number of steps was used up.</summary>
    StepBudget,

    /// <summary>The caller cancelled the run.</summary>
    Cancelled,

    /// <summary>A state grows back from below the range of doubles, and could not be followed through it.</summary>
    Underflow,
}

/// <summary>
/// A computed trajectory. A run that stops early keeps the part computed. Negative values are never clipped.
/// </summary>
public abstract class Solution
{
    private protected Solution(SolverStatus status, string message)
    {
        Status = status;
        Message = message;
    }

    /// <summary>How the run ended.</summary>
    public SolverStatus Status { get; }

    /// <summary>When and why the run ended; empty if it completed.</summary>
    public string Message { get; }

    /// <summary>The times that the solver stepped to, from 0 to <see cref="End"/>.</summary>
    public abstract IReadOnlyList<double> Times { get; }

    /// <summary>The last time reached.</summary>
    public double End => Times[^1];

    /// <summary>The state at any time from 0 to <see cref="End"/>.</summary>
    public double[] At(double t)
    {
        RequireCovered(t);
        return Interpolate(t);
    }

    private protected abstract double[] Interpolate(double t);

    private protected void RequireCovered(double t)
    {
        if (!(t >= 0 && t <= End))
        {
            throw new ArgumentOutOfRangeException(nameof(t), t, $"The solution covers 0 to {End}. {Message}".TrimEnd());
        }
    }
}
