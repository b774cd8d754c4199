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

    /// <summary>Discards allowed before any case is admitted, however few cases are wanted.</summary>
    private const int MinDiscardLimit = 400;

    /// <summary>Undecided cases allowed, however few cases are wanted.</summary>
    private const int MinUndecidedLimit = 20;

    /// <summary>Confirmation is slow, so the search is over once this many suspects have failed it.</summary>
    private const int MaxUnconfirmed = 8;

    /// <summary>
    /// The descent on the margin goes on past that, but confirms nothing after this many have failed.
    /// </summary>
    private const int MaxUnconfirmedInDescent = 2 * MaxUnconfirmed;

    /// <summary>
    /// After a violation too slight to confirm, only one this many times as large is put to the referee.
    /// </summary>
    private const double ClearlyWorseFactor = 4;

    /// <summary>Budgets to spend on reaching hypotheses that some case has met.</summary>
    private const int BudgetsForReachableHypotheses = 10;

    /// <summary>Budgets to spend on hypotheses that no case has met. They are fewer, since perhaps none can.</summary>
    private const int BudgetsForUnmetHypotheses = 3;

    /// <summary>The descents on the margin share one budget, and each gets one of this many parts.</summary>
    private const int DescentsPerBudget = 6;

    /// <summary>
    /// A simplex has a vertex for each variable, so a descent needs evaluations in proportion to move.
    /// </summary>
    private const int MinDescentEvaluationsPerVariable = 12;

    /// <summary>
    /// Close calls tend to crowd into one corner, so one descent in this many starts at a fresh case.
    /// </summary>
    private const int FreshStartPeriod = 3;

    /// <summary>Evaluations for each variable in one round of redrawing, before the next round starts afresh.</summary>
    private const int RedrawsPerVariable = 30;

    /// <summary>The closest call is tried again rounded to 1, 2, … significant digits, up to this many.</summary>
    private const int MaxRoundedDigits = 6;

    /// <summary>
    /// Special cases allowed: enough for two edges of a claim about trajectories, whose budget is small.
    /// </summary>
    private const int MinSpecialCaseLimit = 12;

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
        examiner = new(claim, settings.Dropped, cancellation);
        tally = new(claim.Space);
        aim = new(examiner, tally);
        stream = claim.Space.Stream(Seeds.For(settings.Seed, claim.Info.Id)).GetEnumerator();
        wanted = claim.Space.IsSingle ? 1 : (settings.Cases ?? claim.DefaultCases);
        Budget = settings.AimBudget ?? claim.AimBudget(wanted);
    }

    /// <summary>Evaluations for one stage of the aimed search.</summary>
    private int Budget { get; }

    /// <summary>Evaluations for one further descent, from a suspect of the prover or from a witness.</summary>
    private int FollowUpBudget => Budget / 4;

    private int UndecidedLimit => Math.Max(wanted, claim.Space.IsSingle ? 1 : MinUndecidedLimit);

    private long DiscardLimit =>
        claim.Space.IsSingle ? 1 : Math.Max(wanted, MinDiscardLimit) + ((long)DrawsPerCase * tally.Cases);

    private int HypothesisBudget =>
        Budget * (tally.Cases > 0 ? BudgetsForReachableHypotheses : BudgetsForUnmetHypotheses);

    private bool IsOver => witness is not null || unconfirmed.Count >= MaxUnconfirmed;

    private bool NeedsCases => !IsOver && !tally.IsHopeless && tally.Cases < wanted && tally.Undecided < UndecidedLimit;

    private bool IsWorthDescending => witness is null && !tally.IsHopeless;

    /// <summary>The result of the search alone, before the checks of <see cref="ClaimCheck"/>.</summary>
    public static ClaimResult Run(CheckableClaim claim, RunSettings settings, CancellationToken cancellation = default)
    {
        var search = new ClaimSearch(claim, settings, cancellation);
        Case? known = settings.Known.GetValueOrDefault(claim.Info.Id);
        if (known is not null && claim.Space.Refit(known) is { } refitted)
        {
            search.Test(refitted);
        }

        return search.Run();
    }

    private ClaimResult Run()
    {
        while (NeedsCases && tally.Discarded < DiscardLimit)
        {
            Test(Draw());
        }

        bool hypothesesAreThin = NeedsCases;
        bool hasFreeVariables = claim.Space.Free.Length > 0;
        if (hasFreeVariables)
        {
            AimAtHypotheses();
            descent = new(examiner, hypothesesAreThin ? aim : null);
            AimAtMargin(descent);
            RoundClosestCall();
        }

        // The search comes first, so a proof never overrules a witness.
        ProofAttempt? proof = null;
        if (witness is null && unconfirmed.Count == 0 && !claim.Space.IsSingle)
        {
            proof = Prove();
        }

        bool isUnproved = proof is null || proof.Outcome == ProofOutcome.Open;
        if (!IsOver && !tally.IsHopeless && claim.HasSpecialCases && hasFreeVariables && isUnproved)
        {
            TrySpecialCases();
        }

        return witness is null ? ResultWithoutWitness(proof) : Refutation(witness);
    }

    private ClaimResult ResultWithoutWitness(ProofAttempt? proof)
    {
        (Verdict verdict, string reason) = VerdictWording.WithoutWitness(examiner, tally, unconfirmed, proof);
        return ResultWithCounts(verdict, reason) with
        {
            ClosestCall = tally.ClosestCall,
            Proof = proof,
            Horizon = verdict == Verdict.Holds ? tally.Horizon?.Time : null,
        };
    }

    private ClaimResult Refutation(Witness found)
    {
        var refinement = new WitnessRefinement(examiner);
        Witness simplest = refinement.Shrink(found);
        Witness? worst = refinement.Worsen(found, simplest, descent, FollowUpBudget);
        return ResultWithCounts(Verdict.Refuted, VerdictWording.Refuted(simplest, claim.Info)) with
        {
            Witness = simplest,
            Worst = worst,
            WitnessStudy = claim.AsStudy(simplest.Case),
        };
    }

    private ClaimResult ResultWithCounts(Verdict verdict, string reason) =>
        new(claim, verdict, reason)
        {
            Hypotheses = examiner.Hypotheses,
            Cases = tally.Cases,
            Discarded = tally.Discarded,
            Aimed = aim.Evaluations + (descent?.Evaluations ?? 0) + specialCases,
            Undecided = tally.UndecidedByReason,
            Spread = tally.Histograms(),
        };

    private Case Draw()
    {
        if (!stream.MoveNext())
        {
            throw new UnreachableException();
        }

        return stream.Current;
    }

    private void Test(Case sample) => tally.Count(Settle(examiner.Observe(sample)));

    /// <summary>
    /// Settles a case of the aimed search. Those are not counted as samples, except the one that refutes.
    /// </summary>
    /// <returns>Whether there is now a witness.</returns>
    private bool TestAimed(Observation observation)
    {
        // The margins of failing cases are negative, so the greater one is the slighter violation.
        bool isTooSlight =
            observation.Fails
            && unconfirmed.Any(entry =>
                observation.Conclusion!.Margin > ClearlyWorseFactor * entry.Suspect.Conclusion!.Margin
            );
        bool skipsReferee = isTooSlight || unconfirmed.Count >= MaxUnconfirmedInDescent;
        Observation settled = skipsReferee ? observation : Settle(observation);
        if (witness is null)
        {
            tally.Note(settled);
            return false;
        }

        tally.Count(settled);
        return true;
    }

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
        else if (claim.TestsNumerics || retrial.Decisive.Truth == Truth.Unknown)
        {
            unconfirmed.Add((observation, retrial));
        }

        return retrial;
    }

    private void AimAtHypotheses()
    {
        // Rounding leads many starts to one point, which is one case.
        HashSet<string> seen = [];
        for (int attempt = 0; NeedsCases && aim.Evaluations < HypothesisBudget; attempt++)
        {
            Case start = attempt == 0 && tally.NearestMiss is not null ? tally.NearestMiss.Case : Draw();
            Case? admitted = aim.Admit(start, logScale: attempt % 2 == 1);
            if (admitted is not null && seen.Add(admitted.ToString()))
            {
                Test(admitted);
            }
        }
    }

    private void AimAtMargin(MarginDescent search)
    {
        IEnumerable<Observation> leads = unconfirmed.Select(entry => entry.Suspect).Concat(tally.Closest);
        Case[] starts = [.. leads.Where(HasMarginToFollow).Select(lead => lead.Case)];
        if (starts.Length == 0)
        {
            return;
        }

        DescendFrom(starts, search);
        if (claim.Space.Free.Length > MarginDescent.RedrawnAtOnce)
        {
            Redraw(search);
        }
    }

    /// <summary>The margin of an identity that holds is rounding, which leads nowhere.</summary>
    private static bool HasMarginToFollow(Observation observation) =>
        observation.Conclusion!.Sides?.Relation != Relation.Equal;

    private void DescendFrom(Case[] starts, MarginDescent search)
    {
        int leastPerStart = Math.Min(Budget, MinDescentEvaluationsPerVariable * claim.Space.Free.Length);
        int perStart = Math.Max(Budget / DescentsPerBudget, leastPerStart);
        for (int attempt = 0; IsWorthDescending && search.Evaluations < Budget; attempt++)
        {
            bool isFresh = attempt % FreshStartPeriod == FreshStartPeriod - 1;
            Case start = isFresh ? Draw() : starts[attempt / FreshStartPeriod % starts.Length];
            search.Run(start, variant: attempt, Math.Min(perStart, Budget - search.Evaluations), TestAimed);
        }
    }

    private void Redraw(MarginDescent search)
    {
        // The count goes on from the descents, which had the first budget.
        int limit = 2 * Budget;
        int perRound = RedrawsPerVariable * claim.Space.Free.Length;
        var random = new Random(1);
        while (IsWorthDescending && search.Evaluations < limit)
        {
            search.Redraw(Draw, random, Math.Min(perRound, limit - search.Evaluations), TestAimed);
        }
    }

    /// <summary>
    /// A strict inequality may fail only where its sides touch, as x(1 − x) &lt; 1/4 does at 0.5. A descent comes near
    /// such a point but never hits it.
    /// </summary>
    private void RoundClosestCall()
    {
        Observation? closest = tally.ClosestCall;
        if (closest?.Conclusion?.Sides is not { } sides || !sides.Relation.IsStrict())
        {
            return;
        }

        for (int digits = 1; digits <= MaxRoundedDigits && !IsOver; digits++)
        {
            IEnumerable<double> values = closest.Case.Values.Select(value => DecimalText.Round(value, digits));
            Case? rounded = claim.Space.Adopt(closest.Case with { Values = [.. values] });
            if (rounded is not null)
            {
                TestAimed(examiner.Observe(rounded));
            }
        }
    }

    /// <summary>Tries a proof, and searches the parts of the ranges that it leaves open.</summary>
    private ProofAttempt? Prove()
    {
        bool isUntested = tally.Cases == 0;
        ProofAttempt? proof = examiner.Prove(isUntested);
        Case template = Draw();
        Case[] suspects = [.. (proof?.Suspects ?? []).Select(point => WithinRanges(template, point))];
        TestSuspects(suspects, countAsSamples: isUntested);

        Observation? closest = tally.ClosestCall;
        if (!IsOver && closest is not null && suspects.Contains(closest.Case))
        {
            descent?.Run(closest.Case, variant: 0, FollowUpBudget, TestAimed);
        }

        // The attempt was to show that no case meets the hypotheses. It is moot once a suspect does.
        bool isMoot = isUntested && tally.Cases > 0;
        return isMoot ? null : proof;
    }

    private Case WithinRanges(Case template, double[] point) =>
        template with
        {
            Values = [.. point.Zip(claim.Space.Variables, (x, range) => Math.Clamp(x, range.Low, range.High))],
        };

    private void TestSuspects(Case[] suspects, bool countAsSamples)
    {
        foreach (Case suspect in suspects)
        {
            if (IsOver)
            {
                return;
            }

            Observation observation = examiner.Observe(suspect);
            if (observation.Conclusion is null)
            {
                continue;
            }

            if (countAsSamples)
            {
                tally.Count(Settle(observation));
            }
            else
            {
                TestAimed(observation);
            }
        }
    }

    private void TrySpecialCases()
    {
        Observation? closestBefore = tally.ClosestCall;
        Case[] anchors = new SpecialCaseAnchors(examiner, tally).Choose(Draw);
        foreach (SpecialCase special in examiner.SpecialCases(anchors))
        {
            Observation? observation = ObserveSpecial(special);
            if (observation is null)
            {
                continue;
            }

            TestAimed(observation);
            if (IsOver)
            {
                break;
            }

            specialCases++;
            if (specialCases >= Math.Max(Budget, MinSpecialCaseLimit))
            {
                break;
            }
        }

        Observation? closest = tally.ClosestCall;
        if (!IsOver && closest is not null && closest != closestBefore && HasMarginToFollow(closest))
        {
            descent?.Run(closest.Case, variant: 0, Budget / DescentsPerBudget, TestAimed);
        }
    }

    /// <summary>
    /// What a special case shows. Null if it is outside the hypotheses, or is only near its point and does not fail.
    /// </summary>
    private Observation? ObserveSpecial(SpecialCase special)
    {
        Observation observation = examiner.Observe(special.Case);
        bool isUndecided = observation.Conclusion?.Truth == Truth.Unknown;
        if (isUndecided || !special.IsExact)
        {
            NoteTouch(special);
        }

        if (observation.Conclusion is null)
        {
            return null;
        }

        if (!special.IsExact)
        {
            return observation.Fails ? Shorten(observation) : null;
        }

        if (isUndecided && special.Beside is not null)
        {
            tally.CountEdge(observation);
        }

        return observation;
    }

    /// <summary>Records the first special case at which the sides of a strict comparison meet.</summary>
    private void NoteTouch(SpecialCase special)
    {
        if (tally.Touch is null && examiner.Touches(special) is { } comparison)
        {
            // The long fraction that stands in for an irrational point is not worth showing.
            Case shown = special.IsExact ? special.Case : special.Case with { Fractions = [] };
            tally.Touch = (shown, comparison);
        }
    }

    /// <summary>A failing case near an irrational point, with the shortest fractions that still fail.</summary>
    private Observation Shorten(Observation failing)
    {
        for (int index = 0; index < failing.Case.Names.Length; index++)
        {
            failing = ShortenAt(index, failing);
        }

        return failing;
    }

    private Observation ShortenAt(int index, Observation failing)
    {
        foreach (Rational fraction in failing.Case.FractionAt(index)?.Convergents() ?? [])
        {
            Case? shorter = claim.Space.Adopt(failing.Case.WithExactly(index, fraction));
            if (shorter is null)
            {
                continue;
            }

            Observation observation = examiner.Observe(shorter);
            if (observation.Fails)
            {
                return observation;
            }
        }

        return failing;
    }
}
