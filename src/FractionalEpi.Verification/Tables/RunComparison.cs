using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Verification.Tables;

/// <summary>A trajectory from another program.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Times">Increasing times.</param>
/// <param name="States">The indices of the states that it has.</param>
/// <param name="Values">Their values at each time.</param>
/// <param name="Note">How the columns were understood, where that is not obvious.</param>
internal sealed record ForeignRun(string Path, double[] Times, int[] States, double[][] Values, string Note)
{
    /// <summary>The median gap between rows.</summary>
    public double Spacing =>
        Times.Zip(Times.Skip(1), (a, b) => b - a).Order().ElementAtOrDefault((Times.Length - 1) / 2);

    /// <summary>The rows up to a time.</summary>
    public ForeignRun Until(double time)
    {
        int count = Times.Count(t => t <= time);
        return this with { Times = Times[..count], Values = Values[..count] };
    }

    public static ForeignRun Read(string path, IReadOnlyList<string> states)
    {
        var table = NumberTable.Read(path);
        int time = table.Column(["t", "time", "times", "timestamp"], states);
        int[] columns = [.. states.Select(state => table.Column([state], states.Append("t")))];
        string note = string.Join(
            ", ",
            (table.Header ?? []).Where((name, k) => k != time && !columns.Contains(k) && name.Length > 0)
        );
        note = note.Length > 0 ? $"columns that name no state are left out: {note}" : "";
        if (columns.All(column => column < 0))
        {
            if (table.Width != states.Count + 1 || time > 0)
            {
                throw new InputException(
                    path,
                    $"Expected a header that names t and states, or else {states.Count + 1} columns in the order t, {string.Join(", ", states)}; but the table has {table.Width} columns."
                        + (
                            table.Count == states.Count + 1
                                ? " It seems to be transposed: write one row for each time."
                                : ""
                        )
                );
            }

            (time, columns) = (0, [.. Enumerable.Range(1, states.Count)]);
            note = table.Header is null
                ? ""
                : $"the header names no state, so the columns are taken as t, {string.Join(", ", states)}";
        }
        else if (
            time < 0
            || columns.Where(column => column >= 0).CountBy(column => column).Any(count => count.Value > 1)
        )
        {
            throw new InputException(
                path,
                time < 0
                    ? "No column is called t or time."
                    : "Two states differ only in letter case, so the header must spell them exactly."
            );
        }

        double[] times = [.. Enumerable.Range(0, table.Count).Select(row => table[row, time])];
        if (
            Enumerable
                .Range(0, times.Length)
                .FirstOrDefault(
                    k => !double.IsFinite(times[k]) || times[k] < 0 || (k > 0 && times[k] <= times[k - 1]),
                    -1
                )
            is >= 0
                and var bad
        )
        {
            throw table.Mistake(
                bad,
                time,
                "Times must start at 0 or later and increase from row to row. If they are rounded, save more digits."
            );
        }

        int[] present = [.. Enumerable.Range(0, states.Count).Where(i => columns[i] >= 0)];
        return times[^1] == 0
            ? throw new InputException(path, "The run has no time after 0, so there is nothing to compare.")
            : new(
                path,
                times,
                present,
                [
                    .. Enumerable
                        .Range(0, table.Count)
                        .Select(row => present.Select(i => table[row, columns[i]]).ToArray()),
                ],
                note
            );
    }
}

/// <summary>One run's errors, each relative to the largest true state at its time.</summary>
/// <param name="Run">The run.</param>
/// <param name="Step">Its step.</param>
/// <param name="Worst">The largest error; infinite if the run has a NaN.</param>
/// <param name="WorstTime">When that is.</param>
/// <param name="Late">The largest error over the second half of the time that all runs cover, which the t^α start does not spoil.</param>
/// <param name="Order">The order of convergence of <paramref name="Late"/> from the next coarser run; NaN if unknown.</param>
/// <param name="Hidden">The state whose error is greatest against its own peak, and that ratio: large states can hide it from <paramref name="Worst"/>.</param>
internal sealed record RunError(
    ForeignRun Run,
    double Step,
    double Worst,
    double WorstTime,
    double Late,
    double Order,
    (int State, double Error) Hidden
);

/// <summary>Other programs' trajectories against the adaptive solver's.</summary>
internal sealed record RunComparison(IReadOnlyList<RunError> Runs, AdaptiveSolution Reference)
{
    public const double ReferenceTolerance = 1e-11;

    /// <summary>A lower order than this is no convergence: the error stays or grows as the step shrinks.</summary>
    private const double LeastOrder = 0.05;

    /// <summary>A reference can judge errors that are this many times its own, to two digits.</summary>
    private const double Margin = 100;

    /// <summary>The relative error of the reference over the times compared.</summary>
    public double ReferenceError { get; private init; }

    /// <summary>Whether the later rows are left out, because the reference is too inaccurate to judge them.</summary>
    public bool IsCutShort { get; private init; }

    public double? Order => Runs.Select(run => (double?)run.Order).LastOrDefault(order => !double.IsNaN(order!.Value));

    public bool Diverges => Order < LeastOrder;

    /// <param name="model">The problem that the runs are meant to solve.</param>
    /// <param name="runs">The runs.</param>
    /// <param name="steps">Their steps, if those are not the gaps between their rows.</param>
    /// <param name="limit">The error that the runs are allowed; NaN if there is none.</param>
    /// <param name="cancellation">Stops the reference.</param>
    /// <exception cref="UndecidedException">The reference cannot be computed as far as the runs go.</exception>
    public static RunComparison Of(
        ModelCase model,
        IReadOnlyList<ForeignRun> runs,
        IReadOnlyList<double>? steps,
        double limit,
        CancellationToken cancellation
    )
    {
        double end = runs.Max(run => run.Times[^1]);
        AdaptiveSolution reference = AdaptiveSolver.Solve(
            model.Problem(end),
            end,
            new() { Tolerance = ReferenceTolerance },
            cancellation
        );
        if (reference.End < end)
        {
            throw new UndecidedException("the reference solution could not be computed", reference.Message);
        }

        RunComparison whole = Measure(runs, steps, reference, reference.RelativeError);
        if (reference.ToleranceLostAt is not { } lost || whole.CanJudge(limit))
        {
            return whole;
        }

        if (runs.Any(run => !run.Times.Any(t => t > 0 && t <= lost)))
        {
            throw new UndecidedException("the reference solution is not accurate enough", reference.Message);
        }

        ForeignRun[] early = [.. runs.Select(run => run.Until(lost))];
        double promised = AdaptiveSolver.PromisedFactor * ReferenceTolerance;
        return Measure(early, steps, reference, promised) with { IsCutShort = true };
    }

    /// <summary>
    /// Whether the reference's error is small beside the solution, and each run's error or the limit.
    /// </summary>
    private bool CanJudge(double limit) =>
        Runs.All(run => Margin * ReferenceError <= Math.Min(1, double.MaxNumber(run.Worst, limit)));

    private static RunComparison Measure(
        IReadOnlyList<ForeignRun> runs,
        IReadOnlyList<double>? steps,
        AdaptiveSolution reference,
        double referenceError
    )
    {
        double common = runs.Min(run => run.Times[^1]);
        List<RunError> errors = [];
        foreach (
            (ForeignRun run, double step) in runs.Select((run, k) => (run, Step: steps?[k] ?? run.Spacing))
                .OrderByDescending(entry => entry.Step)
        )
        {
            double[][] truth = [.. run.Times.Select(t => reference.At(t))];
            (double Time, double Error)[] all =
            [
                .. run
                    .Times.Zip(run.Values, truth)
                    .Select(row =>
                    {
                        (double t, double[] values, double[] exact) = row;
                        double error =
                            MaxNorm.Distance(values, run.States.Select(i => exact[i]))
                            / (MaxNorm.Of(exact) is > 0 and var size ? size : 1);
                        return (t, double.IsNaN(error) ? double.PositiveInfinity : error);
                    }),
            ];
            (double time, double worst) = all.MaxBy(point => point.Error);
            double late = all.Where(point => point.Time >= common / 2 * (1 - 1e-9) && point.Time <= common * (1 + 1e-9))
                .Select(point => point.Error)
                .DefaultIfEmpty(double.NaN)
                .Max();

            // Errors near the reference's own say nothing of the order.
            bool isMeasurable = late > Margin * Math.Max(referenceError, 1e-14);
            double order =
                errors is [.., var coarser] && coarser.Step > 1.05 * step && isMeasurable
                    ? Math.Log(coarser.Late / late) / Math.Log(coarser.Step / step)
                    : double.NaN;
            errors.Add(new(run, step, worst, time, late, order, WorstState(run, truth, reference)));
        }

        return new(errors, reference) { ReferenceError = referenceError };
    }

    /// <summary>States that the reference does not resolve are left out.</summary>
    private static (int State, double Error) WorstState(ForeignRun run, double[][] truth, AdaptiveSolution reference)
    {
        double[][] bounds = [.. run.Times.Select(t => reference.ErrorAt(t))];
        return run
            .States.Select(
                (state, k) =>
                    (
                        state,
                        Error: truth.Max(row => Math.Abs(row[state])) is var peak
                        && peak > 1e4 * bounds.Max(row => row[state])
                            ? truth.Zip(run.Values, (exact, values) => Math.Abs(values[k] - exact[state])).Max() / peak
                            : 0
                    )
            )
            .MaxBy(entry => entry.Error);
    }
}
