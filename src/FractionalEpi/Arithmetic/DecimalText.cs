using System.Globalization;
using System.Numerics;

namespace FractionalEpi.Arithmetic;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class DecimalText
{
    /// <summary>An imaginary part up to this share of the real one is rounding, and is not written.</summary>
    private const double NegligibleImaginaryShare = 1e-15;

    /// <summary>The decimal digits that a double always holds.</summary>
    private const int DoubleDigits = 15;

    /// <summary>Digits of the middle and of the radius, for an interval that determines no digit.</summary>
    private const int RoughDigits = 2;

    /// <summary>log₂ 10, rounded up.</summary>
    private const int BitsPerDigit = 4;

    /// <summary>Extra bits for the scaling by a power of ten, whose exponent can itself take 64.</summary>
    private const int ScalingGuardBits = 128;

    /// <summary>Numbers with a decimal exponent from this one to the next are written without it.</summary>
    private const int MinPlainExponent = -5;

    private const int MaxPlainExponent = 15;

    /// <summary>The shortest decimal that reads back as the same double, with an exponent written as in 1e-9.</summary>
    public static string Of(double value) => Format(value, "R");

    /// <summary>Whether the text is one number in digits, as -1e3 is and as E1, 2-1 and Infinity are not.</summary>
    public static bool IsNumeral(string text) =>
        text.Any(char.IsAsciiDigit) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public static string Of(double value, int digits) => Format(value, $"G{digits}");

    public static string Of(Complex z, int digits)
    {
        if (Math.Abs(z.Imaginary) <= NegligibleImaginaryShare * Math.Abs(z.Real))
        {
            return Of(z.Real, digits);
        }

        char sign = z.Imaginary < 0 ? '-' : '+';
        return $"{Of(z.Real, digits)} {sign} {Of(Math.Abs(z.Imaginary), digits)}i";
    }

    /// <summary>The digits that an interval determines, up to <paramref name="digits"/>.</summary>
    public static string Of<T>(Interval<T> x, int digits)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (!x.IsDefined)
        {
            return "undefined";
        }

        double known = x.IsPoint ? digits : (x.Middle.Log2 - x.Radius.Log2) * Math.Log10(2);
        if (!(known >= 1))
        {
            return $"{Of(x.Middle.ToDouble(), RoughDigits)} ± {Of(x.Radius.ToDouble(), RoughDigits)}";
        }

        return x.Middle is BigFloat big
            ? Of(big, (int)Math.Min(digits, known))
            : Of(x.Middle.ToDouble(), (int)Math.Min(DoubleDigits, known));
    }

    public static string Of(BigFloat x, int digits)
    {
        if (x.IsZero)
        {
            return "0";
        }

        // |x|·10^shift has the wanted digits before the point.
        using BigFloat.PrecisionScope scope = BigFloat.Precision((BitsPerDigit * digits) + ScalingGuardBits);
        long shift = digits - 1 - (long)Math.Floor(x.Log2 * Math.Log10(2));
        BigFloat scaled = BigFloat.Abs(x) * BigFloat.Exp(BigFloat.Log(10) * shift);
        string rounded = scaled.Round().ToString(CultureInfo.InvariantCulture);
        long exponent = rounded.Length - 1 - shift;
        string body = PlacePoint(rounded.TrimEnd('0'), exponent);
        return x.Sign < 0 ? $"-{body}" : body;
    }

    /// <summary>How many significant digits the shortest decimal has.</summary>
    public static int Digits(double value)
    {
        BigInteger digits = BigInteger.Abs(Rational.SplitDecimal(Of(value)).Digits);
        return digits.ToString(CultureInfo.InvariantCulture).TrimEnd('0').Length;
    }

    /// <summary>Of two neighbouring doubles, the one that a person would have typed.</summary>
    public static double Shorter(double a, double b) => Digits(a) <= Digits(b) ? a : b;

    /// <summary>The double nearest to the value rounded to so many significant digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(Of(value, digits), CultureInfo.InvariantCulture);

    /// <summary>Writes the number d.ddd… · 10^exponent, given its significant digits.</summary>
    private static string PlacePoint(string digits, long exponent)
    {
        if (exponent is < MinPlainExponent or > MaxPlainExponent)
        {
            string mantissa = digits.Insert(1, ".").TrimEnd('.');
            return $"{mantissa}e{exponent}";
        }

        if (exponent < 0)
        {
            string zeros = new('0', (int)(-exponent - 1));
            return $"0.{zeros}{digits}";
        }

        int wholeDigits = (int)exponent + 1;
        return digits.PadRight(wholeDigits, '0').Insert(wholeDigits, ".").TrimEnd('.');
    }

    /// <summary>A standard numeric format, with E-09 shortened to e-9.</summary>
    private static string Format(double value, string format)
    {
        // Adding zero turns −0 into 0.
        string text = (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
        if (text.Split('E') is [var mantissa, var exponent])
        {
            return $"{mantissa}e{int.Parse(exponent, CultureInfo.InvariantCulture)}";
        }

        return text;
    }
}
