using System.Runtime.CompilerServices;

namespace FractionalEpi.Arithmetic;

/// <summary>The unevaluated sum of two doubles: about 31 digits at a tenth of the speed of one (Dekker 1971).</summary>
internal readonly record struct DoubleDouble(double Hi, double Lo) : IReal<DoubleDouble>
{
    private static readonly DoubleDouble Ln2 = new(Rounding.Ln2, 2.3190468138462996e-17);
    private static readonly DoubleDouble[] InverseFactorials = TabulateInverseFactorials(30);

    public static int Bits => 102;

    public static DoubleDouble Pi => new(Math.PI, 1.2246467991473532e-16);

    public bool IsInteger => double.IsInteger(Hi) && double.IsInteger(Lo);

    public double ToDouble() => Hi;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = Sum(a.Hi, b.Hi),
            low = Sum(a.Lo, b.Lo);
        DoubleDouble partial = Renormalize(high.Hi, high.Lo + low.Hi);
        return Renormalize(partial.Hi, partial.Lo + low.Lo);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.Hi, -a.Lo);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.Hi * b.Hi;
        return Renormalize(product, Math.FusedMultiplyAdd(a.Hi, b.Hi, -product) + ((a.Hi * b.Lo) + (a.Lo * b.Hi)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.Hi / b.Hi;
        DoubleDouble rest = a - (b * first);
        double second = rest.Hi / b.Hi;
        return Renormalize(first, second) + ((rest - (b * second)).Hi / b.Hi);
    }

    public static DoubleDouble Exp(DoubleDouble x)
    {
        if (!(Math.Abs(x.Hi) < 746))
        {
            return Math.Exp(x.Hi);
        }

        // x = k ln 2 + 32 r; e^r − 1 by Taylor, then doubled five times without ever adding the 1.
        int k = (int)Math.Round(x.Hi / Rounding.Ln2);
        DoubleDouble r = (x - (Ln2 * k)).ScaleB(-5),
            sum = 0;
        for (int n = 13; n >= 1; n--)
        {
            sum = (sum + InverseFactorials[n]) * r;
        }

        for (int i = 0; i < 5; i++)
        {
            sum = sum.ScaleB(1) + (sum * sum);
        }

        return (sum + 1).ScaleB(k);
    }

    /// <summary>A Newton step from the double logarithm, with its second-order term.</summary>
    public static DoubleDouble Log(DoubleDouble x)
    {
        if (!(x.Hi > 0) || double.IsInfinity(x.Hi))
        {
            return Math.Log(x.Hi);
        }

        int exponent = Math.ILogB(x.Hi);
        DoubleDouble mantissa = x.ScaleB(-exponent);
        double guess = Math.Log(mantissa.Hi);
        DoubleDouble excess = (mantissa * Exp(-guess)) - 1;
        return (Ln2 * exponent) + guess + excess - (excess.Hi * excess.Hi / 2);
    }

    public static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble x)
    {
        double quadrant = Math.Round(x.Hi / (Math.PI / 2));
        DoubleDouble r = x - (Pi.ScaleB(-1) * quadrant),
            square = -(r * r),
            sin = 0,
            cos = 0;
        for (int n = 28; n >= 0; n -= 2)
        {
            sin = (sin * square) + InverseFactorials[n + 1];
            cos = (cos * square) + InverseFactorials[n];
        }

        sin *= r;
        return ((long)(quadrant % 4) & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    public static DoubleDouble Atan2(DoubleDouble y, DoubleDouble x)
    {
        // Rotating by the double angle leaves one so small that it equals its tangent.
        double guess = Math.Atan2(y.Hi, x.Hi);
        (DoubleDouble sin, DoubleDouble cos) = SinCos(guess);
        return guess + (((y * cos) - (x * sin)) / ((x * cos) + (y * sin)));
    }

    private DoubleDouble ScaleB(int exponent) => new(Math.ScaleB(Hi, exponent), Math.ScaleB(Lo, exponent));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b,
            part = sum - a;
        return new(sum, (a - (sum - part)) + (b - part));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Renormalize(double large, double small)
    {
        double sum = large + small;
        return new(sum, small - (sum - large));
    }

    private static DoubleDouble[] TabulateInverseFactorials(int count)
    {
        var table = new DoubleDouble[count];
        table[0] = 1;
        for (int n = 1; n < count; n++)
        {
            table[n] = table[n - 1] / n;
        }

        return table;
    }
}
