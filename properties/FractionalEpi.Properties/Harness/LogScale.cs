using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Properties.Harness;

internal static class LogScale
{
    /// <summary>A positive variable that is drawn as often from each decade of its range as from any other.</summary>
    public static Variable Variable(string name, double low, double high) =>
        new(name, low, high) { Generator = _ => Draw.LogUniform(low, high) };
}
