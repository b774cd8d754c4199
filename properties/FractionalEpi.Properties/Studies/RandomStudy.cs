using FractionalEpi.Verification.Cases;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Studies;

/// <summary>
/// A study file read off a case: a model with the features that leave the tool a choice, and one claim, true or false.
/// Each feature is a number that shrinks to 0, and with it the model.
/// </summary>
internal sealed class RandomStudy(Case sample)
{
    /// <summary>The size of the population, by which all states and claims scale.</summary>
    public const string Size = "N0";

    /// <summary>The flow of new cases.</summary>
    public const string Incidence = "incidence";

    /// <summary>Claims in which {0} is a threshold and {1} the total of all states.</summary>
    private static readonly (string Check, string[] Varied)[] Claims =
    [
        ("r0() < {0}", []),
        ("r0() > {0}", []),
        ("r0() == formula", []),
        ("r0() == formula*S(0)/N0", []),
        ("r0() == formula*{0}", ["beta"]),
        ("dfe(S) > N0*{0}/(1 + {0})", []),
        ("stable(dfe)", []),
        ("endemic_count() == 1", []),
        ("converges(dfe)", []),
        ("always({1} >= N0)", []),
        ("always(I <= N0*{0}/20)", []),
        ("diff(formula, beta)*beta/formula == 1", ["beta", "gamma"]),
        ("diff(formula, gamma)*gamma/formula >= -{0}/4", ["gamma"]),
        ("diff(gamma*formula, gamma) <= 0", ["beta", "gamma"]),
        ("diff(diff(formula, gamma), gamma) > 0", ["gamma"]),
        ("diff(incidence, I) > 0", ["S", "I"]),
        ("lie(I) <= 0", ["S", "I"]),
        ("(3*beta - leaving)^2 > 0", ["beta"]),
    ];

    private static readonly Dictionary<string, string> Ranges = new()
    {
        ["beta"] = "[0.01, 2]",
        ["gamma"] = "[0.05, 1]",
        ["S"] = "[N0/100, N0]",
        ["I"] = "[N0/100, N0/2]",
    };

    public static Variable[] Model { get; } =
    [
        Short("alpha", 0.5, 1) with
        {
            Nominal = 1,
        },
        Short("beta", 0.02, 2),
        Short("gamma", 0.05, 1),
        Optional("births", 0.005, 0.1),
        Optional("deaths", 0.001, 0.1),
        Optional("latency", 0.1, 1),
        Optional("waning", 0.01, 0.5),
        Optional("vertical", 0.1, 0.9),
        Optional("shedding", 0.1, 2),
        Optional("second-class", 0.1, 3),
        Optional("immune", 0.05, 0.5),
        Short("seed", 1e-4, 0.1),
        new("standard-incidence", 0, 1) { IsWhole = true },
        new("without-r", 0, 1) { IsWhole = true },
    ];

    public static Variable[] Claim { get; } =
    [new("claim", 0, Claims.Length - 1) { IsWhole = true }, Short("threshold", 0.3, 4)];

    private bool HasR => !Has("without-r") || Has("waning");

    /// <summary>The sum of all people.</summary>
    public string Total => string.Join(" + ", People);

    private IEnumerable<string> People =>
        new (string State, bool Present)[]
        {
            ("S", true),
            ("V", Has("second-class")),
            ("E", Has("latency")),
            ("I", true),
            ("R", HasR),
        }
            .Where(compartment => compartment.Present)
            .Select(compartment => compartment.State);

    /// <summary>With the case's own claim.</summary>
    public StudyDraft Draft()
    {
        (string check, string[] varied) = Claims[(int)sample["claim"]];
        string filled = check
            .Replace("{0}", Number("threshold"), StringComparison.Ordinal)
            .Replace("{1}", Total, StringComparison.Ordinal);
        return Draft(filled) with { Vary = [.. varied.Select(name => new Entry(name, Ranges[name]))] };
    }

    public StudyDraft Draft(string check) =>
        new()
        {
            Equations = Equations(),
            Parameters =
            [
                new(Size, "1"),
                .. Model
                    .Where(variable => !variable.IsWhole && Has(variable.Name))
                    .Select(variable => new Entry(Parameter(variable.Name), Number(variable.Name))),
            ],
            Lets = Lets(),
            Initial = Initial(),
            Infected =
            [
                .. People.Where(state => state is "E" or "I"),
                .. Has("shedding") ? ["B"] : Array.Empty<string>(),
            ],
            Check = check,
        };

    /// <summary>In two digits, as people write them.</summary>
    private static Variable Short(string name, double low, double high) =>
        new(name, low, high)
        {
            Generator = _ => Draw.LogUniform(low, high).Select(value => DecimalText.Round(value, 2)),
        };

    private static Variable Optional(string name, double low, double high) =>
        new(name, 0, high)
        {
            Generator = _ => Gen.Frequency((3, Gen.Constant(0.0)), (2, Short(name, low, high).Values(Case.Empty))),
            Classes = [low],
        };

    private static string Parameter(string variable) => variable.Replace('-', '_');

    private bool Has(string feature) => sample[feature] > 0;

    private string Number(string name) => DecimalText.Of(sample[name]);

    /// <summary>The term if the model has the feature, and otherwise nothing.</summary>
    private string If(string feature, string term) => Has(feature) ? term : "";

    private List<Entry> Lets() =>
        [
            new("leaving", $"gamma{If("births", " + births")}{If("deaths", " + deaths")}"),
            new(
                "formula",
                $"beta{If("shedding", "*(1 + shedding)")}{(Has("latency") ? If("births", "*latency/(latency + births)") : "")}/leaving"
            ),
            new("force", $"beta*(I{If("shedding", " + B")})/{(Has("standard-incidence") ? $"({Total})" : Size)}"),
            new(Incidence, $"force*S{If("second-class", " + second_class*force*V")}"),
        ];

    private List<Entry> Equations()
    {
        string Dying(string state) => If("births", $" - births*{state}");
        string infectedBirths = Has("births") ? If("vertical", "vertical*births*I") : "";
        string Births(string sign) => infectedBirths.Length > 0 ? $" {sign} {infectedBirths}" : "";
        Dictionary<string, string> all = new()
        {
            ["S"] =
                $"-force*S{If("births", $" + births*{Size}")}{Births("-")}{Dying("S")}{If("waning", " + waning*R")}",
            ["V"] = $"-second_class*force*V{Dying("V")}",
            ["E"] = $"{Incidence}{Births("+")} - latency*E{Dying("E")}",
            ["I"] = $"{(Has("latency") ? "latency*E" : Incidence + Births("+"))} - leaving*I",
            ["R"] = $"gamma*I{Dying("R")}{If("waning", " - waning*R")}",
        };
        List<Entry> equations = [.. People.Select(state => new Entry(state, all[state]))];
        if (Has("shedding"))
        {
            equations.Add(new("B", "shedding*I - B"));
        }

        return equations;
    }

    private List<Entry> Initial()
    {
        Dictionary<string, string> all = new()
        {
            ["S"] = string.Join(" - ", People.Skip(1).Prepend(Size)),
            ["V"] = $"0.3*{Size}",
            ["E"] = "0",
            ["I"] = $"seed*{Size}",
            ["R"] = Has("immune") ? $"immune*{Size}" : "0",
            ["B"] = "0",
        };
        return [.. Equations().Select(equation => new Entry(equation.Name, all[equation.Name]))];
    }
}
