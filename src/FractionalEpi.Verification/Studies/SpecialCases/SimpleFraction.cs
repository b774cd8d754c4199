using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// Recognises a fraction from an approximation. Every number is within 1/q² of some p/q, so a fraction is believed only
/// if it is much nearer than that.
/// </summary>
internal static class SimpleFraction
{
    /// <summary>How much nearer. One number in a thousand passes by chance, which costs only one more case.</summary>
    private static readonly Rational Surprise = 1000;

    /// <summary>A zero found in doubles is at least this accurate, relative to itself, even if it is a triple one.</summary>
    private static readonly Rational DoubleAccuracy = new(1, 10_000);

    /// <summary>The fraction that a double most likely stands for; null if it is like any other number.</summary>
    public static Rational? Near(Rational value)
    {
        // Past this denominator, every double is surprisingly near to a fraction: itself.
        const long LargestDenominator = 10_000_000;
        return value
            .Convergents()
            .TakeWhile(fraction => fraction.Denominator <= LargestDenominator)
            .Where(fraction =>
                Rational.Abs(fraction - value) <= DoubleAccuracy * Rational.Abs(value) && IsSurprising(fraction, value)
            )
            .Select(fraction => (Rational?)fraction)
            .LastOrDefault();
    }

    /// <summary>The same for a value of known relative accuracy.</summary>
    public static Rational? Within(Rational value, double accuracy)
    {
        // The allowance covers the last step of an iteration that stopped at that accuracy.
        Rational allowed = Rational.FromBinary(100 * accuracy) * Rational.Abs(value);
        Rational simplest = value.Convergents().First(fraction => Rational.Abs(fraction - value) <= allowed);
        Rational square = new(simplest.Denominator * simplest.Denominator, 1);
        return allowed * square * Surprise * Surprise < 1 ? simplest : null;
    }

    private static bool IsSurprising(Rational fraction, Rational value) =>
        Rational.Abs(fraction - value) * new Rational(fraction.Denominator * fraction.Denominator, 1) * Surprise < 1;
}
