using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability;

/// <summary>
/// The disease-free equilibrium: where the population settles when no one is infected. Following that flow, rather
/// than just solving for a root, picks the carrying capacity over extinction, and the right member of a family.
/// </summary>
internal static class DiseaseFreeSearch
{
    private const int MaxSteps = 600;

    public static Equilibrium Find(EpidemicModel epidemic, ModelCase model, List<ConservationLaw> laws)
    {
        var system = new EquilibriumSystem(model, epidemic.Uninfected, ConservationLaw.Find(model, epidemic.Uninfected), Moves(epidemic, model, laws));
        if (system.Laws.Any(law => law.Coefficients.Where((c, i) => c != 0 && double.IsNaN(system.Reference[i])).Any()))
        {
            throw new UndecidedException("the population is closed, so its equilibria depend on the total", "Give every state an initial value.");
        }

        // A state that starts at zero, or has no initial value, could stay there although it would grow.
        double[] Start(double usual) => [.. system.Reference.Select((value, i) =>
            !epidemic.Uninfected.Contains(i) ? 0 : value > 0 || system.Laws.Any(law => law.Coefficients[i] != 0) ? value : usual)];
        double[] x = Start(0.01 * system.Reference.Where(value => value > 0).Append(model.Scale).Min());
        if (epidemic.Uninfected.Length > 0 && !DiseaseFreeFlow.IsLinear(system, x))
        {
            // Below an Allee threshold a population dies out, which without an initial value is no one's choice.
            (double[] end, bool isCentre) = DiseaseFreeFlow.Follow(system, x);
            (x, isCentre) = MaxNorm.Of(end) < 1e-9 * MaxNorm.Of(x) && epidemic.Uninfected.All(i => double.IsNaN(system.Reference[i])) ? DiseaseFreeFlow.Follow(system, Start(1e12)) : (end, isCentre);
            if (isCentre)
            {
                return new(system, x);
            }
        }

        return epidemic.Uninfected.Length == 0 || Settle(system, x)
            ? new(system, x)
            : throw new UndecidedException("no disease-free equilibrium was found", "Without infection the population does not settle, or its equations are undefined there.");
    }

    /// <summary>Before the disease, everyone whom it would have reached is susceptible: in the first state that raises the inflow of the infected.</summary>
    private static List<(int From, int To, ConservationLaw Law)> Moves(EpidemicModel epidemic, ModelCase model, List<ConservationLaw> laws)
    {
        // A class is not immune just because a varied rate stands at the end of its range, or R0 would jump there.
        var nearby = new ModelCase(model.Model, [.. model.Variables.Select(value => value == 0 ? 1e-3 : 0.999 * value)]);
        List<(int From, int To, ConservationLaw Law)> moves = [];
        foreach (ConservationLaw law in ConservationLaw.Populations(laws, epidemic.Infected))
        {
            int[] members = [.. law.Members], healthy = [.. members.Except(epidemic.Infected)];
            int[] susceptible = [.. Susceptible(epidemic, model, members).Union(Susceptible(epidemic, nearby, members)).Order().DefaultIfEmpty(healthy.FirstOrDefault(-1))];
            moves.AddRange(susceptible[0] < 0 ? [] : members.Except(susceptible).Select(from => (from, susceptible[0], law)));
        }

        return moves;
    }

    /// <summary>Judged where the population has hardly any healthy member, so that one more dilutes no one else's contacts in βSI/N.</summary>
    private static IEnumerable<int> Susceptible(EpidemicModel epidemic, ModelCase model, int[] members)
    {
        int n = model.Dimension;
        double[] jacobian = new double[n * n];
        model.Jacobian!(0, [.. Enumerable.Range(0, n).Select(i => model.Scale * (epidemic.Infected.Contains(i) ? 1e-3 : members.Contains(i) ? 1e-12 : 0.9) / n)], jacobian);
        int[] infected = members.Intersect(epidemic.Infected).ToArray() is [_, ..] own ? own : epidemic.Infected;
        return members.Except(epidemic.Infected).Where(j => infected.Sum(i => jacobian[(i * n) + j]) > 0);
    }

    /// <summary>Implicit Euler steps that lengthen until they are Newton's (pseudo-transient continuation).</summary>
    private static bool Settle(EquilibriumSystem system, double[] x)
    {
        int[] unknowns = system.Unknowns;
        int n = x.Length, size = unknowns.Length;
        var lu = new BlockLu(size, size);
        double[] residual = new double[n];
        double rate = MaxNorm.Of(system.Linearize(x, residual).Where(double.IsFinite).ToArray()) + 1e-30, damping = 10 * rate;
        for (int step = 0; step < MaxSteps; step++)
        {
            double[] jacobian = system.Linearize(x, residual), change = [.. unknowns.Select(i => residual[i])];
            for (int k = 0; k < size * size; k++)
            {
                (int i, int j) = (unknowns[k / size], unknowns[k % size]);
                lu.Entries[k] = (i == j && system.Laws.All(law => law.Pivot != i) ? damping : 0) - jacobian[(i * n) + j];
            }

            double scale = Math.Max(MaxNorm.Of(x), 1e-6 * system.Model.Scale);
            if (!EquilibriumSystem.Solve(lu, change, [.. unknowns.Select(i => Math.Abs(x[i]) + (1e-6 * scale))])
                || unknowns.Where((i, k) => x[i] + change[k] < -1e-9 * scale || change[k] > 10 * scale).Any())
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
