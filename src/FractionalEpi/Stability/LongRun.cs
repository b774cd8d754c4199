using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Stability.Equilibria;

namespace FractionalEpi.Stability;

/// <summary>What a trajectory does in the end, as regards one equilibrium.</summary>
/// <param name="Converges">Whether it tends to that equilibrium.</param>
/// <param name="Time">A time by which this is plain.</param>
/// <param name="Radius">The distance that then separates being at the equilibrium from being elsewhere.</param>
/// <param name="RadiusName">What that distance is, in words.</param>
/// <param name="Description">What it does, in words.</param>
/// <param name="Solution">The trajectory.</param>
internal sealed record Fate(
    bool Converges,
    double Time,
    double Radius,
    string RadiusName,
    string Description,
    AdaptiveSolution Solution
);

/// <summary>
/// Decides where a trajectory goes. Tails decay only like t^−α, so nearness alone shows little: the trajectory must
/// be far nearer to one equilibrium than to any other, still closing in, and that equilibrium must attract.
/// </summary>
internal static class LongRun
{
    /// <summary>How much nearer than the next equilibrium a trajectory must come.</summary>
    private const double Nearness = 1e-2;

    /// <summary>The run lasts this many times as long as the last switch is late, so that the tail after it shows.</summary>
    private const double SwitchMemory = 1e3;

    private const double TightestTolerance = 1e-12;

    /// <summary>Over a factor of 10 in t^α a true tail shrinks tenfold. This much is taken to show it.</summary>
    private const double TailShrinks = 0.3;

    /// <exception cref="UndecidedException">Neither a limit nor a cycle shows.</exception>
    public static Fate Of(
        Epidemic epidemic,
        Equilibrium target,
        double tolerance,
        double? horizon,
        CancellationToken cancellation
    )
    {
        ModelCase model = epidemic.Moving;
        RequireConservedTotals(epidemic);
        double alpha = model.RequireOrders().Min();
        Equilibrium[] all = [epidemic.DiseaseFree, .. epidemic.AllEndemic];
        double slowest = all.SelectMany(e => epidemic.Linearize<Arithmetic.Float64>(e).Eigenvalues)
            .Where(disk => disk.Centre.Magnitude > disk.Radius)
            .Select(disk => disk.Centre.Magnitude)
            .DefaultIfEmpty(1)
            .Min();
        double afterSwitches = model.Model.IsAutonomous
            ? 0
            : SwitchMemory * model.Model.TimeDependence.LastSwitch(model.Variables);
        AdaptiveSolution? solution = null;

        // The tail is about 1/(rate·t^α), so the time is set through t^α. A cycle uses up any budget, so the first is small.
        foreach ((double decay, int steps) in (ReadOnlySpan<(double, int)>)[(1e5, 2500), (1e10, 30_000)])
        {
            double end = horizon ?? Math.Clamp(Math.Pow(decay / slowest, 1 / alpha), afterSwitches, 1e250);

            // In a continuum the limit may be a few people away, so the second try is as accurate as can be.
            double accuracy = epidemic.HasDiseaseFreeContinuum
                ? (solution is null ? tolerance / 100 : TightestTolerance)
                : tolerance;
            solution = AdaptiveSolver.Solve(
                model.Problem(end),
                end,
                new() { Tolerance = accuracy, MaxSteps = steps },
                cancellation
            );
            if (
                solution.Status
                is not (SolverStatus.Completed or SolverStatus.ToleranceNotMet or SolverStatus.StepBudget)
            )
            {
                throw new UndecidedException("the solver stopped early", solution.Message);
            }

            Fate? fate = ContinuumFate.Of(epidemic, solution, target)
                ?? Limit(epidemic, solution, target, all, alpha)
                ?? Cycle(epidemic, solution, target);
            if (fate is not null && solution.End > afterSwitches / SwitchMemory)
            {
                return fate;
            }
        }

        throw new UndecidedException(
            "the trajectory neither settles at a stable equilibrium nor cycles round an unstable one",
            $"At t = {solution!.End:G3} it is {MaxNorm.Distance(solution.At(solution.End), target.State):G3} away. {solution.Message}".TrimEnd()
        );
    }

    private static void RequireConservedTotals(Epidemic epidemic)
    {
        double[] orders = epidemic.Case.Orders;
        if (!epidemic.HasDiseaseFreeContinuum && epidemic.Laws.Find(law => law.MixesOrders(orders)) is { } mixed)
        {
            throw new UndecidedException(
                "unequal orders do not conserve a closed population, so the equilibria of the initial total are not its limits",
                $"Of {epidemic.Model.Names(mixed.Members)}, only the total of {epidemic.Model.Names(mixed.Slowest(orders))} returns to its initial value. "
                    + "Test the infected states at a late time with at()."
            );
        }
    }

    /// <summary>States that stay exactly zero cannot carry an instability, so they are left out.</summary>
    private static LocalStability Attraction(Epidemic epidemic, AdaptiveSolution solution, Equilibrium equilibrium)
    {
        double[] early = solution.At(solution.Times[solution.Times.Count / 4]),
            late = solution.At(solution.End);
        bool staysUninfected = equilibrium == epidemic.DiseaseFree && epidemic.StartsUninfected;
        if (epidemic.HasDiseaseFreeContinuum && equilibrium == epidemic.DiseaseFree && !staysUninfected)
        {
            return LocalStability.Undecided;
        }

        return Epidemic.Decide(
            equilibrium,
            staysUninfected ? epidemic.LawsWithoutInfection : epidemic.Laws,
            [
                .. Enumerable
                    .Range(0, late.Length)
                    .Where(i => epidemic.Case.Initial[i] != 0 || early[i] != 0 || late[i] != 0),
            ]
        );
    }

    private static Fate? Limit(
        Epidemic epidemic,
        AdaptiveSolution solution,
        Equilibrium target,
        Equilibrium[] all,
        double alpha
    )
    {
        double end = solution.End;
        Equilibrium nearest = all.MinBy(e => MaxNorm.Distance(solution.At(end), e.State))!;
        double Distance(double t) => MaxNorm.Distance(solution.At(t), nearest.State);
        double size = MaxNorm.Of(nearest.State) is > 0 and var norm ? norm : epidemic.Case.Scale;
        double room = all.Where(e => e != nearest)
            .Select(e => MaxNorm.Distance(e.State, nearest.State))
            .Append(size)
            .Min();

        // Over the last factor of 10 in t^α a true tail shrinks tenfold, while the distance to a wrong limit levels off.
        double earlier = end * Math.Pow(0.1, 1 / alpha),
            noise = MaxNorm.Of(solution.ErrorAt(end)) + (1e-14 * size);
        double recent = solution.Times.Where(t => t >= 0.8 * end).Max(Distance),
            before = solution.Times.Where(t => t >= earlier).Append(earlier).Max(Distance);
        if (
            !(recent + noise < Nearness * room && (recent < TailShrinks * before || recent <= noise))
            || Attraction(epidemic, solution, nearest) != LocalStability.Stable
        )
        {
            return null;
        }

        double time = solution.Times.Reverse().TakeWhile(t => Distance(t) < 4 * Nearness * room && t > 0).Last();
        string place = nearest == epidemic.DiseaseFree ? "the disease-free equilibrium" : "an endemic equilibrium";
        return new(
            nearest == target,
            time,
            (nearest == target ? room : MaxNorm.Distance(nearest.State, target.State)) / 2,
            nearest == target ? "the radius of its neighbourhood" : "half the way to the actual limit",
            $"The trajectory tends to {place}, ({string.Join(", ", nearest.State.Select(x => Arithmetic.DecimalText.Of(x, 6)))}).",
            solution
        );
    }

    /// <summary>Around a stable equilibrium a lasting oscillation could still be a slow spiral, so only an unstable one counts.</summary>
    private static Fate? Cycle(Epidemic epidemic, AdaptiveSolution solution, Equilibrium target)
    {
        double[] distances = [.. solution.Times.Select(t => MaxNorm.Distance(solution.At(t), target.State))];
        double[] middle = distances[(distances.Length / 3)..(2 * distances.Length / 3)],
            last = distances[(2 * distances.Length / 3)..];
        int turns = Enumerable
            .Range(1, Math.Max(0, last.Length - 2))
            .Count(k => last[k] > last[k - 1] && last[k] > last[k + 1]);
        if (
            turns < 5
            || last.Max() < 0.8 * middle.Max()
            || last.Max() < 100 * MaxNorm.Of(solution.ErrorAt(solution.End))
            || Attraction(epidemic, solution, target) != LocalStability.Unstable
        )
        {
            return null;
        }

        // The first return to the full swing: early enough for a second method to reach.
        int[] swings =
        [
            .. Enumerable
                .Range(1, distances.Length - 2)
                .Where(k =>
                    distances[k] >= 0.7 * last.Max()
                    && distances[k] > distances[k - 1]
                    && distances[k] > distances[k + 1]
                ),
        ];
        return swings.Length == 0
            ? null
            : new(
                false,
                solution.Times[swings[Math.Min(2, swings.Length - 1)]],
                last.Max() / 4,
                "a quarter of the lasting swing",
                $"The equilibrium is unstable, and at t = {solution.End:G3} the trajectory still swings as far as {last.Max():G3} from it.",
                solution
            );
    }
}
