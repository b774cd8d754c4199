using System.Diagnostics;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>Checks one claim from start to end: the search, the checks on its verdict, and the figures.</summary>
internal static class ClaimCheck
{
    public static ClaimResult Run(CheckableClaim claim, RunSettings settings, CancellationToken cancellation = default)
    {
        long started = Stopwatch.GetTimestamp();
        ClaimResult result;
        try
        {
            result = ClaimSearch.Run(claim, settings, cancellation);
            result = SecondReadingReview.Review(result, settings, cancellation);
            result = ConventionReview.Review(result, settings, cancellation);
            if (settings.WithFigures)
            {
                result = Illustrate(result, cancellation);
            }
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            // The other claims still get their report, and this one fails the run.
            string reason =
                $"The check broke off with {failure.GetType().Name}: {failure.Message.TrimEnd('.')}. "
                + VerdictWording.OurBug;
            result = new(claim, Verdict.Inconclusive, reason) { ShowsOurBug = true };
        }

        return result with
        {
            Elapsed = Stopwatch.GetElapsedTime(started),
        };
    }

    private static ClaimResult Illustrate(ClaimResult result, CancellationToken cancellation)
    {
        Figure[] figures = [.. result.Claim.Figures(result.Witness, cancellation)];
        if (figures.Length == 0 && result.Witness is { } witness)
        {
            figures = [.. WitnessSlice.Through(witness, result.Claim, cancellation)];
        }

        return result with
        {
            Measurements = [.. result.Claim.Measure()],
            Figures = figures,
        };
    }
}
