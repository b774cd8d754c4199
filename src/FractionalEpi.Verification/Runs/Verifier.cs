using System.Collections.Concurrent;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies;

namespace FractionalEpi.Verification.Runs;

/// <summary>
/// Runs claims side by side. Each has its own seed and one thread, so the number of cores changes nothing but the time.
/// </summary>
internal static class Verifier
{
    /// <summary>After a cancellation the result holds the claims that had finished.</summary>
    public static RunResult Run(
        IReadOnlyList<Suite> suites,
        RunSettings settings,
        Action<ClaimResult>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ConcurrentDictionary<CheckableClaim, ClaimResult> results = [];
        ConcurrentDictionary<Simulation, Figure> figures = [];
        CheckableClaim[] claims = [.. suites.SelectMany(suite => suite.Claims)];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };

        void Check(CheckableClaim claim)
        {
            ClaimResult result = ClaimCheck.Run(claim, settings, cancellation);
            results[claim] = result;
            progress?.Invoke(result);
        }

        void Draw(Simulation simulation)
        {
            figures[simulation] = simulation.Draw(cancellation);
        }

        SuiteResult Finished(Suite suite) =>
            new(
                suite,
                Results: [.. suite.Claims.Where(results.ContainsKey).Select(claim => results[claim])],
                Figures: [.. suite.Simulations.Where(figures.ContainsKey).Select(simulation => figures[simulation])]
            );

        try
        {
            // A thread takes one claim at a time, so that none waits in a batch behind a slow one.
            Parallel.ForEach(Partitioner.Create(claims, EnumerablePartitionerOptions.NoBuffering), options, Check);
            if (settings.WithFigures)
            {
                Parallel.ForEach(suites.SelectMany(suite => suite.Simulations), options, Draw);
            }
        }
        catch (OperationCanceledException)
        {
            // What finished is still worth a report.
        }

        IEnumerable<CheckableClaim> unfinished = claims.Where(claim => !results.ContainsKey(claim));
        return new(settings, [.. suites.Select(Finished)], [.. unfinished.Select(claim => claim.Info.Id)]);
    }
}
