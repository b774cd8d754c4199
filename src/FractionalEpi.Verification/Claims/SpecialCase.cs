using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Verification.Claims;

/// <summary>A case that sampling would not meet, and at which a claim may fail although it holds all around.</summary>
/// <param name="Case">The point; or for an irrational one, a fraction within 1e-40 of it.</param>
internal sealed record SpecialCase(Case Case)
{
    /// <summary>How far <see cref="Beside"/> lies from an exact point, relative to the point's value.</summary>
    private static readonly Rational BesideExact = Rational.Pow(10, -6);

    /// <summary>
    /// How far the case lies from an irrational point, relatively: well above the point's error of 1e-50.
    /// </summary>
    private static readonly Rational AtIrrational = Rational.Pow(10, -40);

    /// <summary>
    /// How far <see cref="Beside"/> lies from it: so much farther that what vanishes there is clearly larger.
    /// </summary>
    private static readonly Rational BesideIrrational = Rational.Pow(10, -30);

    /// <summary>
    /// A case beside the point, by which to tell what vanishes there. Null if nothing is expected to.
    /// </summary>
    public Case? Beside { get; private init; }

    public bool IsExact { get; private init; } = true;

    /// <param name="anchor">The other values.</param>
    /// <param name="index">The name that has a special value.</param>
    /// <param name="value">That value, or an approximation to more than 50 digits.</param>
    /// <param name="isExact">Which of the two.</param>
    /// <param name="side">1 or −1: the side of the point that is inside the range.</param>
    public static SpecialCase At(Case anchor, int index, Rational value, bool isExact, int side)
    {
        Rational scale = value.Sign == 0 ? 1 : Rational.Abs(value);
        Case Away(Rational distance) => anchor.WithExactly(index, value + (side * distance * scale));
        if (isExact)
        {
            return new(anchor.WithExactly(index, value)) { Beside = Away(BesideExact) };
        }

        return new(Away(AtIrrational)) { Beside = Away(BesideIrrational), IsExact = false };
    }
}
