using System.Text.Json.Nodes;
using FractionalEpi.Arithmetic;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Analysis;
using static FractionalEpi.Reports.Data.JsonText;

namespace FractionalEpi.Reports.Data;

/// <summary>An analysis in words and as JSON.</summary>
internal static class AnalysisText
{
    /// <summary>Headed sections of labelled facts, which the terminal and the page both show.</summary>
    public static IEnumerable<(string Heading, (string Label, string Text)[] Rows)> Sections(ModelAnalysis analysis)
    {
        string[] states = analysis.Study.States;
        (string, string)[] Describe(EquilibriumSummary e) =>
            [
                (
                    "state",
                    string.Join(
                        ", ",
                        states.Zip(e.State, (name, value) =>
                            double.IsNaN(value) ? $"{name} set aside" : $"{name} = {DecimalText.Of(value, 10)}"
                        )
                    )
                ),
                ("residual", DecimalText.Of(e.Residual, 2)),
                (
                    "stability",
                    $"{Name(e.Stability)} at the order {string.Join(", ", analysis.Orders.Distinct().Select(order => DecimalText.Of(order, 6)))}"
                ),
                (
                    "critical order",
                    e.CriticalOrder is not { } critical
                        ? ""
                        : $"{DecimalText.Of(critical, 8)}{(critical > 1 ? ", so stable at every order up to 1" : "")}"
                ),
                ("eigenvalues", string.Join(", ", e.Eigenvalues.Select(value => DecimalText.Of(value, 8)))),
                (
                    "coefficients",
                    string.Join(", ", e.Coefficients.Select((value, k) => $"a{k + 1} = {DecimalText.Of(value, 8)}"))
                ),
                (
                    "Routh-Hurwitz",
                    e.RouthHurwitz is { } applied ? $"{applied.Condition}: {Name(applied.Stability)}" : ""
                ),
            ];
        static (string, string) Checked(CheckedCondition c) =>
            (c.Verdict == Verdict.Refuted ? "fails" : c.Verdict.Name(), $"{c.Name}. {c.Detail}".TrimEnd());

        List<(string, (string, string)[])> sections =
        [
            ("Could not be decided", [.. analysis.Problems.Select(problem => ("problem", problem))]),
            ("Notes", [.. analysis.Notes.Select(note => ("note", note))]),
        ];
        if (analysis.Threshold is { } threshold)
        {
            sections.Add(
                (
                    "Reproduction number",
                    [
                        (
                            "R0",
                            threshold.R0 is { } r0
                                ? $"{DecimalText.Of(r0, 10)}, the spectral radius of FV⁻¹"
                                : "not defined"
                        ),
                        (
                            "in proportions",
                            threshold.R0InProportions is { } shares
                                ? $"{DecimalText.Of(shares, 10)}. Above 1 the share of the infected grows; R0, in counts, says whether their number does."
                                : ""
                        ),
                        .. analysis.OverTime.Select(frozen => ("frozen", Frozen(frozen))),
                        (
                            "ρ(MD⁻¹)",
                            threshold.SplitR0 is { } split
                                ? $"{DecimalText.Of(split, 10)}. {ThresholdSummary.Difference}"
                                : ""
                        ),
                        (
                            "new infections",
                            $"{string.Join("; ", threshold.NewInfections.Where(entry => entry.Rate != "0").Select(entry => $"{entry.State}: {entry.Rate}").DefaultIfEmpty("none"))} ({(threshold.IsInferred ? "inferred; 'new-infections' overrides it" : "as given")})"
                        ),
                        (
                            "elasticities",
                            string.Join(", ", threshold.Elasticities.Select(e => $"{e.Parameter} {Slope(e)}"))
                        ),
                    ]
                )
            );
            sections.Add(
                ("Conditions of van den Driessche and Watmough (2002)", [.. threshold.Conditions.Select(Checked)])
            );
        }

        sections.Add(("Disease-free equilibrium", analysis.DiseaseFree is null ? [] : Describe(analysis.DiseaseFree)));
        sections.Add(
            (
                "Endemic equilibria",
                analysis.Endemic is null
                    ? []
                    :
                    [
                        (
                            "found",
                            $"{analysis.Endemic.Count}{(analysis.HasBackwardBifurcation ? ", although R0 < 1: a backward bifurcation" : "")}"
                        ),
                        ("search", analysis.Search),
                    ]
            )
        );
        sections.AddRange((analysis.Endemic ?? []).Select((e, k) => ($"Endemic equilibrium {k + 1}", Describe(e))));
        sections.Add(
            (
                "Global stability: Theorem 2 of Almeida, Martins and Silva (2021)",
                analysis.Checklist.Count == 0
                    ? []
                    :
                    [
                        ("region", analysis.Region),
                        .. analysis.Checklist.Select(Checked),
                        ("caution", GlobalStabilityChecklist.Caveat),
                    ]
            )
        );
        return sections
            .Select(section => (section.Item1, Rows: section.Item2.Where(row => row.Item2.Length > 0).ToArray()))
            .Where(section => section.Rows.Length > 0);
    }

    public static IEnumerable<string> Lines(ModelAnalysis analysis) =>
        Sections(analysis)
            .SelectMany(section =>
                section.Rows.Select(row => $"  {row.Label, -15} {row.Text}").Prepend(section.Heading).Prepend("")
            )
            .Prepend(
                analysis.Study.Title.Length > 0 ? PlainText.OneLine(analysis.Study.Title) : analysis.Study.Top.File
            );

    public static string Json(ModelAnalysis analysis)
    {
        string[] states = analysis.Study.States;
        JsonObject? Equilibrium(EquilibriumSummary? e) =>
            e is null
                ? null
                : new()
                {
                    ["state"] = Map(states.Zip(e.State)),
                    ["residual"] = Number(e.Residual),
                    ["stability"] = Name(e.Stability),
                    ["critical_order"] = Number(e.CriticalOrder),
                    ["eigenvalues"] = List(e.Eigenvalues, value => Map([("re", value.Real), ("im", value.Imaginary)])),
                    ["coefficients"] = Numbers(e.Coefficients),
                    ["routh_hurwitz"] = e.RouthHurwitz is { } applied
                        ? new JsonObject { ["case"] = applied.Condition, ["stability"] = Name(applied.Stability) }
                        : null,
                };
        static JsonArray Conditions(IEnumerable<CheckedCondition> conditions) => List(conditions, c => new JsonObject
            {
                ["name"] = c.Name,
                ["verdict"] = c.Verdict.Name(),
                ["detail"] = c.Detail,
                ["witness"] = Of(c.Witness),
            });

        ThresholdSummary? threshold = analysis.Threshold;
        return Write(
            new JsonObject
            {
                ["format"] = 1,
                ["title"] = analysis.Study.Title,
                ["orders"] = Map(states.Zip(analysis.Orders)),
                ["r0"] = Number(threshold?.R0),
                ["r0_proportions"] = Number(threshold?.R0InProportions),
                ["r0_frozen"] = List(analysis.OverTime, frozen => new JsonObject
                {
                    ["when"] = frozen.When,
                    ["least"] = Number(frozen.Least),
                    ["greatest"] = Number(frozen.Greatest),
                }),
                ["r0_split"] = Number(threshold?.SplitR0),
                ["elasticities"] = Map(threshold?.Elasticities.Select(e => (e.Parameter, Known(e.Value))) ?? []),
                ["next_generation"] = threshold is null
                    ? null
                    : new JsonObject
                    {
                        ["new_infections"] = new JsonObject(
                            threshold.NewInfections.Select(entry =>
                                KeyValuePair.Create(entry.State, (JsonNode?)entry.Rate)
                            )
                        ),
                        ["inferred"] = threshold.IsInferred,
                        ["F"] = List(threshold.F, Numbers),
                        ["V"] = List(threshold.V, Numbers),
                        ["conditions"] = Conditions(threshold.Conditions),
                    },
                ["dfe"] = Equilibrium(analysis.DiseaseFree),
                ["endemic"] = analysis.Endemic is null ? null : List(analysis.Endemic, Equilibrium),
                ["backward_bifurcation"] = analysis.HasBackwardBifurcation,
                ["search"] = analysis.Search,
                ["global_stability"] = new JsonObject
                {
                    ["region"] = analysis.Region,
                    ["checklist"] = Conditions(analysis.Checklist),
                },
                ["notes"] = Texts(analysis.Notes),
                ["problems"] = Texts(analysis.Problems),
            }
        );
    }

    private static string Frozen(FrozenThreshold frozen) =>
        frozen.Least == frozen.Greatest
            ? $"R0 = {DecimalText.Of(frozen.Least, 10)} {frozen.When}"
            : $"R0 ranges from {DecimalText.Of(frozen.Least, 8)} to {DecimalText.Of(frozen.Greatest, 8)} {frozen.When}. {FrozenThresholds.Caveat}";

    private static double Known(double elasticity) => Math.Round(elasticity, Elasticity.Decimals) + 0.0;

    private static string Slope(Elasticity elasticity)
    {
        // Each value is rounded once: −0.04545454… by way of eight decimals would print as −0.0454546.
        static string Signed(double value) =>
            $"{(Known(value) > 0 ? "+" : "")}{DecimalText.Of(Math.Abs(value) < 0.01 ? Known(value) : value, 6)}";
        return double.IsNaN(elasticity.Value)
            ? $"none (a corner: {Signed(elasticity.Below)} as it falls, {Signed(elasticity.Above)} as it rises)"
            : Signed(elasticity.Value);
    }

    private static string Name(Stability.LocalStability stability) => stability.ToString().ToLowerInvariant();
}
