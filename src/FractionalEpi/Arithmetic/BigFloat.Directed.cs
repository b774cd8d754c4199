using System.Numerics;

namespace FractionalEpi.Arithmetic;

// Downward rounding. Cutting a mantissa already rounds down; the shortcut in addition does not.
internal readonly partial struct BigFloat
{
    public bool IsFinite => true;

    public static BigFloat Below(Rational x) => DivideDown(new(x.Numerator, 0), new(x.Denominator, 0));

    public static BigFloat AddDown(BigFloat a, BigFloat b)
    {
        (BigFloat large, BigFloat small) = a.Top >= b.Top ? (a, b) : (b, a);
        return !large.IsZero && small.Sign < 0 && large.Top - small.Top > Bits + 2
            ? large + new BigFloat(-1, large.Top - Bits)
            : a + b;
    }

    public static BigFloat MultiplyDown(BigFloat a, BigFloat b) => a * b;

    public static BigFloat DivideDown(BigFloat a, BigFloat b)
    {
        int shift = (int)Math.Max(0, Bits + 2 + b.Mantissa.GetBitLength() - a.Mantissa.GetBitLength());
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(a.Mantissa << shift, b.Mantissa);
        return Cut(remainder.Sign * b.Sign < 0 ? quotient - 1 : quotient, checked(a.Exponent - b.Exponent - shift));
    }

    public static (BigFloat Low, BigFloat High) Enclose(Elementary function, BigFloat x)
    {
        BigFloat value;
        using (Precision(Bits + 32 + (int)Math.Log2(Math.Abs(x.Top) + 1.0)))
        {
            value = function switch
            {
                Elementary.Sqrt => Sqrt(x),
                Elementary.Exp => Exp(x),
                Elementary.Log => Log(x),
                Elementary.Sin => SinCos(x).Sin,
                _ => SinCos(x).Cos,
            };
        }

        bool relative = function is Elementary.Sqrt or Elementary.Exp || (function == Elementary.Sin && x.Top <= -1);
        BigFloat slack = (Abs(value) + (relative ? 0 : 1)).ScaleB(-Bits);
        return (AddDown(value, -slack), -AddDown(-value, -slack));
    }
}
