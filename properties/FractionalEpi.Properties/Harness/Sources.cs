namespace FractionalEpi.Properties.Harness;

/// <summary>The papers that the laws cite.</summary>
internal static class Sources
{
    public const string Almeida = "Almeida, Martins and Silva (2021)";
    public const string DosSantos = "dos Santos, Monteiro and Vieira (2017)";
    public const string SidiAmmi = "Sidi Ammi, Tahiri and Torres (2021)";
}
