using FractionalEpi.Arithmetic;
using FractionalEpi.Solvers.Adaptive;

namespace FractionalEpi.Solvers;

/// <summary>
/// An implicit solver of high order that chooses its own steps, for stiff problems and for times up to 1e9 and beyond.
/// </summary>
/// <remarks>
/// Control of each step's error says little about the global one, which an outbreak or a cycle can amplify. So two runs
/// of different degree and tolerance advance side by side. The finer is returned, their difference is the error
/// estimate, and both start again with tighter tolerances if it grows too large.
/// </remarks>
public static class AdaptiveSolver
{
    private const int MaxAttempts = 4;

    /// <summary>The error is promised to stay within this many times the tolerance.</summary>
    internal const double PromisedFactor = 10;

    /// <summary>Below this, the estimate of a step's error is itself rounding.</summary>
    private const double Tightest = 2e-15;

    /// <summary>The solution from 0 to <paramref name="end"/>, or as far as it could be computed.</summary>
    public static AdaptiveSolution Solve(
        CaputoProblem problem,
        double end,
        AdaptiveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (!(end > 0) || !double.IsFinite(end))
        {
            throw new ArgumentOutOfRangeException(nameof(end), end, "The end time must be positive and finite.");
        }

        options ??= new();
        double local = Math.Min(options.Tolerance, 1e-4);
        for (int attempt = 1; ; attempt++, local = Math.Max(local / 100, Tightest))
        {
            if (
                Run(problem, end, options, new(local), attempt == MaxAttempts || local <= Tightest, cancellation) is
                { } solution
            )
            {
                return solution;
            }
        }
    }

    /// <summary>Null if the runs drift apart and a tighter attempt is still to come.</summary>
    private static AdaptiveSolution? Run(
        CaputoProblem problem,
        double end,
        AdaptiveOptions options,
        LocalTolerance local,
        bool last,
        CancellationToken cancellation
    )
    {
        var coarse = new CollocationStepper(problem, end, local, local.Stages, options.MaxSteps);
        var fine = new CollocationStepper(
            problem,
            end,
            new(Math.Max(local.Relative / 30, Tightest)),
            local.Stages + 2,
            options.MaxSteps
        );
        Queue<double>? wanted = options.OutputTimes is null ? null : new(options.OutputTimes.Order());
        List<(Segment Segment, double[] Error)> pieces = [];
        (SolverStatus Status, string Message)? outcome = null;
        double[] value = new double[problem.Dimension],
            other = new double[problem.Dimension];
        Segment? check = null;
        bool keepLatest = true;
        double worst = 0;
        double? lostAt = null;
        int steps = 0;
        while (outcome is null)
        {
            if (cancellation.IsCancellationRequested)
            {
                outcome = (
                    SolverStatus.Cancelled,
                    $"Cancelled at t = {(pieces.Count == 0 ? 0 : pieces[^1].Segment.End.Hi)}."
                );
            }
            else if (fine.Next() is not { } segment)
            {
                outcome = fine.Outcome;
            }
            else if (Compare(segment, coarse, ref check, value, other) is not var (error, relative))
            {
                outcome = coarse.Outcome;
            }
            else
            {
                worst = double.MaxNumber(worst, relative);
                if (relative > PromisedFactor * options.Tolerance)
                {
                    lostAt ??= segment.Start.Hi;
                }

                if (worst > 2 * options.Tolerance && !last)
                {
                    return null;
                }

                // The latest step is always held, so that the solution knows where it ends.
                pieces.RemoveRange(pieces.Count - (keepLatest ? 0 : 1), keepLatest ? 0 : 1);
                pieces.Add((segment, error));
                for (
                    keepLatest = wanted is null;
                    wanted?.Count > 0 && !segment.EndsBefore(wanted.Peek());
                    wanted.Dequeue()
                )
                {
                    keepLatest = true;
                }

                steps++;
            }
        }

        (SolverStatus status, string message) = outcome.Value;
        if (lostAt is { } time)
        {
            status = status == SolverStatus.Completed ? SolverStatus.ToleranceNotMet : status;
            message = $"{DescribeLoss(time, worst, options.Tolerance)} {message}".TrimEnd();
        }

        return new([.. problem.Initial], pieces, steps, worst, (status, message)) { ToleranceLostAt = lostAt };
    }

    private static string DescribeLoss(double time, double worst, double tolerance) =>
        $"The tolerance {DecimalText.Of(tolerance, 2)} is lost at t = {DecimalText.Of(time, 6)}, and later values "
        + "may not meet it: the problem amplifies rounding errors, to an estimated relative error of "
        + $"{DecimalText.Of(worst, 2)}.";

    /// <summary>The error of each state over a step, and the largest relative one; null if the coarse run cannot get that far.</summary>
    private static (double[] Error, double Relative)? Compare(
        Segment segment,
        CollocationStepper coarse,
        ref Segment? check,
        Span<double> value,
        Span<double> other
    )
    {
        double[] error = new double[segment.Final.Length];
        double relative = 0,
            largest = Math.Max(MaxNorm.Of(segment.Initial), MaxNorm.Of(segment.Final));
        foreach (double fraction in (ReadOnlySpan<double>)[0.03, 0.21, 0.44, 0.73, 1])
        {
            DoubleDouble t = fraction == 1 ? segment.End : segment.Start + ((segment.End - segment.Start) * fraction);
            while (check is null || check.EndsBefore(t))
            {
                if ((check = coarse.Next()) is null)
                {
                    return null;
                }
            }

            segment.At(t, value);
            check.At(t, other);
            for (int i = 0; i < error.Length; i++)
            {
                error[i] = Math.Max(error[i], (2 * Math.Abs(value[i] - other[i])) + (64 * segment.Noise[i]));
            }

            // Where the whole state passes through zero, or underflows, its size at that instant is no yardstick.
            double size = Math.Max(Math.Max(MaxNorm.Of(value), largest / 4), 1e-280);
            relative =
                segment.IsResolved && check.IsResolved
                    ? Math.Max(relative, MaxNorm.Distance(value, other) / size)
                    : relative;
        }

        return (error, relative);
    }
}
