using FractionalEpi.Solvers;

namespace FractionalEpi.Stability;

/// <summary>What a trajectory does in the end, as regards one equilibrium.</summary>
/// <param name="Converges">Whether it tends to that equilibrium.</param>
/// <param name="Time">A time by which this is plain.</param>
/// <param name="Radius">The distance that then separates being at the equilibrium from being elsewhere.</param>
/// <param name="RadiusName">What that distance is, in words.</param>
/// <param name="Description">What it does, in words.</param>
/// <param name="Solution">The trajectory.</param>
internal sealed record Fate(
    bool Converges,
    double Time,
    double Radius,
    string RadiusName,
    string Description,
    AdaptiveSolution Solution
);
