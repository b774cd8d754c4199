using System.Diagnostics;

namespace FractionalEpi.Benchmarks;

/// <summary>Quick timings for sweeps of hundreds of points, which BenchmarkDotNet would take an hour over.</summary>
internal static class Timing
{
    /// <summary>Long enough for the runtime to finish optimising.</summary>
    private const double WarmUpSeconds = 2;

    /// <summary>The least time of three batches, in seconds for one call.</summary>
    public static double Best(Action action, int batch = 1) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                long started = Stopwatch.GetTimestamp();
                for (int k = 0; k < batch; k++)
                {
                    action();
                }

                return Stopwatch.GetElapsedTime(started).TotalSeconds / batch;
            });

    /// <summary>Repeats an action, so that what is timed afterwards is optimised code.</summary>
    public static void WarmUp(Action action)
    {
        long started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started).TotalSeconds < WarmUpSeconds)
        {
            action();
        }
    }
}
