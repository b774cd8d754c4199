using System.Globalization;
using System.Numerics;

namespace FractionalEpi.Arithmetic;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class DecimalText
{
    /// <summary>The shortest decimal that reads back as the same double, with an exponent written as in 1e-9.</summary>
    public static string Of(double value) => Tidy((value + 0.0).ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Whether the text is one number in digits, as -1e3 is and as E1, 2-1 and Infinity are not.</summary>
    public static bool IsNumeral(string text) =>
        text.Any(char.IsAsciiDigit) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public static string Of(double value, int digits) =>
        Tidy((value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture));

    public static string Of(Complex z, int digits) =>
        Math.Abs(z.Imaginary) <= 1e-15 * Math.Abs(z.Real)
            ? Of(z.Real, digits)
            : $"{Of(z.Real, digits)} {(z.Imaginary < 0 ? '-' : '+')} {Of(Math.Abs(z.Imaginary), digits)}i";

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
            return $"{Of(x.Middle.ToDouble(), 2)} ± {Of(x.Radius.ToDouble(), 2)}";
        }

        return x.Middle is BigFloat big
            ? Of(big, (int)Math.Min(digits, known))
            : Of(x.Middle.ToDouble(), (int)Math.Min(15, known));
    }

    public static string Of(BigFloat x, int digits)
    {
        if (x.IsZero)
        {
            return "0";
        }

        using BigFloat.PrecisionScope scope = BigFloat.Precision((4 * digits) + 128);
        long shift = digits - 1 - (long)Math.Floor(x.Log2 * Math.Log10(2));
        string all = (BigFloat.Abs(x) * BigFloat.Exp(BigFloat.Log(10) * shift))
                .Round()
                .ToString(CultureInfo.InvariantCulture),
            text = all.TrimEnd('0');
        long exponent = all.Length - 1 - shift;
        string body =
            exponent is < -5 or > 15 ? $"{text.Insert(1, ".").TrimEnd('.')}e{exponent}"
            : exponent < 0 ? $"0.{new string('0', (int)(-exponent - 1))}{text}"
            : text.PadRight((int)exponent + 1, '0').Insert((int)exponent + 1, ".").TrimEnd('.');
        return x.Sign < 0 ? $"-{body}" : body;
    }

    /// <summary>How many significant digits the shortest decimal has.</summary>
    public static int Digits(double value) =>
        BigInteger
            .Abs(Rational.SplitDecimal(Of(value)).Digits)
            .ToString(CultureInfo.InvariantCulture)
            .TrimEnd('0')
            .Length;

    /// <summary>Of two neighbouring doubles, the one that a person would have typed.</summary>
    public static double Shorter(double a, double b) => Digits(a) <= Digits(b) ? a : b;

    /// <summary>The double nearest to the value rounded to so many significant digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(Of(value, digits), CultureInfo.InvariantCulture);

    private static string Tidy(string text) =>
        text.Split('E') is [var mantissa, var exponent]
            ? $"{mantissa}e{int.Parse(exponent, CultureInfo.InvariantCulture)}"
            : text;
}
