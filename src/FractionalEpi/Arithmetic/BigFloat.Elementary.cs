using System.Collections.Concurrent;
using System.Numerics;

namespace FractionalEpi.Arithmetic;

// Elementary functions, by series in fixed point. Exp is accurate relative to its result, the others to 2^-Bits
// of max(1, |result|).
internal readonly partial struct BigFloat
{
    private const int GuardBits = 40;

    private static readonly ConcurrentDictionary<int, (BigInteger Pi, BigInteger Ln2)> Constants = new();

    public static BigFloat Pi => Cut(FixedConstants(Bits + 8).Pi, -Bits - 8);

    public static BigFloat Exp(BigFloat x)
    {
        if (x.Top > 50)
        {
            throw new OverflowException("The exponent is out of range.");
        }

        // x = k ln 2 + 2^halvings · r.
        int halvings = (int)Math.Sqrt(Bits) / 2,
            point = Bits + GuardBits + halvings;
        long k = (long)Math.Round(x.ToDouble() / Rounding.Ln2);
        BigInteger r = (x.ToFixed(point + 64) - (k * FixedConstants(point + 64).Ln2)) >> (64 + halvings);
        BigInteger sum = BigInteger.One << point,
            term = r;
        for (int n = 2; !term.IsZero; n++)
        {
            sum += term;
            term = ((term * r) >> point) / n;
        }

        for (int i = 0; i < halvings; i++)
        {
            sum = (sum * sum) >> point;
        }

        return Cut(sum, k - point);
    }

    public static BigFloat Log(BigFloat x)
    {
        if (x.Sign <= 0)
        {
            throw new ArithmeticException("The logarithm needs a positive argument.");
        }

        // log x = g + 2 atanh((x − e^g)/(x + e^g)) for the double guess g.
        using PrecisionScope guard = Precision(Bits + GuardBits);
        BigFloat guess = x.Log2 * Rounding.Ln2,
            power = Exp(guess);
        return guess + InverseTangent((x - power) / (x + power), hyperbolic: true).ScaleB(1);
    }

    public static BigFloat Sqrt(BigFloat x) => x.IsZero ? x : Exp(Log(x).ScaleB(-1));

    public static (BigFloat Sin, BigFloat Cos) SinCos(BigFloat x)
    {
        if (x.Top > 100_000)
        {
            throw new OverflowException("The angle is out of range.");
        }

        int point = Bits + GuardBits,
            extra = (int)Math.Max(0, x.Top) + 2;
        BigInteger halfPi = FixedConstants(point + extra).Pi >> 1,
            angle = x.ToFixed(point + extra);
        BigInteger quadrant = (angle + (angle.Sign * (halfPi >> 1))) / halfPi;
        BigInteger r = (angle - (quadrant * halfPi)) >> extra,
            square = (r * r) >> point;
        BigInteger cosine = 0,
            sinc = 0,
            term = BigInteger.One << point;
        for (int n = 1; !term.IsZero; n += 2)
        {
            cosine += term;
            term /= n;
            sinc += term;
            term = -((term * square) >> point) / (n + 1);
        }

        // In the first quadrant x itself multiplies the series, which keeps small sines accurate.
        BigFloat sin = (quadrant.IsZero ? x : new BigFloat(r, -point)) * new BigFloat(sinc, -point),
            cos = Cut(cosine, -point);
        return (int)(quadrant & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    /// <summary>sin πx, exactly zero at the integers.</summary>
    public static BigFloat SinPi(BigFloat x)
    {
        BigInteger nearest = x.Round();
        BigFloat sin = SinCos(Pi * (x - new BigFloat(nearest, 0))).Sin;
        return nearest.IsEven ? sin : -sin;
    }

    public static BigFloat Atan2(BigFloat y, BigFloat x)
    {
        using PrecisionScope guard = Precision(Bits + GuardBits);
        long scale = -(
            y.IsZero ? x.Top
            : x.IsZero ? y.Top
            : Math.Max(x.Top, y.Top)
        );
        BigFloat guess = Math.Atan2(y.ScaleB(scale).ToDouble(), x.ScaleB(scale).ToDouble());
        (BigFloat sin, BigFloat cos) = SinCos(guess);
        return guess + InverseTangent(((y * cos) - (x * sin)) / ((x * cos) + (y * sin)), hyperbolic: false);
    }

    /// <summary>atan or atanh by its Taylor series, for |x| ≤ 1/3.</summary>
    private static BigFloat InverseTangent(BigFloat x, bool hyperbolic)
    {
        BigFloat sum = x,
            square = hyperbolic ? x * x : -(x * x),
            power = x * square;
        for (int n = 3; !power.IsZero && power.Top > sum.Top - Bits; n += 2)
        {
            sum += power / n;
            power *= square;
        }

        return sum;
    }

    /// <summary>π by Machin's formula and ln 2 = 2 atanh ⅓, with <paramref name="point"/> fraction bits.</summary>
    private static (BigInteger Pi, BigInteger Ln2) FixedConstants(int point)
    {
        int stored = (int)BitOperations.RoundUpToPowerOf2((uint)point);
        (BigInteger pi, BigInteger ln2) = Constants.GetOrAdd(stored, static bits =>
        {
            using PrecisionScope guard = Precision(bits + GuardBits);
            BigFloat one = 1;
            BigFloat machin =
                (16 * InverseTangent(one / 5, hyperbolic: false)) - (4 * InverseTangent(one / 239, hyperbolic: false));
            return (machin.ToFixed(bits), InverseTangent(one / 3, hyperbolic: true).ToFixed(bits + 1));
        });
        return (pi >> (stored - point), ln2 >> (stored - point));
    }
}
