namespace FractionalEpi.Properties.Models;

/// <summary>A form of the rate of new infections. A case stores it by its number.</summary>
internal enum Incidence
{
    Bilinear,
    Standard,
    Saturated,
    BeddingtonDeAngelis,
    CrowleyMartin,
    General,
}

/// <summary>
/// The incidence functions, in the susceptibles X, the infectious pressure P and the group's size N. The parameter k
/// is the strength of saturation.
/// </summary>
internal static class Incidences
{
    public const string Function = "incidence";
    public const string Signature = $"{Function}(X, P, N)";

    public static Formula Of(Incidence kind)
    {
        Formula x = Formula.Name("X");
        Formula p = Formula.Name("P");
        Formula k = Formula.Name("k");
        Formula unit = Formula.Name("unit");
        Formula contacts = Formula.Name("beta") * x * p;
        Formula crowding = k * x / unit;
        Formula saturation = k * p / unit;
        return kind switch
        {
            Incidence.Bilinear => contacts / unit,
            Incidence.Standard => contacts / Formula.Name("N"),
            Incidence.Saturated => contacts / (1 + saturation) / unit,
            Incidence.BeddingtonDeAngelis => contacts / (1 + crowding + saturation) / unit,
            Incidence.CrowleyMartin => contacts / ((1 + crowding) * (1 + saturation)) / unit,
            _ => contacts / (1 + crowding + (k * p / (2 * unit)) + (3 * k * x * p / unit.Pow(2))) / unit,
        };
    }

    /// <summary>The slope of the incidence by P at P = 0, for β = 1 and a unit population.</summary>
    public static double SlopeWithoutInfection(Incidence kind, double susceptible, double size, double k) =>
        kind switch
        {
            Incidence.Bilinear or Incidence.Saturated => susceptible,
            Incidence.Standard => susceptible / size,
            _ => susceptible / (1 + (k * susceptible)),
        };
}
