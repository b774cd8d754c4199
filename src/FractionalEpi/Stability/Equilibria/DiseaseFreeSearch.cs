using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// The disease-free equilibrium: where the population settles when no one is infected. Following that flow, rather
/// than just solving for a root, picks the carrying capacity over extinction, and the right member of a family.
/// </summary>
internal static class DiseaseFreeSearch
{
    /// <summary>A state that has no value to start from gets this share of the smallest that has one.</summary>
    private const double SeedShare = 0.01;

    /// <summary>A population that falls to this share of its start has died out.</summary>
    private const double Extinct = 1e-9;

    /// <summary>As a share of the largest state. A state that is negative by less may be a rounded zero.</summary>
    private const double NegativeSlack = 1e-9;

    /// <summary>What is left of a start, as a share of it, when the iteration has converged to zero.</summary>
    private const double Residue = 1e-30;

    /// <summary>A number of individuals to start from that is above any Allee threshold.</summary>
    private const double Crowded = 1e12;

    /// <summary>How near the equilibrium must be to a stated value, as a share of the largest state.</summary>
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

    /// <summary>The states whose values under 'disease-free' differ from the equilibrium that they lead to.</summary>
    public static int[] NotAtRest(EpidemicModel epidemic, Equilibrium found)
    {
        double allowed = StatedAccuracy * MaxNorm.Of(found.State);
        bool IsAtRest(int i) => Math.Abs(found.State[i] - found.System.Reference[i]) <= allowed;
        return [.. epidemic.StatedDiseaseFree.Keys.Where(i => !IsAtRest(i))];
    }

    private static double[] Approximate(EpidemicModel epidemic, EquilibriumSystem system)
    {
        double smallest = system.Reference.Where(value => value > 0).Append(system.Model.Scale).Min();
        double[] start = Start(epidemic, system, SeedShare * smallest);
        if (epidemic.Uninfected.Length == 0)
        {
            return start;
        }

        int[] free = [.. epidemic.Uninfected.Except(epidemic.RunningTotals).Except(epidemic.StatedDiseaseFree.Keys)];
        if (free.Length == 0 || DiseaseFreeFlow.IsLinear(system, start))
        {
            return Settle(epidemic, system, start);
        }

        (double[] end, bool isCentre) = DiseaseFreeFlow.Follow(system, start);

        // A seed below an Allee threshold dies out. If the study gives no initial value, a larger one is tried.
        bool diedOut = MaxNorm.Of(end) < Extinct * MaxNorm.Of(start);
        if (diedOut && free.All(i => double.IsNaN(system.Reference[i])))
        {
            (end, isCentre) = DiseaseFreeFlow.Follow(system, Start(epidemic, system, Crowded));
        }

        return isCentre ? end : Settle(epidemic, system, end);
    }

    /// <summary>The nonnegative equilibrium that a start leads to.</summary>
    private static double[] Settle(EpidemicModel epidemic, EquilibriumSystem system, double[] start) =>
        // The way there may lead through negative values, though the equilibrium has none.
        TrySettle(system, start, keepsSign: true)
        ?? TrySettle(system, start, keepsSign: false)
        ?? TrySettle(system, WithWholeTotals(epidemic, system, start), keepsSign: false)
        ?? throw new UndecidedException(NotFound, WhyNot(epidemic, system, start));

    /// <summary>
    /// If nearly everyone starts infected, the others are too far below a conserved total to reach it in small steps.
    /// Here one member of each total makes up the difference.
    /// </summary>
    private static double[] WithWholeTotals(EpidemicModel epidemic, EquilibriumSystem system, double[] start)
    {
        double[] whole = [.. start];
        foreach (ConservationLaw law in system.Laws.Where(law => epidemic.Uninfected.Contains(law.Pivot)))
        {
            double missing = law.Members.Sum(i => law.Coefficients[i] * (system.Reference[i] - whole[i]));
            whole[law.Pivot] += missing / law.Coefficients[law.Pivot];
        }

        return whole;
    }

    private static double[]? TrySettle(EquilibriumSystem system, double[] start, bool keepsSign)
    {
        double[] settled = [.. start];
        if (!PseudoTransientContinuation.Settle(system, settled, keepsSign))
        {
            return null;
        }

        // Newton's method only ever approaches the origin.
        double size = MaxNorm.Of(settled);
        if (size < Residue * MaxNorm.Of(start))
        {
            return new double[start.Length];
        }

        return settled.All(value => value >= -NegativeSlack * size) ? settled : null;
    }

    /// <summary>
    /// The reference state, with a seed in each free state that is zero or has no value. At zero it could stay although
    /// it would grow.
    /// </summary>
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
        if (growing.Length == 0)
        {
            return "Without infection the population does not settle at nonnegative values, "
                + "or its equations are undefined there.";
        }

        string grow = growing.Length == 1 ? "grows" : "grow";
        return $"Without infection, {epidemic.Names(growing)} {grow} without bound.";
    }
}
