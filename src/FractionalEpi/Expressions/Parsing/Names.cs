using System.Text;

namespace FractionalEpi.Expressions.Parsing;

/// <summary>
/// One spelling for each name: β is beta, k₁ is k1, and the look-alikes that PDFs yield are the letters they look like.
/// </summary>
internal static class Names
{
    private const string Greek = "αβγδεζηθικλμνξοπρςστυφχψω";

    // In each pair of strings, a character of the first stands for the one at the same place in the second.
    private const string LookAlikes = "µϕϵϑϱϰϖ∆ΩɛɣßƐ";
    private const string Meant = "μφεθρκπΔΩεγβε";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    private const string Lowered = "0123456789aehijklmnoprstuvx";

    /// <summary>Greek capitals that cannot be told from Latin ones.</summary>
    private const string Capitals = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    private const string Latin = "ABEZHIKMNOPTYX";

    // The block of Greek capitals. It has a gap where the small letters have the final sigma, so indices agree.
    private const char CapitalAlpha = 'Α';
    private const char CapitalOmega = 'Ω';

    // Unicode's bold, italic and bold italic alphabets: A to Z and a to z three times, and the Greek three times.
    private const int StyledLatinStart = 0x1D400;
    private const int StyledLatinEnd = 0x1D49C;
    private const int StyledGreekStart = 0x1D6A8;
    private const int StyledGreekEnd = 0x1D756;
    private const string StyledLatin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string StyledGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    /// <summary>The italic h stands apart from its alphabet, as Planck's constant.</summary>
    private const int ItalicH = 0x210E;

    /// <summary>The name of each letter of <see cref="Greek"/>.</summary>
    private static readonly string[] Spelled = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
        + "sigma sigma tau upsilon phi chi psi omega"
    ).Split(' ');

    public static bool IsStart(char c) => char.IsLetter(c) || c is '_' or '∆' || char.IsSurrogate(c);

    public static bool IsPart(char c) =>
        IsStart(c) || char.IsAsciiDigit(c) || Subscripts.Contains(c, StringComparison.Ordinal);

    public static bool IsValid(string name) =>
        name.Length > 0 && IsStart(name[0]) && name.All(IsPart) && name is not ("and" or "or" or "not");

    public static string Canonical(string name)
    {
        var result = new StringBuilder();
        foreach (Rune rune in name.EnumerateRunes())
        {
            int code = Unstyled(rune.Value);
            if (code > char.MaxValue)
            {
                result.Append(rune.ToString());
                continue;
            }

            char plain = Translate((char)code, LookAlikes, Meant);
            plain = Translate(plain, Subscripts, Lowered);
            plain = Translate(plain, Capitals, Latin);
            result.Append(SpellOut(plain));
        }

        return result.ToString();
    }

    /// <summary>The Greek letter that a spelled-out name stands for.</summary>
    public static char? Letter(string name)
    {
        // The last sigma is the usual one.
        int small = Array.LastIndexOf(Spelled, name);
        if (small >= 0)
        {
            return Greek[small];
        }

        if (name.Length <= 1)
        {
            return null;
        }

        int capital = Array.LastIndexOf(Spelled, char.ToLowerInvariant(name[0]) + name[1..]);
        return capital >= 0 ? (char)(CapitalAlpha + capital) : null;
    }

    /// <summary>The known name that a misspelt one is nearest to, if any is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> known) => Misspelling.Nearest(name, known);

    /// <summary>" Did you mean 'x'?", or nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } near ? $" Did you mean '{near}'?" : "";

    private static char Translate(char c, string from, string to)
    {
        int index = from.IndexOf(c, StringComparison.Ordinal);
        return index >= 0 ? to[index] : c;
    }

    /// <summary>The name of a Greek letter, with a capital for a capital; any other character as it is.</summary>
    private static string SpellOut(char c)
    {
        int small = Greek.IndexOf(c, StringComparison.Ordinal);
        if (small >= 0)
        {
            return Spelled[small];
        }

        if (c is >= CapitalAlpha and <= CapitalOmega)
        {
            string name = Spelled[c - CapitalAlpha];
            return char.ToUpperInvariant(name[0]) + name[1..];
        }

        return c.ToString();
    }

    /// <summary>
    /// Unicode's bold and italic mathematical alphabets, which equation editors put on the clipboard.
    /// </summary>
    private static int Unstyled(int code) =>
        code switch
        {
            ItalicH => 'h',
            >= StyledLatinStart and < StyledLatinEnd => StyledLatin[(code - StyledLatinStart) % StyledLatin.Length],
            >= StyledGreekStart and < StyledGreekEnd => StyledGreek[(code - StyledGreekStart) % StyledGreek.Length],
            _ => code,
        };
}
