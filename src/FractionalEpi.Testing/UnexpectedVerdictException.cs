using FractionalEpi.Verification;

namespace FractionalEpi.Testing;

/// <summary>A claim did not get the verdict that it expects. The message gives the witness or the obstacle.</summary>
public sealed class UnexpectedVerdictException : Exception
{
    internal UnexpectedVerdictException(ClaimOutcome outcome, string file)
        : base($"{outcome}\nThe study is {file}") => Outcome = outcome;

    /// <summary>What checking the claim found.</summary>
    public ClaimOutcome Outcome { get; }
}
