using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// All nonnegative equilibria with infection present, by two independent means: an <see cref="InfectionBranch"/> from
/// each way in which infection can start or something else can invade, and Newton's method from scattered states for whatever is not connected to those.
/// </summary>
internal sealed class EndemicSearch
{
    /// <summary>Infection below this share of the population is not told from none.</summary>
    public const double Least = 1e-12;

    /// <summary>The share at which a branch starts.</summary>
    private const double Trace = Least / 10;

    /// <summary>Many patches have exponentially many equilibria.</summary>
    private const int MaxOrigins = 64;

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
        FollowBranches(diseaseFree, infected, isDiseaseFree: true);

        // A second strain, a predator or an immune response may invade an equilibrium that lacks it.
        for (int k = 0; k < Math.Min(found.Count, MaxOrigins); k++)
        {
            if (
                Enumerable.Range(0, n).Where(i => found[k][i] == 0 && system.Laws.All(law => law.Pivot != i)).ToArray()
                is [_, ..] absent
            )
            {
                FollowBranches(found[k], absent, isDiseaseFree: false);
            }
        }

        int onBranches = found.Count;
        var random = new Random(starts);
        for (int k = 0; k < starts; k++)
        {
            double depth = 1 + (k % 4 * 3);
            Polish([
                .. diseaseFree.Select(x =>
                    (x > 0 && k % 2 == 0 ? x : scale) * Math.Exp(1 - ((1 + depth) * random.NextDouble()))
                ),
            ]);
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

    /// <summary>Whether some infection neither grows nor fades at the disease-free state, to within rounding.</summary>
    public bool IsNearThreshold { get; private set; }

    /// <summary>Whether two equilibria are within rounding of merging.</summary>
    public bool MetFold { get; private set; }

    /// <summary>Whether an equilibrium has less infection than <see cref="Least"/>, but some.</summary>
    public bool HasTraceLevel { get; private set; }

    private double Level(double[] x) => infected.Sum(i => x[i]);

    /// <summary>From an equilibrium, the branch of each block among some states that are zero there.</summary>
    private void FollowBranches(double[] origin, int[] absent, bool isDiseaseFree)
    {
        int n = origin.Length;
        double[] residual = new double[n];
        double[] Jacobian(double share, double[]? value = null) =>
            [
                .. system.Linearize(
                    [.. origin.Select((x, i) => absent.Contains(i) ? share * scale : x)],
                    value ?? new double[n]
                ),
            ];
        Matrix<double> Among(double[] entries) =>
            Matrix<double>.Build.Dense(absent.Length, absent.Length, (i, j) =>
                entries[(absent[i] * n) + absent[j]] is var entry && Math.Abs(entry) < 1e-150 ? 0 : entry
            );

        // The limit from inside exists where the value at zero may not, and is vast for an incidence such as √I.
        double[] inside = Jacobian(1e-200, residual),
            jacobian = double.IsFinite(MaxNorm.Of(Jacobian(0))) ? inside : Jacobian(Trace);
        (Matrix<double> growth, Matrix<double> limit) = (Among(jacobian), Among(inside));
        if (!double.IsFinite(growth.LargestEntry() + limit.LargestEntry()))
        {
            return;
        }

        foreach (int[] members in new CouplingGraph(growth).Components())
        {
            // The diagonal and the eigenvalues are as large as the rates that cancel at the threshold, whatever the units of the states.
            Matrix<double> part = growth.Principal(members);
            double bound = Spectrum.Bound(part),
                own = Enumerable
                    .Range(0, n)
                    .Where(i => system.Laws.All(law => law.Pivot != i))
                    .Max(i => Math.Abs(jacobian[(i * n) + i]));
            double rate = Math.Max(own, Spectrum.Radius(part)) is > 0 and var r ? r : 1;
            bool isNeutral = isDiseaseFree && Math.Abs(bound) < 1e-11 * rate;
            IsNearThreshold |= isNeutral;

            // Two steps of inverse iteration give the direction in which infection first grows.
            Matrix<double> shifted =
                (Matrix<double>.Build.DenseIdentity(members.Length) * (bound + (1e-7 * rate))) - part;
            Vector<double> direction = shifted
                .Solve(shifted.Solve(Vector<double>.Build.Dense(members.Length, 1)))
                .PointwiseAbs()
                .Normalize(1);
            int[] block = [.. members.Select(k => absent[k])];
            double[] start =
            [
                .. origin.Select(
                    (x, i) => Array.IndexOf(block, i) is >= 0 and var k ? direction[k] * Trace * scale : x
                ),
            ];
            var branch = new InfectionBranch(system, block, scale, rate);
            List<double[]> zeros = branch.Zeros(start, bound);
            zeros.ForEach(Polish);

            // A change of sign below the start of the branch is an equilibrium, unless the equations jump at zero, as a constant removal does.
            bool jumps = block.Any(i => Math.Abs(residual[i]) > Trace * scale * rate);
            HasTraceLevel |=
                isDiseaseFree
                && (
                    (!jumps && branch.FirstRemoval * Spectrum.Bound(limit.Principal(members)) < 0)
                    || zeros.Exists(x => Level(x) <= Least * scale)
                );
            (Branches, BranchPoints) = (Branches + 1, BranchPoints + branch.Points);

            // A neutral branch starts at a zero, and rounding there looks like a fold.
            MetFold |= branch.FoldLevel > (isNeutral ? 1e-6 * scale : 0);
        }
    }

    /// <summary>Newton's method, kept in the orthant, with the infected equations divided by the level so that the disease-free state does not attract.</summary>
    private void Polish(double[] start)
    {
        int n = start.Length;
        double[] x = [.. start.Select(value => Math.Max(value, 0))],
            change = new double[n],
            scales = new double[n];
        for (
            int iteration = 0;
            iteration < 60 && Level(x) is var level && level > Trace * scale / 2 && MaxNorm.Of(x) < 1e12 * scale;
            iteration++
        )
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
        if (
            level > Least * scale
            && !found.Any(other =>
                x.Select((value, i) => Math.Abs(value - other[i]) <= (1e-7 * (value + level)) + (1e-14 * scale))
                    .All(close => close)
            )
        )
        {
            // Newton's method can slide toward a point at which βSI/N is 0/0. That is no equilibrium.
            double[] state = [.. x.Select(value => value < 1e-11 * level ? 0 : value)];
            double[] rates = new double[x.Length];
            system.Model.Field(0, state, rates);
            if (rates.All(double.IsFinite))
            {
                found.Add(state);
            }
        }
    }
}
