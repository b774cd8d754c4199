namespace FractionalEpi.Verification;

/// <summary>What checking a claim came to.</summary>
public enum Verdict
{
    /// <summary>True on all of the stated ranges, by exact or enclosing arithmetic.</summary>
    Proved,

    /// <summary>
    /// No counterexample was found, or the one case of a claim with nothing to vary is true. Not a proof.
    /// </summary>
    Holds,

    /// <summary>A counterexample was found and confirmed.</summary>
    Refuted,

    /// <summary>No case met the hypotheses, though the search aimed at them.</summary>
    Vacuous,

    /// <summary>The numerics could not decide.</summary>
    Inconclusive,
}

internal static class Verdicts
{
    public static IEnumerable<string> AllNames => Enum.GetValues<Verdict>().Select(Name);

    public static string Name(this Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static Verdict? Parse(string name) =>
        Enum.GetValues<Verdict>().Cast<Verdict?>().FirstOrDefault(verdict => verdict!.Value.Name() == name);

    public static bool Satisfies(this Verdict verdict, Verdict expected) =>
        verdict == expected || (verdict == Verdict.Proved && expected == Verdict.Holds);
}
