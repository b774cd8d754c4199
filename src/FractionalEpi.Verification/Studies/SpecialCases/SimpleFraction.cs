using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// Recognises a fraction from an approximation, among the convergents of its continued fraction. Every number is within
/// 1/q² of some p/q, so a fraction is believed only if it is much nearer than that.
/// </summary>
internal static class SimpleFraction
{
    /// <summary>How much nearer. One number in a thousand passes by chance, which costs only one more case.</summary>
    private static readonly Rational Surprise = 1000;

    /// <summary>
    /// A zero found in doubles is at least this accurate, relative to itself, even if it is a triple one.
    /// </summary>
    private static readonly Rational DoubleAccuracy = new(1, 10_000);

    /// <summary>The fraction that a double most likely stands for; null if it is like any other number.</summary>
    public static Rational? Near(Rational value)
    {
        // Past this denominator, every double is surprisingly near to a fraction: itself.
        const long LargestDenominator = 10_000_000;

        Rational allowed = DoubleAccuracy * Rational.Abs(value);
        Rational? likeliest = null;
        foreach (Rational fraction in value.Convergents())
        {
            if (fraction.Denominator > LargestDenominator)
            {
                break;
            }

            Rational distance = Rational.Abs(fraction - value);
            if (distance <= allowed && distance * SquareOfDenominator(fraction) * Surprise < 1)
            {
                likeliest = fraction;
            }
        }

        return likeliest;
    }

    /// <summary>The same for a value of known relative accuracy.</summary>
    public static Rational? Within(Rational value, double accuracy)
    {
        // This many times the accuracy covers the last step of an iteration that stopped at it.
        const double Allowance = 100;

        Rational allowed = Rational.FromBinary(Allowance * accuracy) * Rational.Abs(value);
        Rational simplest = value.Convergents().First(fraction => Rational.Abs(fraction - value) <= allowed);
        bool isSurprising = allowed * SquareOfDenominator(simplest) * Surprise * Surprise < 1;
        return isSurprising ? simplest : null;
    }

    private static Rational SquareOfDenominator(Rational fraction) =>
        new(fraction.Denominator * fraction.Denominator, 1);
}
