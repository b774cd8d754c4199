using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>A point that moves along a trajectory. What does not depend on the time or the state is computed once.</summary>
internal sealed class TrajectoryPoint(CasePoint origin, ITrajectory trajectory) : IPoint
{
    private readonly Dictionary<Tape, Tape.Bound<Interval<Float64>, IntervalArithmetic<Float64>>> bound = [];
    private readonly Dictionary<Tape, Evidence> constant = [];
    private Interval<Float64>[]? state;
    private double time;

    public CasePoint Origin => origin;

    public StudyTrial Trial => origin.Trial.FrozenAt(time);

    private Interval<Float64>[] State => state ??= trajectory.StateAt(time);

    public TrajectoryPoint MoveTo(double t)
    {
        (time, state) = (t, null);
        return this;
    }

    public Evidence Compare(Comparison comparison)
    {
        if (!comparison.AtCase.Any(side => side.UsesTime || side.UsesState))
        {
            return constant.GetValueOrDefault(comparison.Tape)
                ?? (constant[comparison.Tape] = origin.Compare(comparison));
        }

        return CasePoint.Guard(() =>
        {
            Interval<Float64>[] sides = Evaluate(comparison.Tape);
            Evidence evidence = comparison.Relation.Judge(
                comparison.LeftLabel,
                sides[0],
                comparison.RightLabel,
                sides[1]
            );
            return evidence.Truth == Truth.Tie
                ? evidence.RequireSharp(
                    CasePoint.TrajectoryTie
                        * Math.Max(
                            evidence.Sides!.Scale,
                            State.Select(x => x.Magnitude.ToDouble()).Append(origin.Trial.Model.Scale).Max()
                        )
                )
                : evidence;
        });
    }

    public Interval<Float64>[] Evaluate(Tape tape)
    {
        if (!bound.TryGetValue(tape, out var ready))
        {
            bound[tape] = ready = origin.Trial.Model.Enclose<Float64>(tape, Query);
        }

        return ready.At(time, State);
    }

    private Interval<Float64> Query(Expression query)
    {
        if (query.Name == Functions.Caputo)
        {
            return Caputo(query);
        }

        return Queries.Evaluate<Float64>(query.UsesTime ? new(Trial, origin.Trajectory) : origin, query);
    }

    private Interval<Float64> Caputo(Expression query)
    {
        ModelCase model = origin.Trial.Model;
        double[] all = model.RequireOrders();
        double[] own =
        [
            .. Expression
                .InOrder([query.Operands[0]])
                .Where(e => e.Operation == Operation.State)
                .Select(e => all[e.Index]),
        ];
        if ((own.Length > 0 ? own : all).Distinct().ToArray() is not [var order] || time == 0)
        {
            throw new UndecidedException("caputo() needs a time after 0 and one order for all the states in it");
        }

        var function = origin
            .Trial.Claim.Operands(query, 0)
            .Bind<double, DoubleArithmetic>(model.Variables, inner =>
                Queries.Evaluate<Float64>(origin, inner).MiddleOrNaN
            );
        return Interval<Float64>.Around(trajectory.Caputo((t, y) => function.At(t, y)[0], order, time));
    }
}
