using System.Diagnostics;

namespace FractionalEpi.Benchmarks;

/// <summary>Quick timings for sweeps of hundreds of points, which BenchmarkDotNet would take an hour over.</summary>
internal static class Timing
{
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

    /// <summary>Runs long enough for the runtime to finish optimising.</summary>
    public static void WarmUp(Action action)
    {
        for (long started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started).TotalSeconds < 2; )
        {
            action();
        }
    }
}
