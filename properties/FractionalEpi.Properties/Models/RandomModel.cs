using System.Text;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Models;

/// <summary>
/// A compartment model of 2 to 12 states, read off a case and written as a study. A flow whose rate is zero is left
/// out, and so is a compartment that nothing feeds, so shrinking the numbers and the matrix shrinks the structure.
/// </summary>
/// <remarks>
/// The matrix describes the infected stages of one group: off the diagonal the rate from stage j to stage i, for
/// progression, treatment and relapse, and on it how infectious each stage is. With two groups and a mixing of 1, they
/// are host and vector.
/// </remarks>
internal sealed class RandomModel(Case sample)
{
    private const int MaxCompartments = 12;

    /// <summary>Bilinear, standard, saturated, Beddington-DeAngelis, Crowley-Martin and general; P is the infectious pressure.</summary>
    private static readonly string[] Incidences =
    [
        "X*P",
        "X*P/N",
        "X*P/(1 + k*P/unit)",
        "X*P/(1 + k*X/unit + k*P/unit)",
        "X*P/((1 + k*X/unit)*(1 + k*P/unit))",
        "X*P/(1 + k*X/unit + k*P/(2*unit) + 3*k*X*P/unit^2)",
    ];

    private static readonly string[] Parameters =
    [
        "mu",
        "death",
        "recovery",
        "waning",
        "vaccination",
        "treatment",
        "seed",
        "alpha",
    ];

    private readonly int groups = (int)sample["groups"];
    private readonly Matrix stages = sample.Matrix!;

    public static Variable[] Variables { get; } =
    [
        Ranges.Order(0.3) with
        {
            Nominal = 1,
        },
        new("r0", 0.1, 10)
        {
            Generator = _ => Gen.OneOf(Draw.LogUniform(0.1, 10), Draw.Uniform(0.7, 1.4)),
            Classes = [0.5, 0.9, 1, 1.1, 2],
        },
        new("groups", 1, 3)
        {
            IsWhole = true,
            Generator = _ => Gen.Elements(1.0, 1, 1, 2, 2, 3),
            Classes = [2],
        },
        new("mixing", 0, 1) { Generator = _ => Gen.OneOf(Draw.Uniform(0.05, 1), Gen.Constant(1.0)) },
        new("incidence", 0, Incidences.Length - 1) { IsWhole = true },
        new("saturation", 0.1, 10) { Generator = _ => Draw.LogUniform(0.1, 10) },
        new("mu", 0.005, 0.5) { Generator = _ => Draw.LogUniform(0.005, 0.5) },
        Optional("death", 0.01, 1),
        Optional("recovery", 0.05, 3, present: 3),
        Optional("waning", 0.01, 1),
        Optional("vaccination", 0.01, 1),
        Optional("treatment", 0.1, 10),
        new("seed", 0.001, 0.5) { Generator = _ => Draw.LogUniform(0.001, 0.5) },
    ];

    public static MatrixVariable Stages { get; } =
        new("rates between up to 9 infected stages, with the infectiousness of each on the diagonal", 1, earlier =>
            from n in Gen.Choose(
                    1,
                    Math.Min(
                        9,
                        (MaxCompartments / (int)earlier["groups"])
                            - 1
                            - (earlier["recovery"] > 0 ? 1 : 0)
                            - (earlier["vaccination"] > 0 ? 1 : 0)
                    )
                )
                .Two()
                .Select(sizes => Math.Min(sizes.Item1, sizes.Item2 + 1))
            from rates in Draw.LogUniform(0.05, 3).ArrayOf(n * n)
            from kept in Gen.Choose(0, 3).ArrayOf(n * n)
            select Matrix.Build.Dense(n, n, (i, j) =>
                i == j + 1 || (i == j ? i == n - 1 || kept[i] < 2 : kept[(i * n) + j] == 0) ? rates[(i * n) + j] : 0
            )
        );

    /// <summary>Shrinking may empty the matrix; the model is then not one.</summary>
    public static Premise WellFormed { get; } =
        new("well-formed", "no rate is negative, and infection reaches an infectious stage", lab =>
            Evidence.Exactly(
                lab.A.ForAll(entry => entry >= 0)
                    && Enumerable
                        .Range(0, lab.A.RowCount)
                        .Any(k => lab.A[k, k] > 0 && new FractionalEpi.Matrices.CouplingGraph(lab.A).Reaches(k, 0))
            )
        );

    /// <summary>The size of the first group, and the number of old units of time in one new one.</summary>
    public (double Population, double Time) Units { get; init; } = (1, 1);

    public bool IsReversed { get; init; }

    /// <summary>Initial values in place of the usual ones, in the order of <see cref="States"/>.</summary>
    public double[]? Start { get; init; }

    public string[] States => [.. Enumerable.Range(1, groups).SelectMany(Members)];

    public string[] Infected => [.. Enumerable.Range(1, groups).SelectMany(Infectives)];

    public static string Sum(IEnumerable<string> terms) => string.Join(" + ", terms);

    /// <summary>The study, with one claim if a check is given. β is chosen to give the case's R0, to four digits.</summary>
    public string Text(
        string? check = null,
        IEnumerable<(string Name, string Condition)>? given = null,
        string id = "claim",
        Verdict expect = Verdict.Holds
    )
    {
        var text = new StringBuilder(Model(DecimalText.Round(sample["r0"] / UnitReproductionNumber(), 4)));
        if (check is not null)
        {
            text.Append($"claims:\n  - id: {id}\n");
            text.AppendJoin(
                "",
                (given ?? []).Select(
                    (hypothesis, k) =>
                        $"{(k == 0 ? "    given:\n" : "")}      {hypothesis.Name}: {hypothesis.Condition}\n"
                )
            );
            text.Append($"    check: {check}\n    expect: {expect.Name()}\n");
        }

        return text.ToString();
    }

    private static Variable Optional(string name, double low, double high, int present = 1) =>
        new(name, 0, high)
        {
            Generator = _ => Gen.Frequency((2, Gen.Constant(0.0)), (present, Draw.LogUniform(low, high))),
            Classes = [low],
        };

    private bool Has(string rate) => sample[rate] > 0;

    private IEnumerable<string> Infectives(int group) =>
        Enumerable.Range(1, stages.RowCount).Select(k => $"I{group}{k}");

    private IEnumerable<string> Members(int group) =>
        [
            $"S{group}",
            .. Has("vaccination") ? [$"V{group}"] : Array.Empty<string>(),
            .. Infectives(group),
            .. Has("recovery") ? [$"R{group}"] : Array.Empty<string>(),
        ];

    /// <summary>R0 at β = 1, from the model's structure and not from the library: stage times by V⁻¹, and the groups' mixing.</summary>
    private double UnitReproductionNumber()
    {
        int n = stages.RowCount;
        double k = sample["saturation"];
        double Size(int g) => g + 1.0;
        double Infectiousness(int g) =>
            stages.Diagonal()
            * Matrix
                .Build.Dense(n, n, (i, j) =>
                    i != j
                        ? -stages[i, j]
                        : stages.Column(j).Sum()
                            - stages[j, j]
                            + (sample["mu"] * (g + 1))
                            + sample["death"]
                            + (j == n - 1 ? sample["recovery"] : 0)
                            + (j == 0 ? sample["treatment"] : 0)
                )
                .Inverse()
                .Column(0);
        double Exposure(int g)
        {
            double vaccinated =
                sample["vaccination"] / (sample["vaccination"] + (sample["mu"] * (g + 1)) + sample["waning"]);
            double Slope(double x) =>
                sample["incidence"] switch
                {
                    0 or 2 => x,
                    1 => x / Size(g),
                    _ => x / (1 + (k * x)),
                };
            return Slope(Size(g) * (1 - vaccinated)) + (0.3 * Slope(Size(g) * vaccinated));
        }

        return FractionalEpi.Matrices.Spectrum.Radius(
            Matrix.Build.Dense(groups, groups, (g, h) => Exposure(g) * Contact(g + 1, h + 1) * Infectiousness(h))
        );
    }

    private double Contact(int group, int other) =>
        groups == 1
            ? 1
            : DecimalText.Round(group == other ? 1 - sample["mixing"] : sample["mixing"] / (groups - 1), 12);

    private string Model(double beta)
    {
        static string Number(double value) => DecimalText.Of(value);
        Dictionary<string, string> equations = States.ToDictionary(state => state, _ => "");
        void Flow(string? from, string? to, string rate)
        {
            foreach (
                (string state, string sign) in new[] { (from!, " - "), (to!, " + ") }.Where(end =>
                    end.Item1 is not null
                )
            )
            {
                equations[state] += sign + rate;
            }
        }

        List<string> lets =
        [
            $"incidence(X, P, N): beta*{Incidences[(int)sample["incidence"]]}{(sample["incidence"] == 1 ? "" : "/unit")}",
        ];
        for (int g = 1; g <= groups; g++)
        {
            string[] infected = [.. Infectives(g)];
            IEnumerable<string> pressure = Enumerable
                .Range(1, groups)
                .Where(h => Contact(g, h) > 0)
                .SelectMany(h =>
                    Infectives(h)
                        .Zip(stages.Diagonal())
                        .Where(stage => stage.Second > 0)
                        .Select(stage => $"{Number(DecimalText.Round(Contact(g, h) * stage.Second, 12))}*{stage.First}")
                );
            lets.AddRange($"N{g}: {Sum(Members(g))}", $"P{g}: {Sum(pressure.DefaultIfEmpty("0"))}");
            Flow(null, $"S{g}", $"{g * g}*mu*unit");
            Flow($"S{g}", infected[0], $"incidence(S{g}, P{g}, N{g})");
            Members(g).ToList().ForEach(state => Flow(state, null, $"{(g > 1 ? $"{g}*" : "")}mu*{state}"));
            foreach (
                (int i, int j, double rate) in stages
                    .EnumerateIndexed()
                    .Where(entry => entry.Item1 != entry.Item2 && entry.Item3 > 0)
            )
            {
                Flow(infected[j], infected[i], $"{Number(rate)}*{infected[j]}");
            }

            (bool Present, string From, string? To, string Rate)[] optional =
            [
                .. infected.Select(stage => (Has("death"), stage, (string?)null, $"death*{stage}")),
                (Has("recovery"), infected[^1], $"R{g}", $"recovery*{infected[^1]}"),
                (Has("recovery") && Has("waning"), $"R{g}", $"S{g}", $"waning*R{g}"),
                (Has("vaccination"), $"S{g}", $"V{g}", $"vaccination*S{g}"),
                (Has("vaccination") && Has("waning"), $"V{g}", $"S{g}", $"waning*V{g}"),
                (Has("vaccination"), $"V{g}", infected[0], $"0.3*incidence(V{g}, P{g}, N{g})"),
                (Has("treatment"), infected[0], $"S{g}", $"treatment*{infected[0]}/(1 + 100*{infected[0]}/unit)"),
            ];
            optional.Where(flow => flow.Present).ToList().ForEach(flow => Flow(flow.From, flow.To, flow.Rate));
        }

        string Equation(string state) =>
            equations[state][1] == '+' ? equations[state][3..] : $"-{equations[state][3..]}";
        string Initial(string state, int k) =>
            Start is not null ? Number(Start[k])
            : state[0] == 'S' ? $"{state[1..]}*unit*(1 - seed)"
            : state is ['I', _, '1'] ? $"{state[1]}*unit*seed"
            : "0";
        string[] rates = [.. Parameters.Where(Has)];
        return $"""
            title: A generated model with {States.Length} compartments
            equations:
            {string.Join(
                '\n',
                (IsReversed ? States.Reverse() : States).Select(state =>
                    $"  {state}: {(Units.Time == 1 ? Equation(state) : $"{Number(Units.Time)}^alpha*({Equation(state)})")}"
                )
            )}
            order: alpha
            infected: [{string.Join(", ", IsReversed ? Infected.Reverse() : Infected)}]
            parameters:
              beta: {Number(beta)}
            {string.Join('\n', rates.Select(name => $"  {name}: {Number(sample[name])}"))}
              k: {Number(sample["saturation"])}
              unit: {Number(Units.Population)}
            let:
            {string.Join('\n', lets.Select(line => $"  {line}"))}
            initial:
            {string.Join('\n', States.Select((state, k) => $"  {state}: {Initial(state, k)}"))}

            """;
    }
}
