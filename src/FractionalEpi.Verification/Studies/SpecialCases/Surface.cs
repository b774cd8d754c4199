using FractionalEpi.Expressions;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// A quantity at whose zeros a claim may change its truth: the gap in a comparison, or what a switch looks at.
/// </summary>
/// <param name="Value">At a case, in doubles; NaN where it is undefined or undecided.</param>
/// <param name="Formula">The same as plain algebra, if it is that.</param>
/// <param name="MayTouch">Whether the check fails where this is zero, even if it has one sign all around.</param>
internal sealed record Surface(Func<Case, double> Value, CaseFormula? Formula, bool MayTouch)
{
    /// <summary>The quantity, if it uses R0 or an equilibrium and so is no formula.</summary>
    public Expression? WithQueries { get; init; }

    /// <summary>The varied names that may move, if not all.</summary>
    public int[]? Moving { get; init; }
}
