using System.Collections.Concurrent;
using System.Numerics;

namespace FractionalEpi.Arithmetic;

// Elementary functions, by series in fixed point. Exp is accurate relative to its result, the others to 2^-Bits
// of max(1, |result|).
internal readonly partial struct BigFloat
{
    /// <summary>Extra bits that absorb the rounding of a whole series.</summary>
    private const int GuardBits = 40;

    /// <summary>Extra bits of π, before it is cut to the working precision.</summary>
    private const int PiGuardBits = 8;

    /// <summary>Extra bits of ln 2, which is multiplied by a 64-bit integer.</summary>
    private const int Ln2GuardBits = 64;

    /// <summary>log₂ of the largest argument of Exp. Up to here a double finds x/ln 2 to within about 1.</summary>
    private const int MaxExpArgumentLog2 = 50;

    /// <summary>log₂ of the largest angle. It bounds the time, as the reduction needs that many bits of π.</summary>
    private const int MaxAngleLog2 = 100_000;

    private static readonly ConcurrentDictionary<int, (BigInteger Pi, BigInteger Ln2)> Constants = new();

    public static BigFloat Pi => Cut(FixedConstants(Bits + PiGuardBits).Pi, -Bits - PiGuardBits);

    /// <summary>
    /// With x = k ln 2 + 2^h·r, eˣ = 2^k (e^r)^(2^h): Taylor's series, then h squarings (Brent 1976).
    /// </summary>
    public static BigFloat Exp(BigFloat x)
    {
        if (x.Top > MaxExpArgumentLog2)
        {
            throw new OverflowException("The exponent is out of range.");
        }

        // About √Bits halvings balance the squarings against the terms. Each squaring loses a bit.
        int halvings = (int)Math.Sqrt(Bits) / 2;
        int point = Bits + GuardBits + halvings;
        long k = (long)Math.Round(x.ToDouble() / Rounding.Ln2);
        BigInteger reduced = x.ToFixed(point + Ln2GuardBits) - (k * FixedConstants(point + Ln2GuardBits).Ln2);
        BigInteger r = reduced >> (Ln2GuardBits + halvings);
        BigInteger sum = BigInteger.One << point;
        BigInteger term = r;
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

    /// <summary>log x = g + 2 atanh((x − e^g)/(x + e^g)) for x > 0, where g is the logarithm in doubles.</summary>
    public static BigFloat Log(BigFloat x)
    {
        if (x.Sign <= 0)
        {
            throw new ArithmeticException("The logarithm needs a positive argument.");
        }

        using PrecisionScope guard = Precision(Bits + GuardBits);
        BigFloat guess = x.Log2 * Rounding.Ln2;
        BigFloat power = Exp(guess);
        return guess + InverseTangent((x - power) / (x + power), hyperbolic: true).ScaleB(1);
    }

    public static BigFloat Sqrt(BigFloat x) => x.IsZero ? x : Exp(Log(x).ScaleB(-1));

    /// <summary>Taylor's series at r, where x = quadrant·π/2 + r and |r| ≤ π/4.</summary>
    public static (BigFloat Sin, BigFloat Cos) SinCos(BigFloat x)
    {
        if (x.Top > MaxAngleLog2)
        {
            throw new OverflowException("The angle is out of range.");
        }

        // The reduction cancels the bits of x before the point, so it is done with that many more.
        int point = Bits + GuardBits;
        int extra = (int)Math.Max(0, x.Top) + RoundingBits;
        BigInteger halfPi = FixedConstants(point + extra).Pi >> 1;
        BigInteger angle = x.ToFixed(point + extra);
        BigInteger quadrant = (angle + (angle.Sign * (halfPi >> 1))) / halfPi;
        BigInteger r = (angle - (quadrant * halfPi)) >> extra;
        (BigInteger sinc, BigInteger cosine) = FixedSincAndCosine(r, point);

        // In the first quadrant x itself multiplies the series, which keeps small sines accurate.
        BigFloat reduced = quadrant.IsZero ? x : new BigFloat(r, -point);
        BigFloat sin = reduced * new BigFloat(sinc, -point);
        BigFloat cos = Cut(cosine, -point);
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

    /// <summary>The angle in doubles, plus the small angle that is left when (x, y) is rotated back by it.</summary>
    public static BigFloat Atan2(BigFloat y, BigFloat x)
    {
        using PrecisionScope guard = Precision(Bits + GuardBits);

        // A common factor brings both into the range of doubles.
        long scale = -TopOfLarger(x, y);
        BigFloat guess = Math.Atan2(y.ScaleB(scale).ToDouble(), x.ScaleB(scale).ToDouble());
        (BigFloat sin, BigFloat cos) = SinCos(guess);
        BigFloat tangent = ((y * cos) - (x * sin)) / ((x * cos) + (y * sin));
        return guess + InverseTangent(tangent, hyperbolic: false);
    }

    private static long TopOfLarger(BigFloat x, BigFloat y)
    {
        if (y.IsZero)
        {
            return x.Top;
        }

        return x.IsZero ? y.Top : Math.Max(x.Top, y.Top);
    }

    /// <summary>
    /// (sin r)/r and cos r. The argument and the results have <paramref name="point"/> fraction bits.
    /// </summary>
    private static (BigInteger Sinc, BigInteger Cosine) FixedSincAndCosine(BigInteger r, int point)
    {
        BigInteger square = (r * r) >> point;
        BigInteger cosine = 0;
        BigInteger sinc = 0;
        BigInteger term = BigInteger.One << point;
        for (int n = 1; !term.IsZero; n += 2)
        {
            cosine += term;
            term /= n;
            sinc += term;
            term = -((term * square) >> point) / (n + 1);
        }

        return (sinc, cosine);
    }

    /// <summary>atan or atanh by its Taylor series, for |x| ≤ 1/3.</summary>
    private static BigFloat InverseTangent(BigFloat x, bool hyperbolic)
    {
        BigFloat sum = x;
        BigFloat square = hyperbolic ? x * x : -(x * x);
        BigFloat power = x * square;
        for (int n = 3; !power.IsZero && power.Top > sum.Top - Bits; n += 2)
        {
            sum += power / n;
            power *= square;
        }

        return sum;
    }

    /// <summary>π and ln 2 with <paramref name="point"/> fraction bits. They are stored for powers of two.</summary>
    private static (BigInteger Pi, BigInteger Ln2) FixedConstants(int point)
    {
        int stored = (int)BitOperations.RoundUpToPowerOf2((uint)point);
        (BigInteger pi, BigInteger ln2) = Constants.GetOrAdd(stored, ComputeConstants);
        return (pi >> (stored - point), ln2 >> (stored - point));
    }

    /// <summary>Machin's formula π = 16 atan(1/5) − 4 atan(1/239), and ln 2 = 2 atanh(1/3).</summary>
    private static (BigInteger Pi, BigInteger Ln2) ComputeConstants(int point)
    {
        using PrecisionScope guard = Precision(point + GuardBits);
        BigFloat one = 1;
        BigFloat pi =
            (16 * InverseTangent(one / 5, hyperbolic: false)) - (4 * InverseTangent(one / 239, hyperbolic: false));
        BigFloat halfLn2 = InverseTangent(one / 3, hyperbolic: true);
        return (pi.ToFixed(point), halfLn2.ToFixed(point + 1));
    }
}
