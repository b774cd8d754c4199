using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Cases;

/// <summary>Shrinks a number toward what a person would pick. Every step lowers <see cref="Complexity"/>, so shrinking ends.</summary>
internal static class RoundNumbers
{
    /// <summary>The numbers simpler than <paramref name="value"/> that lie near it or near 1, simplest first.</summary>
    public static IEnumerable<double> SimplerThan(
        double value,
        double? nominal = null,
        params IEnumerable<double> others
    )
    {
        double limit = Complexity(value, nominal);
        return limit < 0
            ? []
            : Nearby(value)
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
        if (value == nominal || value == 0)
        {
            return value == nominal ? -1 : 0;
        }

        int exponent = Exponent(value);
        int leading = DecimalText.Of(value).First(c => c is >= '1' and <= '9') - '0';
        return DecimalText.Digits(value)
            + (0.002 * Math.Abs(exponent + 0.25))
            + (
                leading switch
                {
                    1 => 0,
                    5 => 0.0011,
                    2 => 0.0012,
                    _ => 0.003 + (leading * 1e-5),
                }
            )
            + (value < 0 ? 1e-6 : 0);
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-15);

    private static IEnumerable<double> Nearby(double value)
    {
        if (value == 0)
        {
            yield break;
        }

        int exponent = Exponent(value);
        foreach (
            int power in new[] { exponent / 2, exponent - Math.Sign(exponent), exponent, exponent + 1 }
                .Distinct()
                .Where(power => Math.Abs(power) < 300)
        )
        {
            foreach (int leading in power == exponent ? Enumerable.Range(1, 9) : [1, 2, 5])
            {
                yield return Math.CopySign(DecimalText.Round(leading * Math.Pow(10, power), 1), value);
            }
        }

        for (int digits = 2, all = Math.Min(DecimalText.Digits(value), 16); digits < all; digits++)
        {
            double nearest = DecimalText.Round(value, digits);
            yield return nearest;
            yield return DecimalText.Round(
                nearest + Math.CopySign(Math.Pow(10, exponent - digits + 1), value - nearest),
                digits
            );
        }
    }
}
