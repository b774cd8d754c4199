using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>The ordinary flow without infection. A nonlinear one may have several basins, and long implicit steps would jump between them.</summary>
internal static class DiseaseFreeFlow
{
    /// <summary>Enough to settle, or for some turns of a cycle.</summary>
    private const int MaxSteps = 1000;

    public static bool IsLinear(EquilibriumSystem system, double[] x)
    {
        int n = x.Length;
        double[] here = [.. system.Linearize(x, new double[n])];
        double[] there = system.Linearize(
            [
                .. x.Select(
                    (value, i) =>
                        system.Unknowns.Contains(i) ? (value + system.Model.Scale) * (1.3 + (Math.Sin(i) / 4)) : 0
                ),
            ],
            new double[n]
        );
        return system.Unknowns.All(i =>
            system.Unknowns.Select(j => (i * n) + j).All(k => Math.Abs(here[k] - there[k]) <= 1e-9 * Math.Abs(here[k]))
        );
    }

    /// <summary>A state near where the flow settles; or, if it cycles, the equilibrium inside, which may attract at a lower order.</summary>
    /// <exception cref="UndecidedException">It cycles round no equilibrium that can be found.</exception>
    public static (double[] State, bool IsCentre) Follow(EquilibriumSystem system, double[] start)
    {
        int[] own = system.Unknowns;
        AdaptiveSolution run = Run(system, start);
        double[] Whole(double[] part) =>
            [.. start.Select((_, i) => Array.IndexOf(own, i) is >= 0 and var k ? Math.Max(part[k], 0) : 0)];
        if (run.Status != SolverStatus.StepBudget)
        {
            return (run.Status <= SolverStatus.ToleranceNotMet ? Whole(run.At(run.End)) : start, false);
        }

        // A state that lasts keeps rising now and then, and its mean lies inside the cycle.
        double[][] late = [.. Enumerable.Range(100, 301).Select(k => Whole(run.At(run.End * k / 401)))];
        int[] lasting =
        [
            .. own.Where(i =>
                late[150..].Max(x => x[i]) is > 0 and var peak && peak > 0.3 * late[..150].Max(x => x[i])
            ),
        ];
        double[] mean = [.. start.Select((_, i) => lasting.Contains(i) ? late.Average(x => x[i]) : 0)];
        return Centre(system, lasting, mean)
            ? (mean, true)
            : throw new UndecidedException(
                "no disease-free equilibrium was found",
                "Without infection the population does not settle."
            );
    }

    /// <summary>The states that have grown a thousandfold, and are still growing, when the flow can be followed no further.</summary>
    public static int[] Unbounded(EquilibriumSystem system, double[] start)
    {
        const double Growth = 1e3;
        AdaptiveSolution run = Run(system, start);
        double[] last = run.At(run.End);
        double[] earlier = run.At(run.End / 2);
        return
        [
            .. system.Unknowns.Where((_, k) => last[k] > Growth * system.Model.Scale && last[k] > 1.1 * earlier[k]),
        ];
    }

    private static AdaptiveSolution Run(EquilibriumSystem system, double[] start) =>
        AdaptiveSolver.Solve(Problem(system, start), 1e15, new() { Tolerance = 1e-3, MaxSteps = MaxSteps });

    private static CaputoProblem Problem(EquilibriumSystem system, double[] start)
    {
        int[] own = system.Unknowns;
        int n = start.Length;
        double[] x = [.. start],
            value = new double[n],
            jacobian = new double[n * n];
        double[] Load(ReadOnlySpan<double> y)
        {
            for (int k = 0; k < own.Length; k++)
            {
                x[own[k]] = y[k];
            }

            return x;
        }

        return new(1, [.. own.Select(i => start[i])], (_, y, f) =>
        {
            system.Model.Field(0, Load(y), value);
            own.Select(i => value[i]).ToArray().CopyTo(f);
        })
        {
            IsAutonomous = true,
            Jacobian = (_, y, result) =>
            {
                system.Model.Jacobian!(0, Load(y), jacobian);
                own.SelectMany(i => own.Select(j => jacobian[(i * n) + j])).ToArray().CopyTo(result);
            },
        };
    }

    /// <summary>Newton's method for fᵢ/xᵢ = 0, which has no root at the saddles on the boundary that a cycle passes.</summary>
    private static bool Centre(EquilibriumSystem system, int[] lasting, double[] x)
    {
        int n = x.Length,
            size = lasting.Length;
        var lu = new BlockLu(size, size);
        double[] residual = new double[n];
        for (int iteration = 0; iteration < 100 && size > 0; iteration++)
        {
            double[] jacobian = system.Linearize(x, residual),
                change = [.. lasting.Select(i => -residual[i])];
            for (int k = 0; k < size * size; k++)
            {
                (int i, int j) = (lasting[k / size], lasting[k % size]);
                lu.Entries[k] =
                    jacobian[(i * n) + j] - (i == j && system.Laws.All(law => law.Pivot != i) ? residual[i] / x[i] : 0);
            }

            if (!EquilibriumSystem.Solve(lu, change, [.. lasting.Select(i => x[i])]))
            {
                return false;
            }

            double largest = lasting.Select((i, k) => Math.Abs(change[k]) / x[i]).Max();
            for (int k = 0; k < size; k++)
            {
                x[lasting[k]] += change[k] * Math.Min(1, 0.5 / largest);
            }

            if (largest < 1e-11)
            {
                return true;
            }
        }

        return false;
    }
}
