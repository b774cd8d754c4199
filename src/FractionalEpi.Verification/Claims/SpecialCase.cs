using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Verification.Claims;

/// <summary>A case that sampling would not meet, and at which a claim may fail although it holds all around.</summary>
/// <param name="Case">The point; or for an irrational one, a fraction within 1e-40 of it.</param>
internal sealed record SpecialCase(Case Case)
{
    /// <summary>Distances from the point, relative to its value: from an exact one, and the two from an irrational one.</summary>
    private static readonly Rational FromExact = Rational.Pow(10, -6);
    private static readonly Rational Nearer = Rational.Pow(10, -40);
    private static readonly Rational Farther = Rational.Pow(10, -30);

    /// <summary>A case beside the point, by which to tell what vanishes there. Null if nothing is expected to.</summary>
    public Case? Beside { get; private init; }

    public bool IsExact { get; private init; } = true;

    /// <param name="anchor">The other values.</param>
    /// <param name="index">The name that has a special value.</param>
    /// <param name="value">That value, or an approximation to more than 50 digits.</param>
    /// <param name="isExact">Which of the two.</param>
    /// <param name="side">1 or −1: the side of the point that is inside the range.</param>
    public static SpecialCase At(Case anchor, int index, Rational value, bool isExact, int side)
    {
        Case Away(Rational distance) =>
            anchor.WithExactly(index, value + (side * distance * (value.Sign == 0 ? 1 : Rational.Abs(value))));
        return isExact
            ? new(anchor.WithExactly(index, value)) { Beside = Away(FromExact) }
            : new(Away(Nearer)) { Beside = Away(Farther), IsExact = false };
    }
}
