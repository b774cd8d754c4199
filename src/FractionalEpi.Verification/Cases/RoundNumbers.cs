using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Cases;

/// <summary>
/// Shrinks a number toward what a person would pick. Every step lowers <see cref="Complexity"/>, so shrinking ends.
/// </summary>
internal static class RoundNumbers
{
    /// <summary>The complexity of the nominal value, below that of any other number.</summary>
    private const double NominalComplexity = -1;

    /// <summary>The cost of each decade away from 1, where a significant digit costs 1.</summary>
    private const double DecadeCost = 0.002;

    /// <summary>Added to the exponent to break ties toward the smaller number: 0.1 is simpler than 10.</summary>
    private const double DecadeBias = 0.25;

    /// <summary>The cost of a minus sign. It is the least of all, and only breaks ties.</summary>
    private const double MinusCost = 1e-6;

    /// <summary>Added to a logarithm, so that a power of ten is not rounded into the decade below.</summary>
    private const double LogarithmSlack = 1e-15;

    /// <summary>Decimal exponents stay below this in size, clear of overflow and underflow.</summary>
    private const int ExponentLimit = 300;

    /// <summary>Roundings have fewer significant digits than this, which is about all that a double has.</summary>
    private const int DigitLimit = 16;

    /// <summary>The numbers simpler than <paramref name="value"/> that lie near it or near 1, simplest first.</summary>
    public static IEnumerable<double> SimplerThan(
        double value,
        double? nominal = null,
        params IEnumerable<double> others
    )
    {
        double limit = Complexity(value, nominal);
        if (limit == NominalComplexity)
        {
            return [];
        }

        return Nearby(value)
            .Concat([nominal ?? 0, 0, 1, -1, 0.5, 2, -2, -value])
            .Concat(others)
            .Distinct()
            .Select(candidate => (Value: candidate, Complexity: Complexity(candidate, nominal)))
            .Where(candidate => candidate.Complexity < limit)
            .OrderBy(candidate => candidate.Complexity)
            .Select(candidate => candidate.Value);
    }

    /// <summary>Fewer digits first, then a magnitude near 1, then a leading 1, 5 or 2, then a positive sign.</summary>
    private static double Complexity(double value, double? nominal)
    {
        if (value == nominal)
        {
            return NominalComplexity;
        }

        if (value == 0)
        {
            return 0;
        }

        double magnitudeCost = DecadeCost * Math.Abs(Exponent(value) + DecadeBias);
        double signCost = value < 0 ? MinusCost : 0;
        return DecimalText.Digits(value) + magnitudeCost + LeadingDigitCost(value) + signCost;
    }

    /// <summary>
    /// A leading 5 or 2 costs about half a decade. Any other but 1 costs more than a decade, and rises with the digit.
    /// </summary>
    private static double LeadingDigitCost(double value)
    {
        int leading = DecimalText.Of(value).First(character => character is >= '1' and <= '9') - '0';
        return leading switch
        {
            1 => 0,
            5 => 0.0011,
            2 => 0.0012,
            _ => 0.003 + (leading * 1e-5),
        };
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + LogarithmSlack);

    private static IEnumerable<double> Nearby(double value) =>
        value == 0 ? [] : OneDigitNumbers(value).Concat(Roundings(value));

    /// <summary>
    /// Every digit in the value's own decade; and 1, 2 and 5 in the decade above, the next toward 1,
    /// and that halfway to 1.
    /// </summary>
    private static IEnumerable<double> OneDigitNumbers(double value)
    {
        int exponent = Exponent(value);
        int[] powers = [exponent / 2, exponent - Math.Sign(exponent), exponent, exponent + 1];
        foreach (int power in powers.Distinct().Where(power => Math.Abs(power) < ExponentLimit))
        {
            IEnumerable<int> leadingDigits = power == exponent ? Enumerable.Range(1, 9) : [1, 2, 5];
            foreach (int leading in leadingDigits)
            {
                yield return Math.CopySign(DecimalText.Round(leading * Math.Pow(10, power), 1), value);
            }
        }
    }

    /// <summary>
    /// For each smaller number of digits from 2, the nearest decimal and that on the other side of the value.
    /// </summary>
    private static IEnumerable<double> Roundings(double value)
    {
        int exponent = Exponent(value);
        int ownDigits = Math.Min(DecimalText.Digits(value), DigitLimit);
        for (int digits = 2; digits < ownDigits; digits++)
        {
            double nearest = DecimalText.Round(value, digits);
            yield return nearest;

            double lastPlace = Math.Pow(10, exponent - digits + 1);
            yield return DecimalText.Round(nearest + Math.CopySign(lastPlace, value - nearest), digits);
        }
    }
}
