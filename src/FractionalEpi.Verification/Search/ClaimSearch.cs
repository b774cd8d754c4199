using System.Diagnostics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>Checks one claim: samples, aims, confirms, shrinks, and gives the verdict.</summary>
internal sealed class ClaimSearch
{
    /// <summary>Discards allowed for each case admitted, before the search aims at the hypotheses instead.</summary>
    private const int DrawsPerCase = 20;

    /// <summary>Confirmation is slow, so only so many suspects may fail it.</summary>
    private const int MaxUnconfirmed = 8;

    private const int MaxShrinkTries = 3000;

    private readonly CheckableClaim claim;
    private readonly Examiner examiner;
    private readonly Tally tally;
    private readonly HypothesisAim aim;
    private readonly IEnumerator<Case> stream;
    private readonly int wanted;
    private readonly List<(Observation Suspect, Observation Retrial)> unconfirmed = [];
    private MarginDescent? descent;
    private Witness? witness;
    private int specialCases;

    private ClaimSearch(CheckableClaim claim, RunSettings settings, CancellationToken cancellation)
    {
        this.claim = claim;
        (examiner, tally) = (new(claim, settings.Dropped, cancellation), new(claim.Space));
        aim = new(examiner, tally);
        stream = claim.Space.Stream(Seeds.For(settings.Seed, claim.Info.Id)).GetEnumerator();
        wanted = claim.Space.IsSingle ? 1 : settings.Cases ?? claim.DefaultCases;
        Budget = settings.AimBudget ?? claim.AimBudget(wanted);
    }

    private bool IsOver => witness is not null || unconfirmed.Count >= MaxUnconfirmed;

    private bool NeedsCases =>
        !IsOver
        && !tally.IsHopeless
        && tally.Cases < wanted
        && tally.Undecided < Math.Max(wanted, claim.Space.IsSingle ? 1 : 20);

    private int Budget { get; }

    /// <summary>The result of the search alone, before the checks of <see cref="ClaimCheck"/>.</summary>
    public static ClaimResult Run(CheckableClaim claim, RunSettings settings, CancellationToken cancellation = default)
    {
        var search = new ClaimSearch(claim, settings, cancellation);
        if (settings.Known.GetValueOrDefault(claim.Info.Id) is { } known && claim.Space.Refit(known) is { } adopted)
        {
            search.Test(adopted);
        }

        return search.Run();
    }

    private ClaimResult Run()
    {
        while (
            NeedsCases
            && tally.Discarded < (claim.Space.IsSingle ? 1 : Math.Max(wanted, 400) + ((long)DrawsPerCase * tally.Cases))
        )
        {
            Test(Draw());
        }

        bool thin = NeedsCases;
        if (claim.Space.Free.Length > 0)
        {
            AimAtHypotheses();
            descent = new(examiner, thin ? aim : null);
            AimAtMargin(descent);
            RoundClosestCall();
        }

        ProofAttempt? proof = witness is null && unconfirmed.Count == 0 && !claim.Space.IsSingle ? Prove() : null;
        if (
            !IsOver
            && !tally.IsHopeless
            && claim.HasSpecialCases
            && claim.Space.Free.Length > 0
            && proof?.Outcome is null or ProofOutcome.Open
        )
        {
            TrySpecialCases();
        }

        Witness? simplest = witness is null ? null : Shrink(witness),
            worst = witness is null ? null : Worsen(witness, simplest!);
        (Verdict verdict, string reason) = simplest is null
            ? VerdictWording.WithoutWitness(examiner, tally, unconfirmed, proof)
            : (Verdict.Refuted, VerdictWording.Refuted(simplest, claim.Info));
        return new(claim, verdict, reason)
        {
            Hypotheses = examiner.Hypotheses,
            Cases = tally.Cases,
            Discarded = tally.Discarded,
            Aimed = aim.Evaluations + (descent?.Evaluations ?? 0) + specialCases,
            Undecided = tally.UndecidedByReason,
            ClosestCall = tally.Closest is [var closest, ..] && simplest is null ? closest : null,
            Witness = simplest,
            Worst = worst,
            Proof = simplest is null ? proof : null,
            WitnessStudy = simplest is null ? null : claim.AsStudy(simplest.Case),
            Spread = tally.Histograms(),
            Horizon = verdict == Verdict.Holds ? tally.Horizon?.Time : null,
        };
    }

    private Case Draw() => stream.MoveNext() ? stream.Current : throw new UnreachableException();

    private void Test(Case sample) => tally.Count(Settle(examiner.Observe(sample)));

    /// <summary>Puts a failing case before the referee, and returns the case as it then stands.</summary>
    private Observation Settle(Observation observation)
    {
        if (!observation.Fails)
        {
            return observation;
        }

        Observation retrial = examiner.Observe(observation.Case, Rigor.Confirm);
        if (retrial.Fails)
        {
            witness = new(retrial.Case, retrial.Hypotheses, retrial.Conclusion!);
        }
        else if (claim.TestsNumerics || (retrial.Conclusion ?? retrial.Admission).Truth == Truth.Unknown)
        {
            unconfirmed.Add((observation, retrial));
        }

        return retrial;
    }

    /// <summary>The search comes first, so a proof never overrules a witness. What a proof leaves open goes back to the search.</summary>
    private ProofAttempt? Prove()
    {
        bool isUntested = tally.Cases == 0;
        ProofAttempt? proof = examiner.Prove(isUntested);
        Case template = Draw();
        Case[] suspects =
        [
            .. (proof?.Suspects ?? []).Select(point =>
                template with
                {
                    Values = [.. point.Zip(claim.Space.Variables, (x, range) => Math.Clamp(x, range.Low, range.High))],
                }
            ),
        ];
        foreach (
            Observation observation in suspects
                .TakeWhile(_ => !IsOver)
                .Select(suspect => examiner.Observe(suspect))
                .Where(observation => observation.Conclusion is not null)
        )
        {
            if (isUntested)
            {
                tally.Count(Settle(observation));
            }
            else
            {
                IsWitness(observation);
            }
        }

        if (suspects.Length > 0 && !IsOver && tally.Closest is [var closest, ..] && suspects.Contains(closest.Case))
        {
            descent?.Run(closest.Case, 0, Budget / 4, IsWitness);
        }

        return isUntested && tally.Cases > 0 ? null : proof;
    }

    private void AimAtHypotheses()
    {
        // Rounding leads many starts to one point, which is one case.
        HashSet<string> seen = [];
        for (int attempt = 0; NeedsCases && aim.Evaluations < Budget * (tally.Cases > 0 ? 10 : 3); attempt++)
        {
            if (
                aim.Admit(
                    attempt == 0 && tally.NearestMiss is { } nearest ? nearest.Case : Draw(),
                    logScale: attempt % 2 == 1
                )
                    is { } admitted
                && seen.Add(admitted.ToString())
            )
            {
                Test(admitted);
            }
        }
    }

    private void AimAtMargin(MarginDescent search)
    {
        // The margin of an identity that holds is rounding, which leads nowhere.
        Case[] starts =
        [
            .. unconfirmed
                .Select(entry => entry.Suspect)
                .Concat(tally.Closest)
                .Where(o => o.Conclusion!.Sides?.Relation != Relation.Equal)
                .Select(o => o.Case),
        ];
        int perStart = Math.Max(Budget / 6, Math.Min(Budget, 12 * claim.Space.Free.Length));
        for (int k = 0; starts.Length > 0 && witness is null && !tally.IsHopeless && search.Evaluations < Budget; k++)
        {
            // Close calls tend to crowd into one corner, so every third start is a fresh case.
            Case start = k % 3 == 2 ? Draw() : starts[k / 3 % starts.Length];
            search.Run(start, k, Math.Min(perStart, Budget - search.Evaluations), IsWitness);
        }

        var random = new Random(1);
        while (
            starts.Length > 0
            && claim.Space.Free.Length > 2
            && witness is null
            && !tally.IsHopeless
            && search.Evaluations < 2 * Budget
        )
        {
            search.Redraw(
                Draw,
                random,
                Math.Min(30 * claim.Space.Free.Length, (2 * Budget) - search.Evaluations),
                IsWitness
            );
        }
    }

    /// <summary>A strict inequality may fail only where its sides touch, as x(1 − x) &lt; 1/4 does at 0.5. A descent comes near such a point but never hits it.</summary>
    private void RoundClosestCall()
    {
        if (
            tally.Closest
            is [{ Conclusion.Sides.Relation: Relation.Less or Relation.Greater or Relation.NotEqual } closest, ..]
        )
        {
            for (int digits = 1; digits <= 6 && !IsOver; digits++)
            {
                if (
                    claim.Space.Adopt(
                        closest.Case with
                        {
                            Values = [.. closest.Case.Values.Select(value => DecimalText.Round(value, digits))],
                        }
                    ) is
                    { } rounded
                )
                {
                    IsWitness(examiner.Observe(rounded));
                }
            }
        }
    }

    private void TrySpecialCases()
    {
        // Enough for two edges of a claim about trajectories, whose budget is small.
        const int Fewest = 12;
        Observation? closestBefore = tally.Closest.Count > 0 ? tally.Closest[0] : null;
        foreach (SpecialCase special in examiner.SpecialCases(Anchors()))
        {
            Observation observation = examiner.Observe(special.Case);
            bool isOpen = observation.Conclusion?.Truth == Truth.Unknown || !special.IsExact;
            if (isOpen && tally.Touch is null && examiner.Touches(special) is { } comparison)
            {
                tally.Touch = (
                    special.Case with
                    {
                        Fractions = special.IsExact ? special.Case.Fractions : [],
                    },
                    comparison
                );
            }

            if (observation.Conclusion is null || !(special.IsExact || observation.Fails))
            {
                continue;
            }

            if (!special.IsExact)
            {
                observation = Shorten(observation);
            }
            else if (isOpen && special.Beside is not null)
            {
                tally.CountEdge(observation);
            }
            if (IsWitness(observation) || IsOver || ++specialCases >= Math.Max(Budget, Fewest))
            {
                break;
            }
        }

        if (
            !IsOver
            && tally.Closest is [var closest, ..]
            && closest != closestBefore
            && closest.Conclusion!.Sides?.Relation != Relation.Equal
        )
        {
            descent?.Run(closest.Case, 0, Budget / 6, IsWitness);
        }
    }

    /// <summary>A failing case near an irrational point, with the shortest fractions that still fail.</summary>
    private Observation Shorten(Observation failing)
    {
        for (int index = 0; index < failing.Case.Names.Length; index++)
        {
            Case sample = failing.Case;
            IEnumerable<Case> shorter = (sample.FractionAt(index)?.Convergents() ?? [])
                .Select(fraction => claim.Space.Adopt(sample.WithExactly(index, fraction)))
                .OfType<Case>();
            failing = shorter
                .Select(candidate => examiner.Observe(candidate))
                .FirstOrDefault(observation => observation.Fails, failing);
        }

        return failing;
    }

    /// <summary>Cases in round numbers, so that the special values beside them are simple fractions.</summary>
    private Case[] Anchors()
    {
        const int ClosestCalls = 2;
        const int Drawn = 4;
        IEnumerable<Case> known = tally.Examples.Concat(
            tally.Closest.Take(ClosestCalls).Select(observation => observation.Case)
        );
        Case[] cases =
        [
            .. tally.Examples.Count > 0 ? known : [.. known, .. Enumerable.Range(0, Drawn).Select(_ => Draw())],
        ];
        return [.. cases.Select(Rounded).DistinctBy(sample => sample.ToString())];
    }

    /// <summary>With as few digits as keep the case within the ranges and the hypotheses.</summary>
    private Case Rounded(Case sample)
    {
        const int FewestDigits = 2;
        const int MostDigits = 8;
        Case? To(int digits) =>
            claim.Space.Adopt(
                sample with
                {
                    Values =
                    [
                        .. sample.Values.Zip(claim.Space.Variables, (value, range) =>
                            value == range.Nominal ? value : DecimalText.Round(value, digits)
                        ),
                    ],
                }
            );

        IEnumerable<Case> roundings = Enumerable
            .Range(FewestDigits, MostDigits - FewestDigits + 1)
            .Select(To)
            .OfType<Case>();
        return tally.Examples.Count == 0
            ? roundings.FirstOrDefault(sample)
            : roundings.FirstOrDefault(rounded => examiner.Observe(rounded, conclude: false).Admission.IsMet, sample);
    }

    /// <summary>Aimed cases are not counted as samples, except the one that refutes.</summary>
    private bool IsWitness(Observation observation)
    {
        // After a suspect too slight to confirm, only a clearly worse one is worth the referee's time.
        bool tooSlight =
            observation.Fails
            && unconfirmed.Any(entry => observation.Conclusion!.Margin > 4 * entry.Suspect.Conclusion!.Margin);
        Observation settled = tooSlight || unconfirmed.Count >= 2 * MaxUnconfirmed ? observation : Settle(observation);
        if (witness is null)
        {
            tally.Note(settled);
        }
        else
        {
            tally.Count(settled);
        }

        return witness is not null;
    }

    /// <summary>Follows the FsCheck shrinker for as long as a case still fails clearly, then confirms the simplest that can be confirmed.</summary>
    private Witness Shrink(Witness found)
    {
        List<Case> path = [found.Case];
        int tries = claim.IsCheap ? 10 * MaxShrinkTries : MaxShrinkTries;
        bool FailsClearly(Case sample) =>
            examiner.Observe(sample).Conclusion is { Truth: Truth.False } conclusion
            && -conclusion.Margin >= 30 * conclusion.Error;
        while (
            claim.Space.Arbitrary.Shrinker(path[^1]).TakeWhile(_ => tries-- > 0).FirstOrDefault(FailsClearly)
                is { } simpler
        )
        {
            path.Add(simpler);
        }

        return path.Skip(1)
            .Reverse()
            .Take(MaxUnconfirmed)
            .Select(Confirm)
            .FirstOrDefault(confirmed => confirmed is not null)
            ?? found;
    }

    private Witness? Worsen(Witness found, Witness simplest)
    {
        Witness start = found.Conclusion.Margin < simplest.Conclusion.Margin ? found : simplest;
        (Case Case, double Margin) worst = (start.Case, start.Conclusion.Margin);
        descent?.Run(start.Case, 0, Budget / 4, observation =>
        {
            worst =
                observation.Fails && observation.Conclusion!.Margin < worst.Margin
                    ? (observation.Case, observation.Conclusion.Margin)
                    : worst;
            return false;
        });
        return worst.Margin < 1.01 * simplest.Conclusion.Margin ? Confirm(worst.Case) : null;
    }

    private Witness? Confirm(Case sample) =>
        examiner.Observe(sample, Rigor.Confirm) is { Fails: true } retrial
            ? new(sample, retrial.Hypotheses, retrial.Conclusion!)
            : null;
}
