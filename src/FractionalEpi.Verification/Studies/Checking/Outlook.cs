using FractionalEpi.Solvers;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>A run for always() to look at.</summary>
/// <param name="Solution">The run.</param>
/// <param name="End">How far to look.</param>
/// <param name="IsFarEnough">
/// Whether that is the stated horizon, or past all that the model's own time scales can bring.
/// </param>
internal sealed record Outlook(AdaptiveSolution Solution, double End, bool IsFarEnough)
{
    /// <summary>
    /// Whether the motion goes on after the end, as a cycle does, so that not all of it has been seen.
    /// </summary>
    public bool IsCut { get; init; }

    /// <summary>
    /// The time to which a tail can be followed, if a condition is still heading for a violation; 0 if no further.
    /// </summary>
    public double Furthest { get; init; }
}
