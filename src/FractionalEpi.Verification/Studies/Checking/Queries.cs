using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>The values of the functions that need a trajectory or an equilibrium.</summary>
internal static class Queries
{
    public static Interval<T> Evaluate<T>(CasePoint point, Expression query)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        StudyTrial trial = point.Trial;
        Tape Operand(int index) => trial.Claim.Operands(query, index);
        Equilibrium Chosen() => trial.Equilibrium(endemic: !query.Operands[0].IsZero);
        switch (query.Name)
        {
            case Functions.R0:
                return Threshold<T>(trial).ReproductionNumber();
            case Functions.SplitR0:
                return Threshold<T>(trial).SplitReproductionNumber();
            case Functions.EndemicCount:
                return trial.AllEndemic.Count;
            case Functions.CriticalOrder:
                return Interval<T>.From(trial.Epidemic.Linearize<T>(Chosen()).CriticalOrder);
            case Functions.DiseaseFree or Functions.Endemic:
                return point.Evaluate(Operand(0), StateFor<T>(trial, query))[0];
            case Functions.Sensitivity:
                int n = trial.Model.Dimension;
                Interval<T>[] slopes = point.Evaluate(trial.Claim.Operands(query, 2, 3 * n), Chosen().Enclose<T>());
                int state = (int)query.Operands[1].Rounded.Nearest;
                return trial.Epidemic.Model.RunningTotals.Contains(state)
                    ? throw new UndecidedException(
                        $"{trial.Model.Model.States[state]} is a running total, and has no slope at an equilibrium"
                    )
                    : Chosen().Sensitivity(slopes[..n], slopes[n..(2 * n)], slopes[(2 * n)..])[state];
            default:
                Interval<Float64> time = point.Evaluate<Float64>(Operand(0))[0];
                return !time.IsDefined || time.IsNegative
                    ? throw new UndecidedException("the time in at() is negative or undefined")
                    : Interval<T>.From(
                        new TrajectoryPoint(point, point.Trajectory!)
                            .MoveTo(Math.Max(0, time.Middle.ToDouble()))
                            .Evaluate(Operand(1))[0]
                    );
        }
    }

    private static Interval<T>[] StateFor<T>(StudyTrial trial, Expression query)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Equilibrium equilibrium = trial.Equilibrium(query.Name == Functions.Endemic);
        EpidemicModel model = trial.Epidemic.Model;
        int[] totals =
            model.RunningTotals.Count == 0
                ? []
                : [.. Expression.StatesIn(query.Operands).Intersect(model.RunningTotals)];
        if (totals.Length == 0)
        {
            return equilibrium.Enclose<T>();
        }

        Interval<T>[] state = trial.Epidemic.EncloseWithTotals<T>(equilibrium);
        int[] restless = [.. totals.Where(i => !state[i].IsDefined)];
        return restless.Length == 0
            ? state
            : throw new UndecidedException(
                $"the running total {model.Names(restless)} has no value at that equilibrium"
            );
    }

    /// <summary>R0 is a threshold only if the disease-free state attracts when no one is infected.</summary>
    private static NextGenerationMatrix<T> Threshold<T>(StudyTrial trial)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Epidemic epidemic = trial.Claim.IsInProportions
            ? trial.Epidemic.Growth?.Shares ?? trial.Epidemic
            : trial.Epidemic;
        return epidemic.StabilityWithoutInfection == LocalStability.Unstable
            ? throw new UndecidedException(
                "the disease-free equilibrium is unstable even without infection, so R0 is not a threshold"
            )
            : epidemic.NextGeneration<T>();
    }
}
