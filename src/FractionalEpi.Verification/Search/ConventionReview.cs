using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>
/// A convention that the tool chose must not refute an author who meant another. A refutation has to
/// stand under them all.
/// </summary>
internal static class ConventionReview
{
    public static ClaimResult Review(ClaimResult result, RunSettings settings, CancellationToken cancellation)
    {
        if (result.Witness is not { } witness)
        {
            return result;
        }

        string? unsettled = null;
        foreach (OtherReading reading in result.Claim.OtherReadings(witness.Case, cancellation))
        {
            if (new Examiner(reading.Claim, settings.Dropped, cancellation).Observe(witness.Case).Fails)
            {
                continue;
            }

            // The claim may still fail at another case.
            Verdict verdict = ClaimSearch.Run(reading.Claim, settings, cancellation).Verdict;
            if (verdict.Satisfies(Verdict.Holds))
            {
                return result.Withheld(Reason(witness, reading, "It holds"));
            }

            if (verdict != Verdict.Refuted)
            {
                unsettled ??= Reason(witness, reading, "It is not refuted");
            }
        }

        return unsettled is null ? result : result.Withheld(unsettled);
    }

    private static string Reason(Witness witness, OtherReading reading, string outcome) =>
        "The verdict depends on a convention that the study leaves open. "
        + $"Under the usual one the claim fails: {VerdictWording.Failure(witness)} "
        + $"{outcome} under another {reading.Convention}. If that is meant, {reading.Advice}";
}
