using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>always(): finds where a condition is weakest along a trajectory, between the solver's steps as well as at them.</summary>
internal sealed class TrajectoryScan(CasePoint origin, Always whole, Condition condition)
{
    /// <summary>A step's polynomial has a degree of about ten, but its low terms dominate, so this many samples show every dip.</summary>
    private const int SamplesPerStep = 6;

    /// <summary>Once a violation is found the scan ends at this sample, which keeps the witness within reach of the second solver.</summary>
    private const int WitnessReach = 300 * SamplesPerStep;

    private const int RefinedDips = 12;

    /// <summary>Each value of caputo() is a quadrature over the past, so it is taken at no more steps than this.</summary>
    private const int DerivativeSamples = 48;

    private static readonly double[] Shares = [1e-3, 0.5, 0.999];

    private readonly ITrajectory trajectory = origin.Trajectory!;
    private readonly TrajectoryPoint point = new(origin, origin.Trajectory!.Leader);
    private readonly bool differentiates = condition.Queries.Any(query => query.Name == Functions.Caputo);

    /// <summary>The leading solver looks at all the parts, and a second one then judges the place that decides.</summary>
    public static Evidence Weakest(CasePoint origin, Always whole, IEnumerable<Condition> parts)
    {
        List<(Condition Part, Evidence Evidence)> found = [];
        foreach (Condition part in parts.TakeWhile(_ => found is not [.., { Evidence.Truth: Truth.False }]))
        {
            found.Add((part, CasePoint.Guard(new TrajectoryScan(origin, whole, part).Weakest)));
        }

        (Condition decisive, Evidence weakest) = found.MinBy(entry => (entry.Evidence.Truth, Slack(entry.Evidence)));
        ITrajectory trajectory = origin.Trajectory!;
        return trajectory == trajectory.Leader || !(weakest.Time > 0)
            ? weakest
            : decisive.Evaluate(new TrajectoryPoint(origin, trajectory).MoveTo(weakest.Time.Value)) with
            {
                Time = weakest.Time,
                Horizon = weakest.Horizon,
            };
    }

    private Evidence Weakest()
    {
        // The start is algebra, so equalities there are settled exactly.
        Evidence start = differentiates
            ? Evidence.Exactly(true) with
            {
                Margin = double.PositiveInfinity,
            }
            : condition.Evaluate(new CasePoint(origin.Trial.FrozenAt(0), trajectory, atStart: true)) with
            {
                Time = 0,
            };
        if (start.Truth == Truth.False)
        {
            return start;
        }

        if (origin.Trial.WantsEarlyWitness && Departure.AtStart(origin, condition) is { } atOnce)
        {
            return atOnce;
        }

        Outlook outlook = trajectory.Leader.OutlookFor(whole, origin.Trial.Claim.StatedHorizon);
        Evidence weakest = WeakestWithin(outlook, start);
        if (weakest.Truth != Truth.True || outlook.Furthest <= outlook.End || !HeadsForViolation(outlook.End))
        {
            return weakest;
        }

        Outlook further = Horizon.Stated(trajectory.Leader, outlook.Furthest);
        Evidence later = further.IsFarEnough ? WeakestWithin(further, start) : weakest;
        return later.Truth == Truth.False ? later : weakest;
    }

    /// <summary>
    /// A margin with the tail m + c·t^−α falls nine times as far over the last factor of 10 in t^α as it has yet to fall.
    /// This says whether m is negative, by more than the next term of the tail can explain.
    /// </summary>
    private bool HeadsForViolation(double end)
    {
        const double NextTerm = 1e-3;
        double order = origin.Trial.Model.Orders.Min();
        Evidence last = At(end);
        double limit = last.Margin - ((At(end * Math.Pow(0.1, 1 / order)).Margin - last.Margin) / 9);
        return order < 1 && !differentiates && limit < -(NextTerm * last.Margin) - last.Error;
    }

    private Evidence WeakestWithin(Outlook outlook, Evidence start)
    {
        AdaptiveSolution solution = outlook.Solution;
        List<Evidence> samples = [start];
        int last = int.MaxValue;
        double end = outlook.End;
        (double first, double settled) = Onset(solution, end);
        HashSet<double> own =
            end > 0 && !differentiates && condition.AtCase.Any(e => e.UsesTime) ? [.. OwnTimes(end)] : [];
        foreach (double t in Times(solution, first, end).Union(own).Order().TakeWhile(_ => samples.Count < last))
        {
            // Until the large states have moved too, the start speaks for what the error leaves open.
            if (
                At(t) is var sample
                && t < settled
                && !own.Contains(t)
                && sample.Truth is Truth.Unknown or Truth.Tie
                && (differentiates || double.IsFinite(sample.Error))
            )
            {
                continue;
            }

            samples.Add(sample);

            // Toward a blow-up the margin falls for ever, and no two solvers agree on it.
            last =
                samples[^1].Truth == Truth.False
                    ? Math.Min(
                        last,
                        Math.Max(
                            solution.Status == SolverStatus.BlowUp || origin.Trial.WantsEarlyWitness ? 0 : WitnessReach,
                            samples.Count + (3 * SamplesPerStep)
                        )
                    )
                    : last;
        }

        IEnumerable<int> dips = Enumerable
            .Range(1, Math.Max(0, samples.Count - 2))
            .Where(k => samples[k].Margin < samples[k - 1].Margin && samples[k].Margin <= samples[k + 1].Margin)
            .OrderBy(k =>
                Slack(samples[k]) - (Math.Max(samples[k - 1].Margin, samples[k + 1].Margin) - samples[k].Margin)
            )
            .Take(differentiates ? 1 : RefinedDips);
        Evidence[] all =
        [
            .. samples,
            .. dips.SelectMany(k => Refine(samples[k - 1].Time ?? 0, samples[k], samples[k + 1].Time!.Value)),
        ];

        Evidence weakest = all.MinBy(evidence => (evidence.Truth, Slack(evidence)))!;
        if (weakest.Truth == Truth.False)
        {
            return weakest;
        }

        if (weakest.Truth != Truth.True && !differentiates && Departure.AtStart(origin, condition) is { } departure)
        {
            return departure;
        }

        // A tie on the wrong side is solved again more tightly, so one with a narrower error bound must not hide it.
        Evidence? shortest = all.Where(StudyTrial.IsSuspectTie).MinBy(evidence => evidence.Margin);
        if (weakest.Truth == Truth.Tie && shortest is not null && !differentiates)
        {
            weakest = shortest;
        }

        // When the budget ends a motion that is still changing, it is enough that it changes away from a violation.
        bool isFarEnough = outlook.IsFarEnough || (outlook.IsCut && IsNotClosingIn(samples, end));
        return isFarEnough
            ? weakest with
            {
                Horizon = new(end, outlook.IsCut),
            }
            : throw AdaptiveTrajectory.Stopped(solution);
    }

    /// <summary>Whether the least margin in the last third of the time is no less than in the third before.</summary>
    private static bool IsNotClosingIn(List<Evidence> samples, double end)
    {
        double Least(int third) =>
            samples
                .Where(sample => (int)Math.Min(3 * sample.Time / end ?? 0, 2) == third)
                .Select(Slack)
                .DefaultIfEmpty(double.NaN)
                .Min();
        return Least(2) >= Least(1);
    }

    private static double Slack(Evidence evidence) => evidence.Margin + evidence.Error;

    private Evidence At(double t) => condition.Evaluate(point.MoveTo(t)) with { Time = t };

    private IEnumerable<double> Times(AdaptiveSolution solution, double from, double end)
    {
        double[] steps =
        [
            .. solution.Times.Where(t => t >= from && t < end && !IsNearSwitch(t)),
            IsNearSwitch(end) ? trajectory.Leader.SmoothSince(end * (1 + 1e-13)) * (1 - 1e-12) : end,
        ];
        if (end == 0 || differentiates)
        {
            return end == 0
                ? []
                : steps
                    .Where((_, k) => k % (1 + (steps.Length / DerivativeSamples)) == 0 || k == steps.Length - 1)
                    .Concat(BetweenSwitches(end).Where(t => !IsNearSwitch(t)));
        }

        IEnumerable<double> inside = steps
            .Zip(steps.Skip(1), (a, b) =>
                Enumerable.Range(0, SamplesPerStep).Select(k => double.Lerp(a, b, (double)k / SamplesPerStep))
            )
            .SelectMany(part => part);
        IEnumerable<double> first = Enumerable.Range(1, SamplesPerStep - 1).Select(k => steps[0] * k / SamplesPerStep);
        return first.Concat(inside).Append(end);
    }

    /// <summary>
    /// At a switch the derivative is that from the left, while the equations may already be those to the right. Just
    /// after one it has too short a stretch to be taken over, as in the first instants after the start.
    /// </summary>
    private bool IsNearSwitch(double t) =>
        differentiates
        && trajectory.Leader.SmoothSince(t * (1 + 1e-13)) is > 0 and var since
        && t - since
            < 1e-4
                * Math.Min(
                    t,
                    trajectory.Leader.Switches.Where(time => time > since).Append(double.PositiveInfinity).Min() - since
                );

    /// <summary>Early, midway and late between one switch and the next, since few steps are sampled and a pulse has only some of them.</summary>
    private IEnumerable<double> BetweenSwitches(double end)
    {
        double[] switches = [.. trajectory.Leader.Switches.Where(time => time < end).Take(DerivativeSamples)];
        return switches
            .Zip(switches.Skip(1).Append(end), (from, to) =>
                Shares.Select(share => from + (share * Math.Min(to - from, from)))
            )
            .SelectMany(times => times);
    }

    /// <summary>A condition with its own dependence on t can vary where the solution does not.</summary>
    private IEnumerable<double> OwnTimes(double end)
    {
        double[] grid =
        [
            .. Enumerable
                .Range(1, 1000)
                .SelectMany(k => (double[])[end * k / 1000, end * Math.Pow(1e-3 / Math.Max(end, 1), k / 1000.0)])
                .Order(),
        ];
        ModelCase model = origin.Trial.Model;
        IEnumerable<double> switches = new SwitchTimes([.. condition.AtCase.Where(e => !e.UsesQuery)])
            .Before(end, [.. model.Variables])
            .Where(t => t > 0);
        return grid.Concat(switches)
            .Concat(
                Expression.Oscillate(condition.AtCase)
                    ? grid.Zip(grid.Skip(1), new PulseFinder(condition.AtCase).Bind(model)).SelectMany(times => times)
                    : []
            );
    }

    /// <summary>
    /// When some state has first moved clear of its own error, however small it is beside the others, and when the whole
    /// has moved clear of the largest error. A derivative needs much more movement before it stands clear of rounding.
    /// </summary>
    private (double First, double Settled) Onset(AdaptiveSolution solution, double end)
    {
        ModelCase model = origin.Trial.Model;
        double[] times = [.. solution.Times.Where(t => t > 0 && t < end)];
        double[][] moves =
        [
            .. times.Select(t => solution.At(t).Zip(model.Initial, (now, start) => Math.Abs(now - start)).ToArray()),
        ];
        double farthest = moves.Select(move => move.Max()).DefaultIfEmpty().Max(),
            smallest = model.Initial.Where(x => x != 0).Select(Math.Abs).Append(farthest).Min();
        double When(Func<double[], double[], bool> hasMoved) =>
            times.Where((t, k) => hasMoved(moves[k], solution.ErrorAt(t))).Append(end).First();
        double first = When(
            (move, error) =>
                move.Zip(error)
                    .Any(state => state.First > Math.Max(100 * state.Second, (differentiates ? 1e-3 : 1e-6) * smallest))
        );
        double settled = When(
            (move, error) =>
                move.Max()
                > Math.Min(Math.Max(100 * error.Max(), differentiates ? 1e-3 * model.Scale : 0), 0.1 * farthest)
        );
        return (Math.Min(first, settled), settled);
    }

    /// <summary>Golden-section search for the bottom of a dip.</summary>
    private IEnumerable<Evidence> Refine(double from, Evidence lowest, double to)
    {
        // A margin that keeps falling, as that of I != 0.05 does at a crossing, is followed to the resolution of the time.
        double first = lowest.Margin;
        for (
            int k = 0;
            k
                < (
                    differentiates ? 6
                    : lowest.Truth == Truth.True && lowest.Margin < 0.01 * first ? 80
                    : 32
                );
            k++
        )
        {
            double middle = lowest.Time!.Value,
                t = double.Lerp(middle, to - middle > middle - from ? to : from, 0.382);
            if (IsNearSwitch(t))
            {
                yield break;
            }

            Evidence probe = At(t);
            yield return probe;
            (from, lowest, to) =
                probe.Margin < lowest.Margin
                    ? (t > middle ? middle : from, probe, t > middle ? to : middle)
                    : (t > middle ? from : t, lowest, t > middle ? t : to);
        }
    }
}
