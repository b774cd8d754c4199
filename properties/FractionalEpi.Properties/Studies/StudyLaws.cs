using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Studies;

/// <summary>
/// Laws over random study files, which put the whole tool on trial: its reader, its conventions and its search.
/// </summary>
internal static class StudyLaws
{
    /// <summary>The seed of the random choices that a restatement makes.</summary>
    private static readonly Variable Variant = new("variant", 0, 9999) { IsWhole = true };

    /// <summary>
    /// Pairs of quantities that are equal but for the deaths, or but for the share by which the second is off.
    /// </summary>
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
            EqualityIsStronger,
        ];

    private static Law Unchanged(string name, string change, Func<StudyDraft, Random, StudyDraft> restate)
    {
        static StudyDraft Original(Case sample) => new RandomStudy(sample).Draft();
        StudyDraft Restated(Case sample) => restate(Original(sample), new Random((int)sample["variant"]));
        return new(
            name,
            $"{change} does not change a verdict.",
            "both files get the same verdict, with proved counted as holds"
        )
        {
            Tests = Subject.Verifier,
            Over = [.. RandomStudy.Model, .. RandomStudy.Claim, Variant],
            Cases = 60,
            Study = sample => $"{Restated(sample)}\n# Before it was restated:\n{AsComment(Original(sample))}",
            Check = lab =>
            {
                Verdict before = Coarse(VerdictOf(Original(lab.Case), lab));
                Verdict after = Coarse(VerdictOf(Restated(lab.Case), lab));
                string detail = $"the verdict was {before.Name()}, and is now {after.Name()}";
                return Evidence.Exactly(before == after) with { Detail = detail };
            },
        };
    }

    /// <summary>Whether a true claim is also proved depends on a budget, which a longer text can use up.</summary>
    private static Verdict Coarse(Verdict verdict) => verdict == Verdict.Proved ? Verdict.Holds : verdict;

    private static string AsComment(StudyDraft study) => "# " + study.ToString().ReplaceLineEndings("\n# ");

    private static Law EqualityIsStronger =>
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
                new("population", 0, Restatements.LargestPopulationExponent) { IsWhole = true },
                new("off", 3, 17) { IsWhole = true },
            ],
            Cases = 40,
            Study = sample => Compared(sample, "==").ToString(),
            Check = lab =>
            {
                bool Holds(string relation) => VerdictOf(Compared(lab.Case, relation), lab).Satisfies(Verdict.Holds);
                bool IsRefuted(string relation) => VerdictOf(Compared(lab.Case, relation), lab) == Verdict.Refuted;
                bool contradicts = Holds("==") && (IsRefuted(">=") || IsRefuted("<="));
                return Evidence.Exactly(!contradicts) with
                {
                    Detail = "the equality holds, and an inequality is refuted",
                };
            },
        };

    /// <summary>Makes a share so small that its effect on the total is easily taken for an error of rounding.</summary>
    private static Variable Tiny(Variable variable)
    {
        // One person in the largest population, and one in a hundred.
        const double Least = 1e-10;
        const double Greatest = 1e-2;
        return variable with
        {
            Low = Math.Min(variable.Low, Least),
            Generator = _ => Draw.LogUniform(Least, Greatest).Select(value => DecimalText.Round(value, digits: 1)),
        };
    }

    /// <summary>The case's pair under a relation, off by 10^−off, in a population of 10^population.</summary>
    private static StudyDraft Compared(Case sample, string relation)
    {
        var study = new RandomStudy(sample);
        string check = NearlyEqual[(int)sample["pair"]]
            .Replace("{total}", study.Total, StringComparison.Ordinal)
            .Replace("{relation}", relation, StringComparison.Ordinal)
            .Replace("{off}", $"1e-{sample["off"]}", StringComparison.Ordinal);
        return Restatements.WithPopulation(study.Draft(check), Math.Pow(10, sample["population"]));
    }

    private static Verdict VerdictOf(StudyDraft study, Lab lab) =>
        lab.Subject.Verifier(study.ToString(), lab.Cancellation);
}
