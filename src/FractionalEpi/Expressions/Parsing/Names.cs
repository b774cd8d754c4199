using System.Text;

namespace FractionalEpi.Expressions.Parsing;

/// <summary>One spelling for each name: β is beta, k₁ is k1, and the look-alikes that PDFs yield are the letters they look like.</summary>
internal static class Names
{
    private const string Greek = "αβγδεζηθικλμνξοπρςστυφχψω";
    private const string LookAlikes = "µϕϵϑϱϰϖ∆ΩɛɣßƐ";
    private const string Meant = "μφεθρκπΔΩεγβε";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    private const string Lowered = "0123456789aehijklmnoprstuvx";

    /// <summary>Greek capitals that cannot be told from Latin ones.</summary>
    private const string Capitals = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    private const string Latin = "ABEZHIKMNOPTYX";

    private static readonly string[] Spelled =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".Split(
            ' '
        );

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

            char c = Translate(
                Translate(Translate((char)code, LookAlikes, Meant), Subscripts, Lowered),
                Capitals,
                Latin
            );
            int small = Greek.IndexOf(c, StringComparison.Ordinal),
                capital = c is >= 'Α' and <= 'Ω' ? c - 'Α' : -1;
            result.Append(
                small >= 0 ? Spelled[small]
                : capital >= 0 ? char.ToUpperInvariant(Spelled[capital][0]) + Spelled[capital][1..]
                : c.ToString()
            );
        }

        return result.ToString();
    }

    /// <summary>The Greek letter that a spelled-out name stands for.</summary>
    public static char? Letter(string name) =>
        Array.LastIndexOf(Spelled, name) is >= 0 and var small ? Greek[small]
        : name.Length > 1
        && Array.LastIndexOf(Spelled, char.ToLowerInvariant(name[0]) + name[1..]) is >= 0 and var capital
            ? (char)('Α' + capital)
        : null;

    /// <summary>The known name that a misspelt one is nearest to, if any is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> known) =>
        known
            .Select(candidate =>
                (Name: candidate, Distance: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()))
            )
            .Where(entry =>
                entry.Distance
                <= (
                    name.Length < 3 ? 0
                    : name.Length < 6 ? 1
                    : 2
                )
            )
            .OrderBy(entry => entry.Distance)
            .Select(entry => entry.Name)
            .FirstOrDefault();

    /// <summary>" Did you mean 'x'?", or nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } near ? $" Did you mean '{near}'?" : "";

    private static char Translate(char c, string from, string to) =>
        from.IndexOf(c, StringComparison.Ordinal) is >= 0 and var index ? to[index] : c;

    /// <summary>Unicode's bold and italic mathematical alphabets, which equation editors put on the clipboard.</summary>
    private static int Unstyled(int code) =>
        code switch
        {
            0x210E => 'h',
            >= 0x1D400 and < 0x1D49C => (code - 0x1D400) % 52 is var k && k < 26 ? 'A' + k : 'a' + k - 26,
            >= 0x1D6A8 and < 0x1D756 => "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ"[
                (code - 0x1D6A8) % 58
            ],
            _ => code,
        };

    /// <summary>Edits needed, counting a swap of neighbours as one.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > 2 || a.Length > 100)
        {
            return int.MaxValue;
        }

        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
