using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies;

/// <summary>
/// The other ways to read a claim about R0 or an equilibrium, where its study leaves the choice to the tool. Most are
/// made by adding to the study the very line that the user is then advised to add.
/// </summary>
internal sealed class Conventions(StudyClaim claim, Case witness, CancellationToken cancellation)
{
    /// <summary>Each reading may cost a whole search. The nearest to the tool's own come first.</summary>
    private const int MaxReadings = 200;

    private const int MaxStretches = 12;

    private readonly EpidemicModel model = claim.Bound.Epidemic!;
    private readonly bool usesR0 = claim.Bound.Conditions.Any(Provisos.UsesR0);

    public IEnumerable<OtherReading> Others()
    {
        Epidemic epidemic;
        Change[][] questions;
        try
        {
            epidemic = Open(claim).Epidemic;
            questions =
            [
                [.. OfDiseaseFree(epidemic)],
                [.. OfNewInfections()],
                [.. OfGrowth(epidemic), .. OfTime(epidemic)],
                [.. OfShares(epidemic)],
            ];
        }
        catch (UndecidedException)
        {
            // The witness fails for a reason that needs no equilibrium.
            yield break;
        }

        IEnumerable<Change[]> combinations =
        [
            [],
        ];
        foreach (Change[] answers in questions)
        {
            combinations =
            [
                .. combinations,
                .. combinations.SelectMany(_ => answers, (chosen, answer) => chosen.Append(answer).ToArray()),
            ];
        }

        foreach (Change[] changes in combinations.Skip(1).OrderBy(changes => changes.Length).Take(MaxReadings))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Apply(changes) is { } other && IsAdmissible(other))
            {
                yield return new(
                    other,
                    string.Join(" and ", changes.Select(c => c.Convention)),
                    string.Join(" and ", changes.Select(c => c.Advice))
                );
            }
        }
    }

    private static string Line(string key, IEnumerable<Definition> entries)
    {
        static string Quoted(string value) => value.Contains(',', StringComparison.Ordinal) ? $"\"{value}\"" : value;
        return $"add the line  {key}: {{{string.Join(", ", entries.Select(entry => $"{entry.Name}: {Quoted(entry.Body.Value)}"))}}}";
    }

    private StudyTrial Open(StudyClaim reading) => new(reading.Bound, witness, Rigor.Search, cancellation);

    private Definition Entry(int state, string value)
    {
        string name = model.Model.States[state];
        return new(name, SourceText.Argument("another reading", name), SourceText.Argument("another reading", value));
    }

    private StudyClaim? Apply(Change[] changes)
    {
        StudyText study = changes.Aggregate(claim.Study, (changed, change) => change.OfStudy(changed));
        StudyClaim? bound = new ClaimBinder(
            study,
            changes.Aggregate(claim.Text, (changed, change) => change.OfText(changed))
        ).Bind("other");
        return bound is null
            ? null
            : claim.With(changes.Aggregate(bound.Bound, (changed, change) => change.OfClaim(changed)));
    }

    /// <summary>Its disease-free state must be one, and its F and V must meet the conditions for an R0.</summary>
    private bool IsAdmissible(StudyClaim reading)
    {
        try
        {
            Epidemic epidemic = Open(reading).Epidemic;
            bool needsRest = epidemic.Growth is null && reading.Bound.Conditions.Any(Provisos.IsAboutRest);
            if ((needsRest ? epidemic.DiseaseFree : epidemic.ThresholdState).State.Any(value => value < 0))
            {
                return false;
            }

            return !usesR0
                || epidemic.NextGeneration<Float64>() is { IsTransmissionNonNegative: true, DoesInfectionEnd: true };
        }
        catch (UndecidedException)
        {
            return false;
        }
    }

    private IEnumerable<Change> OfDiseaseFree(Epidemic epidemic)
    {
        if (claim.Study.DiseaseFree.Count > 0 || epidemic.Growth is not null)
        {
            return [];
        }

        return new DiseaseFreeChoices(epidemic)
            .All()
            .Where(choice => choice.Count > 0)
            .Select(choice =>
                choice.OrderBy(entry => entry.Key).Select(entry => Entry(entry.Key, entry.Value)).ToArray()
            )
            .Select(entries => new Change("disease-free state", Line("disease-free", entries))
            {
                OfStudy = study => study with { DiseaseFree = entries },
            })
            .DistinctBy(change => change.Advice);
    }

    private IEnumerable<Change> OfNewInfections()
    {
        foreach (HashSet<InfectedInflow> choice in model.IsInferred && usesR0 ? model.Rule.Others() : [])
        {
            Definition[] entries =
            [
                .. model
                    .Infected.Zip(model.Rule.Rates(choice))
                    .Where(entry => !entry.Second.IsZero)
                    .Select(entry => Entry(entry.First, ExpressionText.Of(entry.Second))),
            ];
            yield return new("choice of new infections", Line("new-infections", entries))
            {
                OfStudy = study => study with { NewInfections = entries },
            };
        }
    }

    private IEnumerable<Change> OfGrowth(Epidemic epidemic)
    {
        if (usesR0 && epidemic.Growth is not null)
        {
            yield return new(
                "threshold, that for the share of the infected and not their number",
                "write the equations in proportions"
            )
            {
                OfClaim = bound => bound with { IsInProportions = true },
            };
        }
    }

    /// <summary>Equations for shares also have solutions with shares above 1, which no author counts.</summary>
    private IEnumerable<Change> OfShares(Epidemic epidemic)
    {
        const double Rounding = 1e-9;
        bool counts = claim
            .Bound.Conditions.SelectMany(condition => condition.Queries)
            .Any(query => query.Name == Functions.EndemicCount);
        foreach (int[] members in counts && claim.Text.EndemicWhere is null ? model.Network.Populations : [])
        {
            int[] shares = [.. members.Except(model.RunningTotals)];
            bool IsTooMany(double[] state) => shares.Sum(i => state[i]) > 1 + Rounding;
            if (
                !IsTooMany(epidemic.Case.Initial)
                && !IsTooMany(epidemic.DiseaseFree.State)
                && epidemic.AllEndemic.Any(e => IsTooMany(e.State))
            )
            {
                string bound = $"{string.Join(" + ", shares.Select(i => model.Model.States[i]))} <= 1";
                yield return new(
                    "region, in which the states are shares",
                    $"give the claim the line  endemic-where: {bound}"
                )
                {
                    OfText = text => text with { EndemicWhere = SourceText.Argument("another reading", bound) },
                };
            }
        }
    }

    private IEnumerable<Change> OfTime(Epidemic epidemic)
    {
        if (
            model.Stated.IsAutonomous
            || witness.Names.Contains("t")
            || !claim.Bound.Conditions.SelectMany(FrozenTime.Outside).Any()
        )
        {
            yield break;
        }

        double[] times = model.Stated.TimeDependence.Stretches(epidemic.Moving.Variables);
        foreach ((int stretch, double time) in times.Index().Take(MaxStretches))
        {
            yield return new(
                "time at which the rates are taken",
                $"give that time, as in at({DecimalText.Of(time, 6)}, r0())"
            )
            {
                OfClaim = bound => bound with { FrozenTime = new(stretch) },
            };
        }
    }

    /// <summary>Another answer to one open question.</summary>
    private sealed record Change(string Convention, string Advice)
    {
        public Func<StudyText, StudyText> OfStudy { get; init; } = study => study;

        public Func<ClaimText, ClaimText> OfText { get; init; } = text => text;

        public Func<BoundClaim, BoundClaim> OfClaim { get; init; } = bound => bound;
    }
}
