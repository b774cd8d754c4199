using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Stability.Spectra;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>stable() and converges() as evidence with a margin.</summary>
internal static class StabilityEvidence
{
    public static Evidence Local(StudyTrial trial, bool endemic)
    {
        trial.Model.RequireOrders();
        return trial.Rigor == Rigor.Search && Local<Float64>(trial, endemic) is { Truth: not Truth.Unknown } quick
            ? quick
            : Local<BigFloat>(trial, endemic);
    }

    public static Evidence Convergence(CasePoint point, bool endemic)
    {
        StudyTrial trial = point.Trial.InTheLongRun;
        if (endemic && trial.AllEndemic.Count == 0)
        {
            string detail = $"There is no endemic equilibrium to converge to. {trial.Epidemic.WhyNoEndemic}".TrimEnd();
            return Evidence.Exactly(false) with { Detail = detail, Method = "a thorough search for equilibria" };
        }

        Equilibrium target = trial.Equilibrium(endemic);
        Fate fate = point.Trajectory!.FateOf(trial.Epidemic, target, trial.Claim.StatedHorizon);

        // The comparison is made on the trajectory in use, so that a second solver has to show the same.
        Interval<Float64> distance = point
            .Trajectory.Along(fate.Solution)
            .StateAt(fate.Time)
            .Zip(target.Enclose<Float64>(), (x, y) => (x - y).Abs())
            .Where((_, i) => !trial.Epidemic.Model.RunningTotals.Contains(i))
            .Aggregate(Interval<Float64>.Max);
        Evidence evidence = Relation.LessOrEqual.Judge(
            "the distance to the equilibrium",
            distance,
            fate.RadiusName,
            DecimalText.Round(fate.Radius, 3)
        );
        return evidence.Truth == (fate.Converges ? Truth.True : Truth.False)
            ? evidence with
            {
                Time = fate.Time,
                Detail = fate.Description,
            }
            : Evidence.Undecided("the trajectory's error is too large to tell where it goes") with
            {
                Error = evidence.Error,
            };
    }

    /// <summary>What in the structure of the model puts a zero into the spectrum; null if nothing does.</summary>
    private static Evidence? Obstacle(Epidemic epidemic, bool isInContinuum)
    {
        if (isInContinuum)
        {
            return Evidence.Undecided(
                "the disease-free states form a continuum",
                $"Infection does not grow from this one. But nothing restores {epidemic.Model.Names(epidemic.Drifting)} after an outbreak, "
                    + "so solutions do not return to it. To say that infection cannot invade, claim r0() < 1."
            );
        }

        double[] orders = epidemic.Case.Orders;
        if (epidemic.Laws.Find(law => law.MixesOrders(orders)) is { } mixed)
        {
            return Evidence.Undecided(
                "unequal orders do not conserve a closed population, and linearisation decides nothing here",
                $"Of {epidemic.Model.Names(mixed.Members)}, only the total of {epidemic.Model.Names(mixed.Slowest(orders))} returns after a disturbance."
            );
        }

        return null;
    }

    private static Evidence Local<T>(StudyTrial trial, bool endemic)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Linearization<T> linear = trial.Epidemic.Linearize<T>(trial.Equilibrium(endemic));
        Truth truth = linear.Stability switch
        {
            LocalStability.Stable => Truth.True,
            LocalStability.Unstable => Truth.False,
            _ => Truth.Unknown,
        };
        if (truth == Truth.Unknown && Obstacle(trial.Epidemic, linear.IsInContinuum) is { } obstacle)
        {
            return obstacle;
        }

        string reason =
            truth == Truth.Unknown
                ? "the spectrum touches the boundary of stability, where linearisation decides nothing"
                : "";
        if (!linear.HasOneOrder)
        {
            return new(truth, truth == Truth.True ? 1 : -1, 0)
            {
                Reason = reason,
                Detail = $"det(diag(s^α) − J) has {(truth == Truth.True ? "no zero" : "a zero")} with Re s ≥ 0",
                Method = "the argument principle, at an equilibrium enclosed by Krawczyk's test",
            };
        }

        Complex critical = linear.Critical;
        return new(
            truth,
            MatignonSector.Clearance(critical, linear.Order),
            linear.Eigenvalues.Where(disk => disk.Centre == critical).Select(disk => disk.Radius).FirstOrDefault()
        )
        {
            Sides = new(
                Side.Of("the critical order", linear.CriticalOrder) with
                {
                    Value = MatignonSector.Order(linear.Eigenvalues),
                },
                Relation.Greater,
                Side.Of("the order", (Interval<Float64>)linear.Order)
            ),
            Reason = reason,
            IsRigorous =
                trial.Rigor == Rigor.Confirm
                && linear.Jacobian.Size <= EigenvalueDisk.MaxEnclosedBlock
                && !trial.Claim.RestsOnEstimates(new Stable(endemic)),
            Detail = $"The deciding eigenvalue is {DecimalText.Of(critical, 10)}.",
            Method =
                linear.Jacobian.Size > EigenvalueDisk.MaxEnclosedBlock
                    ? "eigenvalues with a perturbation estimate, at an equilibrium enclosed by Krawczyk's test"
                    : $"enclosures of the equilibrium and its eigenvalues in interval arithmetic{(T.Bits > Float64.Bits ? " at 77 digits" : "")}",
        };
    }
}
