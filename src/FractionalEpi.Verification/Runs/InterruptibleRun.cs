using System.Collections.Concurrent;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Verification.Runs;

/// <summary>
/// Runs claims so that a cancellation yields the finished ones, even if another never looks at the token.
/// </summary>
internal static class InterruptibleRun
{
    /// <summary>How long cancelled claims get to stop by themselves before they are left behind.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    public static RunResult Of(
        IReadOnlyList<Suite> suites,
        RunSettings settings,
        Action<ClaimResult> progress,
        CancellationToken cancellation
    )
    {
        ConcurrentDictionary<CheckableClaim, ClaimResult> finished = [];
        void Record(ClaimResult result)
        {
            finished[result.Claim] = result;
            progress(result);
        }

        Task<RunResult> run = Task.Factory.StartNew(
            () => Verifier.Run(suites, settings, Record, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        WaitHandle ended = ((IAsyncResult)run).AsyncWaitHandle;
        WaitHandle.WaitAny([ended, cancellation.WaitHandle]);
        if (ended.WaitOne(Patience))
        {
            return run.GetAwaiter().GetResult();
        }

        // Claims are still running, and ToArray copies the dictionary at a single moment.
        return SoFar(suites, settings, finished.ToArray());
    }

    private static RunResult SoFar(
        IReadOnlyList<Suite> suites,
        RunSettings settings,
        KeyValuePair<CheckableClaim, ClaimResult>[] snapshot
    )
    {
        Dictionary<CheckableClaim, ClaimResult> finished = new(snapshot);
        SuiteResult Finished(Suite suite) =>
            new(suite, [.. suite.Claims.Where(finished.ContainsKey).Select(claim => finished[claim])], Figures: []);

        IEnumerable<CheckableClaim> unfinished = suites.SelectMany(suite => suite.Claims).Except(finished.Keys);
        return new(settings, [.. suites.Select(Finished)], [.. unfinished.Select(claim => claim.Info.Id)]);
    }
}
