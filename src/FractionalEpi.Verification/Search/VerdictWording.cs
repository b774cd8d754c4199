using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>The verdict that an account of cases supports, with the counts, the consequence and the remedy in words.</summary>
internal static class VerdictWording
{
    public const string OurBug =
        "That is a bug in fracepi, and says nothing about the claim. Please report it with the study.";

    private const string SolveForOne = "Solve it for one name and set that under 'with'.";

    public static string Refuted(Witness witness, ClaimInfo claim) =>
        Sentence($"{At(witness.Case)}{Describe(witness.Conclusion)}")
        + (witness.Conclusion is { Sides: not null, Detail: [_, ..] detail } ? $" {Sentence(detail)}" : "")
        + $" {claim.Assumption}".TrimEnd();

    public static string Failure(Witness witness) =>
        $"{At(witness.Case)}{Describe(witness.Conclusion)}".TrimEnd('.') + ".";

    /// <summary>A comparison with its values, as in "R0 = 0.22, which is not ≥ 1".</summary>
    public static string Describe(Evidence evidence)
    {
        if (evidence.Sides is not var (left, relation, right))
        {
            return evidence.Detail.Length > 0 ? evidence.Detail
                : evidence.IsMet ? "the condition holds"
                : "the condition fails";
        }

        // Enough digits to show that the sides differ.
        int digits = (int)
            Math.Clamp(
                3 + Math.Log10(evidence.Sides.Scale / Math.Abs(left.Value - right.Value)) is var needed
                && double.IsFinite(needed)
                    ? needed
                    : 6,
                6,
                17
            );
        string Valued(Side side) =>
            DecimalText.IsNumeral(side.Label)
                ? side.Label
                : $"{side.Label} = {(double.IsFinite(side.Value) && (side.Value != 0 || side.Error < 1e-9) && left.Value != right.Value ? DecimalText.Of(side.Value, digits) : side.Text)}";
        string time = evidence.Time is { } t ? $" at t = {DecimalText.Of(t, 4)}" : "";
        return $"{Valued(left)}{time}, which is {(evidence.IsMet ? "" : "not ")}{(relation == Relation.Equal ? "equal to" : relation.Symbol())} {Valued(right)}";
    }

    public static (Verdict Verdict, string Reason) WithoutWitness(
        Examiner examiner,
        Tally tally,
        IReadOnlyList<(Observation Suspect, Observation Retrial)> unconfirmed,
        ProofAttempt? proof
    )
    {
        if (unconfirmed is [var (suspect, retrial), ..])
        {
            Evidence second = retrial.Conclusion ?? retrial.Admission;
            string outcome =
                second.Truth == Truth.Unknown
                    ? $"but {second.Reason}. {(examiner.Claim.Space.IsSingle ? "Restate" : "Narrow the ranges around this case, or restate")} the condition so that it fails more clearly"
                    : "but the referee finds no fault, so the working-precision result is wrong there. That is a fault in the implementation, not in the statement";
            return (
                Verdict.Inconclusive,
                Sentence($"{At(suspect.Case)}the claim seems to fail ({Describe(suspect.Conclusion!)}), {outcome}")
            );
        }

        if (proof is { Outcome: not ProofOutcome.Open })
        {
            return proof.Outcome == ProofOutcome.Proved
                ? (Verdict.Proved, $"Proved on all of the ranges by {proof.Description}.")
                : (
                    Verdict.Vacuous,
                    $"The hypotheses hold nowhere in the ranges, as proved by {proof.Description}, so the claim says nothing. Check the hypotheses, or widen the ranges."
                );
        }

        if (tally.Touch is var (point, comparison))
        {
            string sides = comparison.Sides is { } both ? $"{both.Left.Label} and {both.Right.Label}" : "the sides";
            return (
                Verdict.Inconclusive,
                $"At or within rounding of {point}, {sides} meet to all the digits tried, so the strict relation most likely fails there. "
                    + "No witness can show that exactly. Allow equality, or leave that point out with 'given'."
            );
        }

        if (tally.HasTooManyUndecided)
        {
            UndecidedCases main = tally.UndecidedByReason[0];
            string detail = main.Detail.Length > 0 ? $" {Sentence(main.Detail)}" : "";
            string where = tally.Judged.Total < tally.Cases + tally.Undecided ? " inside the ranges" : "";
            return (
                Verdict.Inconclusive,
                examiner.Claim.Space.IsSingle
                    ? $"Undecided, because {main.Reason}.{detail}"
                    : $"{tally.Judged.Undecided} of {tally.Judged.Total} cases{where} are undecided, more than the {Tally.UndecidedShare * 100}% allowed. Most often {main.Reason}, "
                        + $"as at {main.Example}.{detail} Exclude such cases with 'given' or narrower ranges."
            );
        }

        if (tally.Cases == 0)
        {
            return NoCase(examiner, tally);
        }

        if (tally.HasOnlySpecialCases)
        {
            return (
                Verdict.Inconclusive,
                $"A hypothesis is an equality that only {tally.Cases} special case{(tally.Cases == 1 ? "" : "s")} met exactly, too few to stand for the rest. {SolveForOne}"
            );
        }

        if (tally.SidesCross)
        {
            return (
                Verdict.Inconclusive,
                Sentence(
                    $"{At(tally.Closest[0].Case)}the sides all but meet, and elsewhere they lie in both orders. So they most likely cross, though at no decimal case. Claim < or > to get a witness"
                )
            );
        }

        string reach = tally.Horizon is { } horizon ? $" {UpTo(horizon.Time)}" : "";
        if (examiner.Claim.Space.IsSingle)
        {
            return (Verdict.Holds, Sentence($"The one case is true{reach}: {Describe(tally.Closest[0].Conclusion!)}"));
        }

        string unproved = proof is null ? "" : $" It is not proved: {proof.Description}.";
        return (
            Verdict.Holds,
            $"No counterexample in {tally.Cases} case{(tally.Cases == 1 ? "" : "s")}{reach}.{unproved}"
        );
    }

    /// <summary>"up to t = 1e9". A long number is cut and not rounded, so that it never says too much.</summary>
    public static string UpTo(double horizon)
    {
        const int Digits = 4;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(horizon)) + 1 - Digits);
        double shown = DecimalText.Digits(horizon) <= Digits ? horizon : Math.Floor(horizon / unit) * unit;
        return $"up to t = {DecimalText.Of(shown, Digits + 2)}";
    }

    private static (Verdict Verdict, string Reason) NoCase(Examiner examiner, Tally tally)
    {
        Observation miss = tally.NearestMiss!;
        string name = examiner.Hypotheses[miss.Hypotheses.Count - 1].Name,
            nearest = $"{At(miss.Case)}{Describe(miss.Admission)}";
        if (examiner.Claim.Space.IsSingle)
        {
            return (Verdict.Vacuous, $"The one case fails the hypothesis '{name}': {nearest}.");
        }

        return miss.Admission.JustMissesEquality
            ? (
                Verdict.Inconclusive,
                $"The hypothesis '{name}' is an equality that can be approached but that no decimal case meets exactly. {SolveForOne}"
            )
            : (
                Verdict.Vacuous,
                $"None of {tally.Discarded} cases met the hypotheses, nor did a search aimed at them, so the claim was never tested. The nearest miss is of '{name}': {nearest}. "
                    + "Check that the hypotheses can hold together, or widen the ranges."
            );
    }

    private static string At(Case sample) => sample.Entries().Any() ? $"with {sample}: " : "";

    private static string Sentence(string text) =>
        (
            text.StartsWith("with ", StringComparison.Ordinal) || text.StartsWith("the ", StringComparison.Ordinal)
                ? char.ToUpperInvariant(text[0]) + text[1..]
                : text
        ).TrimEnd('.') + ".";
}
