using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Verification.Gate;

/// <summary>A difference between a run and the baseline.</summary>
internal sealed record BaselineChange(string Id, string Description, bool IsRegression)
{
    /// <summary>An error may grow this many times, which covers another platform's rounding.</summary>
    public const double ErrorAllowance = 4;

    /// <summary>An observed order may fall this much. It is an estimate, and moves a little with rounding.</summary>
    public const double OrderAllowance = 0.05;

    /// <summary>Errors below this are a few roundings, and their ratio means nothing.</summary>
    private const double ErrorFloor = 1e-15;

    /// <param name="baseline">The recorded claims that this run was asked to cover.</param>
    /// <param name="run">The run.</param>
    public static List<BaselineChange> Between(IEnumerable<StoredClaim> baseline, RunResult run)
    {
        Dictionary<string, ClaimResult> unmatched = run.Results.ToDictionary(result => result.Info.Id);
        List<BaselineChange> changes = [];
        foreach (StoredClaim before in baseline.Where(claim => !run.Unfinished.Contains(claim.Id)))
        {
            if (unmatched.Remove(before.Id, out ClaimResult? after))
            {
                changes.AddRange(OfClaim(before, after));
            }
            else
            {
                changes.Add(new(before.Id, $"was {before.Verdict.Name()}, and has disappeared", IsRegression: true));
            }
        }

        foreach (ClaimResult added in unmatched.Values)
        {
            changes.Add(new(added.Info.Id, $"is new, and {added.Verdict.Name()}", IsRegression: false));
        }

        return changes;
    }

    private static IEnumerable<BaselineChange> OfClaim(StoredClaim before, ClaimResult after)
    {
        if (after.Verdict != before.Verdict)
        {
            string description = $"was {before.Verdict.Name()}, and is now {after.Verdict.Name()}";
            yield return new(before.Id, description, IsRegression: !HasImproved(before.Verdict, after));
        }

        if (before.Witness is { } witness && IsLeftUntried(witness, after))
        {
            string description = $"had the witness {witness}, which is now outside its ranges and was not tried";
            yield return new(before.Id, description, IsRegression: false);
        }

        foreach (Measurement old in before.Measurements)
        {
            Measurement? now = after.Measurements.FirstOrDefault(measurement => measurement.Name == old.Name);
            double value = now?.Value ?? double.NaN;
            if (!IsWithinAllowance(old, value))
            {
                yield return new(before.Id, Worsening(old, value), IsRegression: true);
            }
        }
    }

    /// <summary>
    /// A claim improves if it is as expected, and is now proved instead of sampled, or true instead of undecided or
    /// refuted. So editing 'expect' does not excuse a new refutation.
    /// </summary>
    private static bool HasImproved(Verdict before, ClaimResult after)
    {
        if (!after.IsExpected)
        {
            return false;
        }

        return before switch
        {
            Verdict.Holds => after.Verdict == Verdict.Proved,
            Verdict.Inconclusive or Verdict.Vacuous => after.Verdict is Verdict.Holds or Verdict.Proved,
            Verdict.Refuted => after.Verdict.Satisfies(Verdict.Holds),
            _ => false,
        };
    }

    private static bool IsLeftUntried(Case oldWitness, ClaimResult after) =>
        after.Witness is null && !after.Claim.Space.IsSingle && after.Claim.Space.Refit(oldWitness) is null;

    /// <summary>False for NaN, which stands for a measurement that is missing.</summary>
    private static bool IsWithinAllowance(Measurement old, double value) =>
        old.IsOrder ? value >= old.Value - OrderAllowance : value <= ErrorAllowance * Math.Max(old.Value, ErrorFloor);

    private static string Worsening(Measurement old, double value)
    {
        string now = double.IsNaN(value) ? "missing" : DecimalText.Of(value, 3);
        string allowance = old.IsOrder ? $"a fall of {OrderAllowance}" : $"{ErrorAllowance} times as much";
        return $"{old.Name} was {DecimalText.Of(old.Value, 3)}, and is now {now}; {allowance} is allowed";
    }
}
