using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// Where everyone is before the disease, if the equations leave that open. Those who are infected or immune at the
/// start are put back into the most susceptible class that they can have come from. Values that the study states come
/// first, and that class makes up the difference.
/// </summary>
internal sealed class DiseaseFreeConvention
{
    /// <summary>Classes whose susceptibilities or sizes agree to this share are tied.</summary>
    private const double Tie = 1e-9;

    /// <summary>
    /// The size of the other classes while susceptibilities are compared, as a share of an equal part.
    /// </summary>
    private const double Few = 1e-3;

    /// <summary>
    /// The size of the compared classes: so small that one more in them dilutes no contacts in βSI/N.
    /// </summary>
    private const double HardlyAny = 1e-12;

    private readonly EpidemicModel epidemic;
    private readonly ModelCase model;

    /// <summary>For each state that is reset, the classes that share the difference.</summary>
    private readonly Dictionary<int, int[]> receivers = [];

    /// <param name="epidemic">The model.</param>
    /// <param name="model">Its case, with the running totals still in it.</param>
    public DiseaseFreeConvention(EpidemicModel epidemic, ModelCase model)
    {
        this.epidemic = epidemic;
        this.model = model;
        int[] susceptible = epidemic.Rule.Susceptible;
        Reached = [.. Downstream(epidemic.Infected).Concat(epidemic.Infected).Concat(epidemic.DeadEnds).Distinct()];
        foreach (int state in Reached.Union(epidemic.StatedDiseaseFree.Keys))
        {
            int[] population = epidemic.Network.Populations.First(members => members.Contains(state));
            int[] open = [.. population.Intersect(susceptible).Except(epidemic.StatedDiseaseFree.Keys)];
            int[] origins = [.. open.Where(origin => Downstream([origin]).Contains(state))];
            receivers[state] = MostSusceptible(origins.Length > 0 ? origins : open);
        }
    }

    /// <summary>The infected states, and the uninfected ones that they lead to and that cannot be infected.</summary>
    public int[] Reached { get; }

    /// <summary>The state before the disease. It is linear in both arguments, so it maps their slopes too.</summary>
    /// <param name="initial">The initial values.</param>
    /// <param name="stated">The values that the study gives, where it does.</param>
    public Interval<T>[] Apply<T>(Interval<T>[] initial, Interval<T>[] stated)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T>[] state = [.. initial];
        foreach ((int from, int[] to) in receivers)
        {
            state[from] = stated[from];
            foreach (int receiver in to)
            {
                state[receiver] += (initial[from] - stated[from]) / to.Length;
            }
        }

        return state;
    }

    public Interval<T>[] Enclose<T>()
        where T : struct, IReal<T>, IEndpoint<T> =>
        Apply(model.EncloseInitial<T>(), model.Enclose<T>(epidemic.StatedDiseaseFreeTape).At(0, []));

    /// <summary>Of equally susceptible classes the largest, and all of those that tie in that too.</summary>
    public int[] MostSusceptible(int[] classes)
    {
        if (classes.Length < 2)
        {
            return classes;
        }

        double Share(int i) => classes.Contains(i) ? HardlyAny : Few;
        double[] point =
        [
            .. Enumerable.Range(0, model.Dimension).Select(i => Share(i) * model.Scale / model.Dimension),
        ];
        double[] susceptibility = epidemic.Susceptibility.Bind<double, DoubleArithmetic>(model.Variables).At(0, point);
        int[] mostSusceptible = Greatest(classes, susceptibility);
        return Greatest(mostSusceptible, model.Initial);
    }

    /// <summary>The classes that tie for the greatest measure, and any whose measure is NaN.</summary>
    private static int[] Greatest(int[] classes, double[] measure)
    {
        double greatest = classes.Max(i => measure[i]);
        double leastTied = greatest - (Tie * Math.Abs(greatest));
        return [.. classes.Where(i => !(measure[i] < leastTied))];
    }

    /// <summary>Where people go from some states, short of any susceptible class.</summary>
    private HashSet<int> Downstream(IEnumerable<int> origins)
    {
        HashSet<int> found = [];
        Queue<int> pending = new(origins);
        while (pending.TryDequeue(out int from))
        {
            for (int to = 0; to < model.Dimension; to++)
            {
                if (!epidemic.Network.Moves(from, to) || epidemic.Rule.Susceptible.Contains(to))
                {
                    continue;
                }

                if (found.Add(to))
                {
                    pending.Enqueue(to);
                }
            }
        }

        return found;
    }
}
