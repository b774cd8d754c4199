using System.Collections.Concurrent;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies;

namespace FractionalEpi.Verification.Runs;

/// <summary>Runs claims side by side. Each has its own seed and one thread, so the number of cores changes nothing but the time.</summary>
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
        try
        {
            Parallel.ForEach(Partitioner.Create(claims, EnumerablePartitionerOptions.NoBuffering), options, claim =>
            {
                results[claim] = ClaimCheck.Run(claim, settings, cancellation);
                progress?.Invoke(results[claim]);
            });
            Parallel.ForEach(
                suites.SelectMany(suite => settings.WithFigures ? suite.Simulations : []),
                options,
                simulation => figures[simulation] = simulation.Draw(cancellation)
            );
        }
        catch (OperationCanceledException)
        {
            // What finished is still worth a report.
        }

        return new(
            settings,
            [
                .. suites.Select(suite => new SuiteResult(
                    suite,
                    [.. suite.Claims.Where(results.ContainsKey).Select(claim => results[claim])],
                    [.. suite.Simulations.Where(figures.ContainsKey).Select(simulation => figures[simulation])]
                )),
            ],
            [.. claims.Where(claim => !results.ContainsKey(claim)).Select(claim => claim.Info.Id)]
        );
    }
}
