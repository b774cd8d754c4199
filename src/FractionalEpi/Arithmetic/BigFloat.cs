using System.Numerics;

namespace FractionalEpi.Arithmetic;

/// <summary>
/// Mantissa · 2^Exponent. Each operation is cut to the thread's working precision, with a relative error below
/// 2^(2 − Bits). There is no NaN or infinity: a domain error throws <see cref="ArithmeticException"/>.
/// </summary>
internal readonly partial struct BigFloat(BigInteger mantissa, long exponent) : IEndpoint<BigFloat>
{
    /// <summary>77 digits.</summary>
    public const int DefaultBits = 256;

    [ThreadStatic]
    private static int workingBits;

    public static int Bits => workingBits == 0 ? DefaultBits : workingBits;

    public BigInteger Mantissa { get; } = mantissa;

    public long Exponent { get; } = exponent;

    public int Sign => Mantissa.Sign;

    public bool IsZero => Mantissa.IsZero;

    public bool IsInteger => IsZero || Exponent + (long)BigInteger.TrailingZeroCount(Mantissa) >= 0;

    /// <summary>log₂ of the absolute value, which stays in range where the value itself would not.</summary>
    public double Log2
    {
        get
        {
            int excess = (int)Math.Max(0, Mantissa.GetBitLength() - 62);
            return Math.Log2(Math.Abs((double)(long)(Mantissa >> excess))) + excess + Exponent;
        }
    }

    private long Top => Exponent + Mantissa.GetBitLength();

    /// <summary>Sets this thread's working precision until the result is disposed.</summary>
    public static PrecisionScope Precision(int bits)
    {
        var scope = new PrecisionScope(workingBits);
        workingBits = bits;
        return scope;
    }

    public static implicit operator BigFloat(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new NotFiniteNumberException(value);
        }

        if (value == 0)
        {
            return default;
        }

        int exponent = Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(mantissa);
        return new(mantissa >> zeros, exponent + zeros);
    }

    public static BigFloat operator +(BigFloat a, BigFloat b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        long gap = a.Top - b.Top;
        if (Math.Abs(gap) > Bits + 2)
        {
            return gap > 0 ? a : b;
        }

        return a.Exponent >= b.Exponent
            ? Cut((a.Mantissa << (int)(a.Exponent - b.Exponent)) + b.Mantissa, b.Exponent)
            : Cut(a.Mantissa + (b.Mantissa << (int)(b.Exponent - a.Exponent)), a.Exponent);
    }

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator -(BigFloat a) => new(-a.Mantissa, a.Exponent);

    public static BigFloat operator *(BigFloat a, BigFloat b) =>
        Cut(a.Mantissa * b.Mantissa, checked(a.Exponent + b.Exponent));

    public static BigFloat operator /(BigFloat a, BigFloat b) => DivideDown(a, b);

    public static BigFloat Abs(BigFloat x) => x.Sign < 0 ? -x : x;

    public BigFloat ScaleB(long exponent) => new(Mantissa, Exponent + exponent);

    /// <summary>The nearest integer.</summary>
    public BigInteger Round() => (ToFixed(1) + 1) >> 1;

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        // Keep 62 bits and a sticky one, so that the conversion from long rounds as the whole mantissa would.
        BigInteger magnitude = BigInteger.Abs(Mantissa);
        int excess = (int)Math.Max(0, magnitude.GetBitLength() - 62);
        long leading =
            (long)(magnitude >> excess) | (excess > 0 && BigInteger.TrailingZeroCount(magnitude) < excess ? 1L : 0L);
        return Sign * Math.ScaleB(leading, (int)Math.Clamp(Exponent + excess, -5000, 5000));
    }

    /// <summary>⌊this · 2^fractionBits⌋.</summary>
    private BigInteger ToFixed(int fractionBits)
    {
        long shift = Exponent + fractionBits;
        return shift >= 0 ? Mantissa << checked((int)shift) : Mantissa >> (int)Math.Min(-shift, int.MaxValue);
    }

    private static BigFloat Cut(BigInteger mantissa, long exponent)
    {
        int excess = (int)mantissa.GetBitLength() - Bits;
        return excess > 0 ? new(mantissa >> excess, exponent + excess) : new(mantissa, mantissa.IsZero ? 0 : exponent);
    }

    internal readonly struct PrecisionScope(int previous) : IDisposable
    {
        public void Dispose() => workingBits = previous;
    }
}
