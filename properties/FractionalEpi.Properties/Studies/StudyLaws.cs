using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Studies;

/// <summary>Laws over random study files, which put the whole tool on trial: its reader, its conventions and its search.</summary>
internal static class StudyLaws
{
    private static readonly Variable Variant = new("variant", 0, 9999) { IsWhole = true };

    /// <summary>Pairs of quantities that are equal but for the deaths, or but for the share by which the second is off.</summary>
    private static readonly string[] NearlyEqual =
    [
        "always({total} {relation} N0)",
        "at(50, {total}) {relation} N0",
        "always(N0 - ({total}) + I {relation} I*(1 + {off}))",
        "r0() {relation} formula*(1 + {off})",
        "dfe({total}) {relation} N0*(1 + {off})",
        "exp(log(formula)) {relation} formula*(1 + {off})",
        "at(5, I) {relation} at(5, I)*(1 + {off})",
    ];

    public static IEnumerable<Law> All =>
        [
            Unchanged("inlining", "Writing out a 'let' name", Restatements.Inline),
            Unchanged("wrapping", "Turning a 'let' name or a derivative into a function", Restatements.Wrap),
            Unchanged("renaming", "Renaming the states and the parameters", Restatements.Rename),
            Unchanged("reordering", "Reordering the equations and the keys", Restatements.Reorder),
            Unchanged("other-units", "Other units of population and of time", Restatements.ChangeUnits),
            Unchanged("running-total", "Adding a running total that no equation uses", Restatements.AddRunningTotal),
            new(
                "equality-is-stronger",
                "An equality never holds where one of its two inequalities is refuted.",
                "a == b does not hold if a ≥ b or a ≤ b is refuted"
            )
            {
                Tests = Subject.Verifier,
                Over =
                [
                    .. RandomStudy.Model.Select(variable =>
                        variable.Name is "seed" or "deaths" ? Tiny(variable) : variable
                    ),
                    new("pair", 0, NearlyEqual.Length - 1) { IsWhole = true },
                    new("population", 0, 10) { IsWhole = true },
                    new("off", 3, 17) { IsWhole = true },
                ],
                Cases = 40,
                Study = sample => Compared(sample, "==").ToString(),
                Check = lab =>
                {
                    Verdict Of(string relation) =>
                        lab.Subject.Verifier(Compared(lab.Case, relation).ToString(), lab.Cancellation);
                    bool contradicts =
                        Of("==").Satisfies(Verdict.Holds)
                        && (Of(">=") == Verdict.Refuted || Of("<=") == Verdict.Refuted);
                    return Evidence.Exactly(!contradicts) with
                    {
                        Detail = "the equality holds, and an inequality is refuted",
                    };
                },
            },
        ];

    /// <summary>Whether a true claim is also proved depends on a budget, which a longer text can use up.</summary>
    private static Verdict Coarse(Verdict verdict) => verdict == Verdict.Proved ? Verdict.Holds : verdict;

    private static Law Unchanged(string name, string change, Func<StudyDraft, Random, StudyDraft> restate)
    {
        StudyDraft Restated(Case sample) => restate(new RandomStudy(sample).Draft(), new((int)sample["variant"]));
        return new(
            name,
            $"{change} does not change a verdict.",
            "both files get the same verdict, with proved counted as holds"
        )
        {
            Tests = Subject.Verifier,
            Over = [.. RandomStudy.Model, .. RandomStudy.Claim, Variant],
            Cases = 60,
            Study = sample =>
                $"{Restated(sample)}\n# Before it was restated:\n# {new RandomStudy(sample).Draft().ToString().ReplaceLineEndings("\n# ")}",
            Check = lab =>
            {
                Verdict before = Coarse(
                    lab.Subject.Verifier(new RandomStudy(lab.Case).Draft().ToString(), lab.Cancellation)
                );
                Verdict after = Coarse(lab.Subject.Verifier(Restated(lab.Case).ToString(), lab.Cancellation));
                return Evidence.Exactly(before == after) with
                {
                    Detail = $"the verdict was {before.Name()}, and is now {after.Name()}",
                };
            },
        };
    }

    /// <summary>A few cases among billions, and a rare death among them.</summary>
    private static Variable Tiny(Variable variable) =>
        variable with
        {
            Low = Math.Min(variable.Low, 1e-10),
            Generator = _ => Draw.LogUniform(1e-10, 1e-2).Select(value => DecimalText.Round(value, 1)),
        };

    private static StudyDraft Compared(Case sample, string relation)
    {
        var study = new RandomStudy(sample);
        string check = NearlyEqual[(int)sample["pair"]]
            .Replace("{total}", study.Total, StringComparison.Ordinal)
            .Replace("{relation}", relation, StringComparison.Ordinal)
            .Replace("{off}", $"1e-{sample["off"]}", StringComparison.Ordinal);
        return Restatements.WithPopulation(study.Draft(check), Math.Pow(10, sample["population"]));
    }
}
