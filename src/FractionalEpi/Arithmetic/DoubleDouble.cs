using System.Runtime.CompilerServices;

namespace FractionalEpi.Arithmetic;

/// <summary>The unevaluated sum of two doubles: about 31 digits at a tenth of the speed of one (Dekker 1971).</summary>
internal readonly record struct DoubleDouble(double Hi, double Lo) : IReal<DoubleDouble>
{
    /// <summary>From this |x| on, eˣ is zero or infinite in doubles.</summary>
    private const double MaxExpArgument = 746;

    /// <summary>Halvings of the reduced argument of Exp, which leave |r| ≤ (ln 2)/64.</summary>
    private const int ExpHalvings = 5;

    /// <summary>The degree of the series of e^r − 1. The first term left out is below 1e-38.</summary>
    private const int ExpDegree = 13;

    /// <summary>The degree of the cosine's series on |r| ≤ π/4. The first term left out is below 1e-35.</summary>
    private const int CosineDegree = 28;

    /// <summary>The sine's series has the highest degree of all.</summary>
    private const int SineDegree = CosineDegree + 1;

    private static readonly DoubleDouble Ln2 = new(Rounding.Ln2, 2.3190468138462996e-17);
    private static readonly DoubleDouble[] InverseFactorials = TabulateInverseFactorials(SineDegree + 1);

    /// <summary>Of the 106 bits in two doubles, those that an operation keeps correct.</summary>
    public static int Bits => 102;

    public static DoubleDouble Pi => new(Math.PI, 1.2246467991473532e-16);

    public bool IsInteger => double.IsInteger(Hi) && double.IsInteger(Lo);

    public double ToDouble() => Hi;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = Sum(a.Hi, b.Hi);
        DoubleDouble low = Sum(a.Lo, b.Lo);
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
        double productError = Math.FusedMultiplyAdd(a.Hi, b.Hi, -product);
        double crossTerms = (a.Hi * b.Lo) + (a.Lo * b.Hi);
        return Renormalize(product, productError + crossTerms);
    }

    /// <summary>Long division with three digits, each of them a double.</summary>
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.Hi / b.Hi;
        DoubleDouble rest = a - (b * first);
        double second = rest.Hi / b.Hi;
        rest -= b * second;
        double third = rest.Hi / b.Hi;
        return Renormalize(first, second) + third;
    }

    /// <summary>With x = k ln 2 + 2^h·r, eˣ = 2^k (e^r)^(2^h): Taylor's series, then h squarings.</summary>
    public static DoubleDouble Exp(DoubleDouble x)
    {
        if (!(Math.Abs(x.Hi) < MaxExpArgument))
        {
            return Math.Exp(x.Hi);
        }

        int k = (int)Math.Round(x.Hi / Rounding.Ln2);
        DoubleDouble r = (x - (Ln2 * k)).ScaleB(-ExpHalvings);

        // The sum is e^r − 1, since adding the 1 before the squarings would cost digits.
        DoubleDouble sum = 0;
        for (int n = ExpDegree; n >= 1; n--)
        {
            sum = (sum + InverseFactorials[n]) * r;
        }

        // (1 + s)² − 1 = 2s + s².
        for (int i = 0; i < ExpHalvings; i++)
        {
            sum = sum.ScaleB(1) + (sum * sum);
        }

        return (sum + 1).ScaleB(k);
    }

    /// <summary>log x ≈ g + d − d²/2 with d = x e^−g − 1, where g is the logarithm in doubles.</summary>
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

    /// <summary>Taylor's series at r, where x = quadrant·π/2 + r. The absolute error grows with |x|.</summary>
    public static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble x)
    {
        double quadrant = Math.Round(x.Hi / (Math.PI / 2));
        DoubleDouble r = x - (Pi.ScaleB(-1) * quadrant);
        DoubleDouble minusSquare = -(r * r);
        DoubleDouble sin = 0;
        DoubleDouble cos = 0;
        for (int n = CosineDegree; n >= 0; n -= 2)
        {
            sin = (sin * minusSquare) + InverseFactorials[n + 1];
            cos = (cos * minusSquare) + InverseFactorials[n];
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

    /// <summary>a + b exactly, as the rounded sum and its error (Knuth's two-sum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b;
        double part = sum - a;
        return new(sum, (a - (sum - part)) + (b - part));
    }

    /// <summary>The same in three operations, for |large| ≥ |small| (Dekker 1971).</summary>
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
