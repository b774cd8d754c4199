using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Verification.Gate;

/// <summary>A difference between a run and the baseline.</summary>
internal sealed record BaselineChange(string Id, string Description, bool IsRegression)
{
    /// <summary>An error may grow this many times, which covers another platform's rounding.</summary>
    public const double ErrorAllowance = 4;

    public const double OrderAllowance = 0.05;

    /// <summary>Errors below this are a few roundings, and their ratio means nothing.</summary>
    private const double ErrorFloor = 1e-15;

    /// <param name="baseline">The recorded claims that this run was asked to cover.</param>
    /// <param name="run">The run.</param>
    public static List<BaselineChange> Between(IEnumerable<StoredClaim> baseline, RunResult run)
    {
        Dictionary<string, ClaimResult> now = run.Results.ToDictionary(result => result.Info.Id);
        List<BaselineChange> changes = [];
        foreach (StoredClaim before in baseline.Where(claim => !run.Unfinished.Contains(claim.Id)))
        {
            if (!now.Remove(before.Id, out ClaimResult? after))
            {
                changes.Add(new(before.Id, $"was {before.Verdict.Name()}, and has disappeared", IsRegression: true));
                continue;
            }

            // Better means proved instead of sampled, or decided as expected instead of undecided. Editing 'expect' does not excuse a new refutation.
            if (after.Verdict != before.Verdict)
            {
                bool improved =
                    after.IsExpected
                        && (before.Verdict, after.Verdict)
                            is
                                (Verdict.Holds, Verdict.Proved)
                                or
                                (Verdict.Inconclusive or Verdict.Vacuous, Verdict.Holds or Verdict.Proved)
                    || (
                        after.IsExpected && before.Verdict == Verdict.Refuted && after.Verdict.Satisfies(Verdict.Holds)
                    );
                changes.Add(
                    new(before.Id, $"was {before.Verdict.Name()}, and is now {after.Verdict.Name()}", !improved)
                );
            }

            if (
                before.Witness is { } witness
                && after.Witness is null
                && !after.Claim.Space.IsSingle
                && after.Claim.Space.Refit(witness) is null
            )
            {
                changes.Add(
                    new(
                        before.Id,
                        $"had the witness {witness}, which is now outside its ranges and was not tried",
                        IsRegression: false
                    )
                );
            }

            foreach (Measurement old in before.Measurements)
            {
                double value = after.Measurements.FirstOrDefault(measurement => measurement.Name == old.Name)?.Value
                    ?? double.NaN;
                if (
                    !(
                        old.IsOrder
                            ? value >= old.Value - OrderAllowance
                            : value <= ErrorAllowance * Math.Max(old.Value, ErrorFloor)
                    )
                )
                {
                    string allowance = old.IsOrder ? $"a fall of {OrderAllowance}" : $"{ErrorAllowance} times as much";
                    changes.Add(
                        new(
                            before.Id,
                            $"{old.Name} was {DecimalText.Of(old.Value, 3)}, and is now {(double.IsNaN(value) ? "missing" : DecimalText.Of(value, 3))}; {allowance} is allowed",
                            IsRegression: true
                        )
                    );
                }
            }
        }

        changes.AddRange(
            now.Values.Select(result => new BaselineChange(
                result.Info.Id,
                $"is new, and {result.Verdict.Name()}",
                IsRegression: false
            ))
        );
        return changes;
    }
}
