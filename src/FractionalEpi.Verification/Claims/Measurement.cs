namespace FractionalEpi.Verification.Claims;

/// <summary>An error, which should be small, or an order of convergence, which should be large.</summary>
internal sealed record Measurement(string Name, double Value, bool IsOrder);
