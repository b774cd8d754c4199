using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Checking;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// A point that the cases approach but that none can stand on, or at which the arithmetic cannot tell equal from
/// nearly equal. Sides whose gap vanishes toward it are taken to be equal there.
/// </summary>
/// <param name="near">The case nearest to the point.</param>
/// <param name="further">One that is much further from it, though still very near.</param>
/// <param name="isOnIt">Whether the nearer case is the point itself.</param>
internal sealed class LimitPoint(CasePoint near, CasePoint further, bool isOnIt) : IPoint
{
    /// <summary>
    /// A gap vanishes if at the nearer case it is below this share of that at the other. The nearer case is 1e10 times
    /// as near, so even the square root of the distance shrinks by more.
    /// </summary>
    private const double Vanishing = 1e-3;

    public CasePoint Origin => near;

    /// <summary>Whether some comparison was decided by taking its sides as equal.</summary>
    public bool HasTouched { get; private set; }

    public Evidence Compare(Comparison comparison)
    {
        Evidence evidence = near.Compare(comparison);
        if (isOnIt && evidence.Truth != Truth.Unknown)
        {
            return evidence;
        }

        Evidence beside = further.Compare(comparison);
        double nearGapAtMost = Math.Abs(evidence.Margin) + evidence.Error;
        double furtherGapAtLeast = Math.Abs(beside.Margin) - beside.Error;
        bool vanishes = nearGapAtMost < Vanishing * furtherGapAtLeast;
        if (!vanishes)
        {
            return evidence;
        }

        HasTouched = true;
        return evidence with { Truth = comparison.Relation.IsStrict() ? Truth.False : Truth.True, Margin = 0 };
    }
}
