using System.Collections.Concurrent;
using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>1/Γ at the working precision: reflection, then the recurrence, then Stirling's series (DLMF 5.11.1).</summary>
internal static class BigGamma
{
    private static readonly ConcurrentDictionary<int, Stirling> Tables = new();

    public static BigFloat Reciprocal(BigFloat x)
    {
        if (x.Sign <= 0 && x.IsInteger)
        {
            return default;
        }

        // The exponent x log x is needed to Bits after the point. Rounding up lets precisions share a table.
        int bits = (BigFloat.Bits + 24 + (int)Math.Clamp(1.2 * x.Log2, 0, 100) + 31) / 32 * 32;
        using BigFloat.PrecisionScope guard = BigFloat.Precision(bits);
        if (x.Sign < 0)
        {
            return BigFloat.SinPi(x) / (BigFloat.Pi * Reciprocal(1 - x));
        }

        BigFloat product = 1;
        for (double shifted = x.ToDouble(); shifted < bits / 6.0; shifted++)
        {
            product *= x;
            x += 1;
        }

        Stirling table = Tables.GetOrAdd(bits, Tabulate);
        BigFloat power = 1 / x,
            square = power * power,
            logGamma = ((x - 0.5) * BigFloat.Log(x)) - x + table.HalfLogTwoPi;
        foreach (BigFloat coefficient in table.Coefficients)
        {
            BigFloat term = coefficient * power;
            if (term.Log2 < -bits)
            {
                break;
            }

            logGamma += term;
            power *= square;
        }

        return product * BigFloat.Exp(-logGamma);
    }

    /// <summary>
    /// B₂ₖ/(2k(2k − 1)) = ±Tₖ/((2k − 1)·4^k·(4^k − 1)), with the tangent numbers Tₖ from their integer recurrence.
    /// At x = bits/6 the terms fall below 2^-bits before k = bits/5.
    /// </summary>
    private static Stirling Tabulate(int bits)
    {
        int count = (bits / 5) + 4;
        var tangent = new BigInteger[count + 1];
        tangent[1] = 1;
        for (int k = 2; k <= count; k++)
        {
            tangent[k] = (k - 1) * tangent[k - 1];
        }

        var coefficients = new BigFloat[count];
        for (int k = 1; k <= count; k++)
        {
            for (int j = k + 1; j <= count; j++)
            {
                tangent[j] = (j == k + 1 ? 0 : (j - k - 1) * tangent[j - 1]) + ((j - k + 1) * tangent[j]);
            }

            BigInteger denominator = ((2 * k) - 1) * ((BigInteger.One << (2 * k)) - 1);
            coefficients[k - 1] =
                new BigFloat(k % 2 == 1 ? tangent[k] : -tangent[k], -2 * k) / new BigFloat(denominator, 0);
        }

        return new(coefficients, BigFloat.Log(BigFloat.Pi.ScaleB(1)).ScaleB(-1));
    }

    private sealed record Stirling(BigFloat[] Coefficients, BigFloat HalfLogTwoPi);
}
