using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Verification.Cases;

/// <summary>FsCheck generators of doubles.</summary>
internal static class Draw
{
    /// <summary>FsCheck draws 32-bit integers, so the 52 bits of a double come as two digits in this base.</summary>
    private const int Radix = 1 << 26;

    /// <summary>Uniform on (0, 1), with 52 random bits. Adding half of the last place keeps it off both ends.</summary>
    public static Gen<double> Unit { get; } =
        Gen.Choose(0, Radix - 1).Zip(Gen.Choose(0, Radix - 1), (high, low) => (high + ((low + 0.5) / Radix)) / Radix);

    public static Gen<double> Sign { get; } = Gen.Elements(-1.0, 1.0);

    public static Gen<double> Uniform(double low, double high) => Unit.Select(u => double.Lerp(low, high, u));

    public static Gen<double> LogUniform(double low, double high) =>
        Uniform(Math.Log(low), Math.Log(high)).Select(Math.Exp);

    public static Gen<double> Signed(this Gen<double> magnitude) => magnitude.Zip(Sign, (value, sign) => value * sign);
}
