using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability;

/// <summary>
/// All nonnegative equilibria with infection present, by two independent means: an <see cref="InfectionBranch"/> from
/// each way in which infection can start, and Newton's method from scattered states for whatever is not connected to those.
/// </summary>
internal sealed class EndemicSearch
{
    /// <summary>Infection below this share of the population is not told from none.</summary>
    public const double Trace = 1e-13;

    private readonly EquilibriumSystem system;
    private readonly int[] infected;
    private readonly double scale;
    private readonly BlockLu lu;
    private readonly List<double[]> found = [];

    public EndemicSearch(EpidemicModel epidemic, EquilibriumSystem system, double[] diseaseFree, int starts)
    {
        int n = diseaseFree.Length;
        (this.system, infected, lu, Starts) = (system, epidemic.Infected, new(n, n), starts);
        scale = diseaseFree.Sum() is > 0 and var total ? total : system.Model.Scale;
        FollowBranches(diseaseFree);
        int onBranches = found.Count;
        var random = new Random(starts);
        for (int k = 0; k < starts; k++)
        {
            double depth = 1 + (k % 4 * 3);
            Polish([.. diseaseFree.Select(x => (x > 0 && k % 2 == 0 ? x : scale) * Math.Exp(1 - ((1 + depth) * random.NextDouble())))]);
        }

        FoundOffBranches = found.Count - onBranches;
        Equilibria = [.. found.OrderBy(Level).Select(x => new Equilibrium(system, x))];
    }

    /// <summary>By rising infection.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; }

    public int Starts { get; }

    public int Branches { get; private set; }

    public int BranchPoints { get; private set; }

    public int FoundOffBranches { get; }

    /// <summary>Whether the model is within rounding of a point where the number of equilibria changes.</summary>
    public bool IsAtBifurcation { get; private set; }

    private double Level(double[] x) => infected.Sum(i => x[i]);

    private void FollowBranches(double[] diseaseFree)
    {
        int n = diseaseFree.Length;
        double[] jacobian = [.. system.Linearize(diseaseFree, new double[n])];
        Matrix<double> growth = Matrix<double>.Build.Dense(infected.Length, infected.Length, (i, j) => jacobian[(infected[i] * n) + infected[j]]);
        if (!double.IsFinite(growth.LargestEntry()))
        {
            return;
        }

        // Each term of the Jacobian is as large as the rates that cancel in it at the threshold.
        double rate = Math.Max(Enumerable.Range(0, n).Where(i => system.Laws.All(law => law.Pivot != i)).Max(i => Math.Abs(jacobian[(i * n) + i])), growth.LargestEntry()) is > 0 and var r ? r : 1;
        foreach (int[] members in new CouplingGraph(growth).Components())
        {
            Matrix<double> part = growth.Principal(members);
            double bound = Spectrum.Bound(part);
            IsAtBifurcation |= Math.Abs(bound) < 1e-11 * rate;

            // Two steps of inverse iteration give the direction in which infection first grows.
            Matrix<double> shifted = (Matrix<double>.Build.DenseIdentity(members.Length) * (bound + (1e-7 * rate))) - part;
            Vector<double> direction = shifted.Solve(shifted.Solve(Vector<double>.Build.Dense(members.Length, 1))).PointwiseAbs().Normalize(1);
            int[] block = [.. members.Select(k => infected[k])];
            double[] start = [.. diseaseFree.Select((x, i) => Array.IndexOf(block, i) is >= 0 and var k ? direction[k] * Trace * scale : x)];
            var branch = new InfectionBranch(system, block, scale, rate);
            branch.Zeros(start, bound).ForEach(Polish);
            (Branches, BranchPoints, IsAtBifurcation) = (Branches + 1, BranchPoints + branch.Points, IsAtBifurcation || branch.MetFold);
        }
    }

    /// <summary>Newton's method, kept in the orthant, with the infected equations divided by the level so that the disease-free state does not attract.</summary>
    private void Polish(double[] start)
    {
        int n = start.Length;
        double[] x = [.. start.Select(value => Math.Max(value, 0))], change = new double[n], scales = new double[n];
        for (int iteration = 0; iteration < 60 && Level(x) is var level && level > Trace * scale / 2 && MaxNorm.Of(x) < 1e12 * scale; iteration++)
        {
            system.Linearize(x, change).CopyTo(lu.Entries, 0);
            foreach (int i in infected.Where(i => system.Laws.All(law => law.Pivot != i)))
            {
                Array.ForEach(infected, j => lu.Entries[(i * n) + j] -= change[i] / level);
            }

            for (int i = 0; i < n; i++)
            {
                scales[i] = x[i] + (1e-3 * level);
            }

            if (!EquilibriumSystem.Solve(lu, change, scales))
            {
                return;
            }

            bool converged = true;
            for (int i = 0; i < n; i++)
            {
                converged &= Math.Abs(change[i]) <= (1e-10 * scales[i]) + (1e-15 * scale);
                x[i] = Math.Clamp(x[i] - change[i], x[i] / 30, (30 * x[i]) + level);
            }

            if (converged)
            {
                Add(x);
                return;
            }
        }
    }

    private void Add(double[] x)
    {
        double level = Level(x);
        if (level > 10 * Trace * scale && !found.Any(other => x.Select((value, i) => Math.Abs(value - other[i]) <= (1e-7 * (value + level)) + (1e-14 * scale)).All(close => close)))
        {
            found.Add([.. x.Select(value => value < 1e-11 * level ? 0 : value)]);
        }
    }
}
