using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// The disease-free equilibrium: where the population settles when no one is infected. Following that flow, rather
/// than just solving for a root, picks the carrying capacity over extinction, and the right member of a family.
/// </summary>
internal static class DiseaseFreeSearch
{
    private const int MaxSteps = 600;

    /// <summary>A state that has no value to start from gets this share of the smallest that has one.</summary>
    private const double SeedShare = 0.01;

    /// <summary>A population that falls to this share of its start has died out.</summary>
    private const double Extinct = 1e-9;

    /// <summary>What is left of a start, as a share of it, when the iteration has converged to zero.</summary>
    private const double Residue = 1e-30;

    /// <summary>A start above any Allee threshold.</summary>
    private const double Crowded = 1e12;

    /// <summary>How near, relative to the population, the equilibrium must be to a value that the study states.</summary>
    private const double StatedAccuracy = 1e-9;

    private const string NotFound = "no disease-free equilibrium was found";

    /// <param name="epidemic">The model.</param>
    /// <param name="system">Its equations without infection, with the totals to keep.</param>
    public static Equilibrium Find(EpidemicModel epidemic, EquilibriumSystem system)
    {
        if (system.Laws.SelectMany(law => law.Members).Any(i => double.IsNaN(system.Reference[i])))
        {
            throw new UndecidedException(
                "the population is closed, so its equilibria depend on the total",
                "Give every state an initial value, or state 'disease-free'."
            );
        }

        return new(system, Approximate(epidemic, system));
    }

    /// <summary>The states whose values under 'disease-free' are not those of the equilibrium that they lead to.</summary>
    public static int[] NotAtRest(EpidemicModel epidemic, Equilibrium found)
    {
        double allowed = StatedAccuracy * MaxNorm.Of(found.State);
        return
        [
            .. epidemic.StatedDiseaseFree.Keys.Where(i =>
                !(Math.Abs(found.State[i] - found.System.Reference[i]) <= allowed)
            ),
        ];
    }

    private static double[] Approximate(EpidemicModel epidemic, EquilibriumSystem system)
    {
        int[] free = [.. epidemic.Uninfected.Except(epidemic.RunningTotals).Except(epidemic.StatedDiseaseFree.Keys)];
        double[] x = Start(
            epidemic,
            system,
            SeedShare * system.Reference.Where(value => value > 0).Append(system.Model.Scale).Min()
        );
        if (epidemic.Uninfected.Length == 0)
        {
            return x;
        }

        if (free.Length > 0 && !DiseaseFreeFlow.IsLinear(system, x))
        {
            (double[] end, bool isCentre) = DiseaseFreeFlow.Follow(system, x);

            // Below an Allee threshold a population dies out, which without an initial value is no one's choice.
            if (MaxNorm.Of(end) < Extinct * MaxNorm.Of(x) && free.All(i => double.IsNaN(system.Reference[i])))
            {
                (end, isCentre) = DiseaseFreeFlow.Follow(system, Start(epidemic, system, Crowded));
            }

            if (isCentre)
            {
                return end;
            }

            x = end;
        }

        // The way there may lead through negative values, though the equilibrium has none.
        foreach (bool keepsSign in (bool[])[true, false])
        {
            double[] settled = [.. x];
            if (!Settle(system, settled, keepsSign))
            {
                continue;
            }

            // Newton's method only ever approaches the origin.
            if (MaxNorm.Of(settled) < Residue * MaxNorm.Of(x))
            {
                return new double[x.Length];
            }

            if (settled.All(value => value >= -Extinct * MaxNorm.Of(settled)))
            {
                return settled;
            }
        }

        throw new UndecidedException(NotFound, WhyNot(epidemic, system, x));
    }

    /// <summary>A state that starts at zero, or has no initial value, could stay there although it would grow.</summary>
    private static double[] Start(EpidemicModel epidemic, EquilibriumSystem system, double seed)
    {
        double[] start = new double[system.Model.Dimension];
        foreach (int i in epidemic.Uninfected)
        {
            bool isFixed =
                epidemic.StatedDiseaseFree.ContainsKey(i) || system.Laws.Any(law => law.Coefficients[i] != 0);
            start[i] = system.Reference[i] > 0 || isFixed ? system.Reference[i] : seed;
        }

        return start;
    }

    private static string WhyNot(EpidemicModel epidemic, EquilibriumSystem system, double[] start)
    {
        int[] growing = DiseaseFreeFlow.Unbounded(system, start);
        return growing.Length > 0
            ? $"Without infection, {epidemic.Names(growing)} {(growing.Length == 1 ? "grows" : "grow")} without bound."
            : "Without infection the population does not settle at nonnegative values, or its equations are undefined there.";
    }

    /// <summary>Implicit Euler steps that lengthen until they are Newton's (pseudo-transient continuation).</summary>
    private static bool Settle(EquilibriumSystem system, double[] x, bool keepsSign)
    {
        int[] unknowns = system.Unknowns;
        int n = x.Length,
            size = unknowns.Length;
        var lu = new BlockLu(size, size);
        double[] residual = new double[n];
        double rate = MaxNorm.Of(system.Linearize(x, residual).Where(double.IsFinite).ToArray()) + 1e-30,
            damping = 10 * rate;
        for (int step = 0; step < MaxSteps; step++)
        {
            double[] jacobian = system.Linearize(x, residual),
                change = [.. unknowns.Select(i => residual[i])];
            for (int k = 0; k < size * size; k++)
            {
                (int i, int j) = (unknowns[k / size], unknowns[k % size]);
                lu.Entries[k] =
                    (i == j && system.Laws.All(law => law.Pivot != i) ? damping : 0) - jacobian[(i * n) + j];
            }

            double scale = Math.Max(MaxNorm.Of(x), 1e-6 * system.Model.Scale);
            if (
                !EquilibriumSystem.Solve(lu, change, [.. unknowns.Select(i => Math.Abs(x[i]) + (1e-6 * scale))])
                || unknowns
                    .Where(
                        (i, k) => (keepsSign && x[i] + change[k] < -1e-9 * scale) || Math.Abs(change[k]) > 10 * scale
                    )
                    .Any()
            )
            {
                damping *= 4;
                continue;
            }

            for (int k = 0; k < size; k++)
            {
                x[unknowns[k]] += change[k];
            }

            if (damping < 1e-16 * rate && MaxNorm.Of(change) <= 1e-12 * scale)
            {
                return true;
            }

            damping /= MaxNorm.Of(change) < 0.01 * scale ? 16 : 2;
        }

        return false;
    }
}
