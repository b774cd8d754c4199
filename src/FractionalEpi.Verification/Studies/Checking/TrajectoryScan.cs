using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Verification;

/// <summary>always(): finds where a condition is weakest along a trajectory, between the solver's steps as well as at them.</summary>
internal sealed class TrajectoryScan(CasePoint origin, Condition condition)
{
    /// <summary>A step's polynomial has a degree of about ten, but its low terms dominate, so this many samples show every dip.</summary>
    private const int SamplesPerStep = 6;

    /// <summary>Once a violation is found the scan ends at this sample, which keeps the witness within reach of the second solver.</summary>
    private const int Reach = 300 * SamplesPerStep;

    private const int RefinedDips = 12;

    private readonly ITrajectory trajectory = origin.Trajectory!;
    private readonly TrajectoryPoint point = new(origin, origin.Trajectory!.Leader);
    private readonly bool differentiates = condition.Queries.Any(query => query.Name == Functions.Caputo);

    public Evidence Weakest()
    {
        // The start is algebra, so equalities there are settled exactly.
        Evidence start = differentiates ? Evidence.Exactly(true) with { Margin = double.PositiveInfinity } : condition.Evaluate(new CasePoint(origin.Trial, trajectory, atStart: true)) with { Time = 0 };
        if (start.Truth == Truth.False)
        {
            return start;
        }

        double horizon = origin.Trial.Claim.Horizon;
        AdaptiveSolution solution = trajectory.Guide(horizon);
        List<Evidence> samples = [start];
        int last = int.MaxValue;
        foreach (double t in Times(solution, Math.Min(horizon, solution.End)).TakeWhile(_ => samples.Count < last))
        {
            samples.Add(At(t));

            // Toward a blow-up the margin falls for ever, and no two solvers agree on it.
            last = samples[^1].Truth == Truth.False ? Math.Min(last, Math.Max(solution.Status == SolverStatus.BlowUp ? 0 : Reach, samples.Count + (3 * SamplesPerStep))) : last;
        }

        IEnumerable<int> dips = Enumerable.Range(1, Math.Max(0, samples.Count - 2))
            .Where(k => samples[k].Margin < samples[k - 1].Margin && samples[k].Margin <= samples[k + 1].Margin)
            .OrderBy(k => Slack(samples[k]) - (Math.Max(samples[k - 1].Margin, samples[k + 1].Margin) - samples[k].Margin))
            .Take(differentiates ? 1 : RefinedDips);
        Evidence[] all = [.. samples, .. dips.SelectMany(k => Refine(samples[k - 1].Time ?? 0, samples[k], samples[k + 1].Time!.Value))];

        Evidence weakest = all.MinBy(evidence => (evidence.Truth, Slack(evidence)))!;
        if (weakest.Truth == Truth.False || solution.End >= horizon)
        {
            return trajectory == trajectory.Leader || !(weakest.Time > 0) ? weakest : condition.Evaluate(new TrajectoryPoint(origin, trajectory).MoveTo(weakest.Time.Value)) with { Time = weakest.Time };
        }

        throw AdaptiveTrajectory.Stopped(solution);
    }

    private static double Slack(Evidence evidence) => evidence.Margin + evidence.Error;

    private Evidence At(double t) => condition.Evaluate(point.MoveTo(t)) with { Time = t };

    private IEnumerable<double> Times(AdaptiveSolution solution, double end)
    {
        // In the first instants the state has not yet moved by more than its error, and the start speaks for them.
        double[] steps = [.. solution.Times.Where(t => t > 0 && t < end).SkipWhile(t => !HasMoved(solution, t)), end];
        if (end == 0 || differentiates)
        {
            return end == 0 ? [] : steps.Where((_, k) => k % (1 + (steps.Length / 24)) == 0);
        }

        IEnumerable<double> inside = steps.Zip(steps.Skip(1), (from, to) => Enumerable.Range(0, SamplesPerStep).Select(k => double.Lerp(from, to, (double)k / SamplesPerStep))).SelectMany(part => part);
        IEnumerable<double> first = Enumerable.Range(1, SamplesPerStep - 1).Select(k => steps[0] * k / SamplesPerStep);

        return first.Concat(inside).Append(end).Concat(condition.AtCase.Any(e => e.UsesTime) ? OwnTimes(end) : []).Distinct().Order();
    }

    /// <summary>A condition with its own dependence on t can vary where the solution does not.</summary>
    private IEnumerable<double> OwnTimes(double end)
    {
        double[] grid = [.. Enumerable.Range(1, 1000).SelectMany(k => (double[])[end * k / 1000, end * Math.Pow(1e-3 / Math.Max(end, 1), k / 1000.0)]).Order()];
        ModelCase model = origin.Trial.Model;
        IEnumerable<double> switches = new SwitchTimes([.. condition.AtCase.Where(e => !e.UsesQuery)]).Before(end, [.. model.Variables]).Where(t => t > 0);
        return grid.Concat(switches).Concat(Expression.Oscillate(condition.AtCase) ? grid.Zip(grid.Skip(1), new PulseFinder(condition.AtCase).Bind(model)).SelectMany(times => times) : []);
    }

    /// <summary>A derivative needs the state to have moved much further before it stands clear of rounding.</summary>
    private bool HasMoved(AdaptiveSolution solution, double t) =>
        MaxNorm.Distance(solution.At(t), origin.Trial.Model.Initial) > Math.Max(100 * MaxNorm.Of(solution.ErrorAt(t)), differentiates ? 1e-3 * origin.Trial.Model.Scale : 0);

    /// <summary>Golden-section search for the bottom of a dip.</summary>
    private IEnumerable<Evidence> Refine(double from, Evidence lowest, double to)
    {
        // A margin that keeps falling, as that of I != 0.05 does at a crossing, is followed to the resolution of the time.
        double first = lowest.Margin;
        for (int k = 0; k < (differentiates ? 6 : lowest.Truth == Truth.True && lowest.Margin < 0.01 * first ? 80 : 32); k++)
        {
            double middle = lowest.Time!.Value, t = double.Lerp(middle, to - middle > middle - from ? to : from, 0.382);
            Evidence probe = At(t);
            yield return probe;
            (from, lowest, to) = probe.Margin < lowest.Margin
                ? (t > middle ? middle : from, probe, t > middle ? to : middle)
                : (t > middle ? from : t, lowest, t > middle ? t : to);
        }
    }
}
