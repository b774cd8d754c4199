using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Verification.Cases;

/// <summary>FsCheck generators of doubles.</summary>
internal static class Draw
{
    private const int Half = 1 << 26;

    /// <summary>Uniform on (0, 1), with 52 random bits.</summary>
    public static Gen<double> Unit { get; } =
        Gen.Choose(0, Half - 1).Zip(Gen.Choose(0, Half - 1), (high, low) => (high + ((low + 0.5) / Half)) / Half);

    public static Gen<double> Sign { get; } = Gen.Elements(-1.0, 1.0);

    public static Gen<double> Uniform(double low, double high) => Unit.Select(u => double.Lerp(low, high, u));

    public static Gen<double> LogUniform(double low, double high) =>
        Uniform(Math.Log(low), Math.Log(high)).Select(Math.Exp);

    public static Gen<double> Signed(this Gen<double> magnitude) => magnitude.Zip(Sign, (value, sign) => value * sign);
}
