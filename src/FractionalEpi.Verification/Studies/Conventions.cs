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

    /// <summary>
    /// Stretches between switches whose rates are tried, so that a long schedule leaves room for others.
    /// </summary>
    private const int MaxStretches = 12;

    /// <summary>Stands in for the file name of a line that a reading adds.</summary>
    private const string Source = "another reading";

    private readonly EpidemicModel model = claim.Bound.Epidemic!;
    private readonly bool usesR0 = claim.Bound.Conditions.Any(Provisos.UsesR0);

    public IEnumerable<OtherReading> Others()
    {
        IEnumerable<Change[]> readings = Combinations(OpenQuestions()).Where(changes => changes.Length > 0);
        foreach (Change[] changes in readings.OrderBy(changes => changes.Length).Take(MaxReadings))
        {
            cancellation.ThrowIfCancellationRequested();
            StudyClaim? other = Apply(changes);
            if (other is not null && IsAdmissible(other))
            {
                string convention = string.Join(" and ", changes.Select(change => change.Convention));
                string advice = string.Join(" and ", changes.Select(change => change.Advice));
                yield return new(other, convention, advice);
            }
        }
    }

    /// <summary>Every way to take at most one answer to each question.</summary>
    private static List<Change[]> Combinations(Change[][] questions)
    {
        Change[] none = [];
        List<Change[]> combinations = [none];
        foreach (Change[] answers in questions)
        {
            Change[][] soFar = [.. combinations];
            foreach (Change[] chosen in soFar)
            {
                foreach (Change answer in answers)
                {
                    combinations.Add([.. chosen, answer]);
                }
            }
        }

        return combinations;
    }

    /// <summary>The advice to add a key with these entries to the study.</summary>
    private static string Line(string key, IEnumerable<Definition> entries)
    {
        static string Quoted(string value) => value.Contains(',', StringComparison.Ordinal) ? $"\"{value}\"" : value;

        string mapping = string.Join(", ", entries.Select(entry => $"{entry.Name}: {Quoted(entry.Body.Value)}"));
        return $"add the line  {key}: {{{mapping}}}";
    }

    /// <summary>For each question that the study leaves open, the answers other than the tool's own.</summary>
    private Change[][] OpenQuestions()
    {
        try
        {
            Epidemic epidemic = Open(claim).Epidemic;
            return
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
            return [];
        }
    }

    private StudyTrial Open(StudyClaim reading) => new(reading.Bound, witness, Rigor.Search, cancellation);

    private Definition Entry(int state, string value)
    {
        string name = model.Model.States[state];
        return new(name, SourceText.Argument(Source, name), SourceText.Argument(Source, value));
    }

    /// <summary>The claim as changed; null if it no longer binds.</summary>
    private StudyClaim? Apply(Change[] changes)
    {
        StudyText study = claim.Study;
        ClaimText text = claim.Text;
        foreach (Change change in changes)
        {
            study = change.OfStudy(study);
            text = change.OfText(text);
        }

        StudyClaim? rebound = new ClaimBinder(study, text).Bind("other");
        if (rebound is null)
        {
            return null;
        }

        BoundClaim bound = rebound.Bound;
        foreach (Change change in changes)
        {
            bound = change.OfClaim(bound);
        }

        return claim.With(bound);
    }

    /// <summary>Its disease-free state must be one, and its F and V must meet the conditions for an R0.</summary>
    private bool IsAdmissible(StudyClaim reading)
    {
        try
        {
            Epidemic epidemic = Open(reading).Epidemic;
            bool needsRest = epidemic.Growth is null && reading.Bound.Conditions.Any(Provisos.IsAboutRest);
            double[] diseaseFree = needsRest ? epidemic.DiseaseFree.State : epidemic.ThresholdState.State;
            if (diseaseFree.Any(value => value < 0))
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
            .Select(ToDiseaseFree)
            .DistinctBy(change => change.Advice);
    }

    private Change ToDiseaseFree(Dictionary<int, string> choice)
    {
        Definition[] entries = [.. choice.OrderBy(entry => entry.Key).Select(entry => Entry(entry.Key, entry.Value))];
        return new("disease-free state", Line("disease-free", entries))
        {
            OfStudy = study => study with { DiseaseFree = entries },
        };
    }

    private IEnumerable<Change> OfNewInfections()
    {
        if (!model.IsInferred || !usesR0)
        {
            yield break;
        }

        foreach (HashSet<InfectedInflow> choice in model.Rule.Others())
        {
            List<Definition> entries = [];
            foreach ((int state, Expression rate) in model.Infected.Zip(model.Rule.Rates(choice)))
            {
                if (!rate.IsZero)
                {
                    entries.Add(Entry(state, ExpressionText.Of(rate)));
                }
            }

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
        bool countsEquilibria = claim
            .Bound.Conditions.SelectMany(condition => condition.Queries)
            .Any(query => query.Name == Functions.EndemicCount);
        if (!countsEquilibria || claim.Text.EndemicWhere is not null)
        {
            yield break;
        }

        foreach (int[] members in model.Network.Populations)
        {
            int[] shares = [.. members.Except(model.RunningTotals)];
            if (OnlyEndemicExceedsOne(epidemic, shares))
            {
                string limit = $"{string.Join(" + ", shares.Select(i => model.Model.States[i]))} <= 1";
                yield return new(
                    "region, in which the states are shares",
                    $"give the claim the line  endemic-where: {limit}"
                )
                {
                    OfText = text => text with { EndemicWhere = SourceText.Argument(Source, limit) },
                };
            }
        }
    }

    /// <summary>Whether the sum exceeds 1 at an endemic equilibrium, but not at the start or without disease.</summary>
    private static bool OnlyEndemicExceedsOne(Epidemic epidemic, int[] shares)
    {
        // A sum of exactly 1 may come out this much larger at a computed equilibrium.
        const double Rounding = 1e-9;

        bool ExceedsOne(double[] state) => shares.Sum(i => state[i]) > 1 + Rounding;
        return !ExceedsOne(epidemic.Case.Initial)
            && !ExceedsOne(epidemic.DiseaseFree.State)
            && epidemic.AllEndemic.Any(equilibrium => ExceedsOne(equilibrium.State));
    }

    private IEnumerable<Change> OfTime(Epidemic epidemic)
    {
        bool isTimeOpen =
            !model.Stated.IsAutonomous
            && !witness.Names.Contains("t")
            && claim.Bound.Conditions.SelectMany(FrozenTime.Outside).Any();
        if (!isTimeOpen)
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
