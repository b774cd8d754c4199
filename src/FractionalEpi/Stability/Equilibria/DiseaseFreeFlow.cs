using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// The ordinary flow without infection. A nonlinear one may have several basins, and long implicit steps would jump
/// between them.
/// </summary>
internal static class DiseaseFreeFlow
{
    /// <summary>Enough to settle, or for some turns of a cycle.</summary>
    private const int MaxSteps = 1000;

    /// <summary>In the model's unit of time: far beyond its slowest rate. Steps lengthen once the flow rests.</summary>
    private const double Horizon = 1e15;

    /// <summary>Loose, since the run only has to find the basin.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Entries of two Jacobians that agree to this share differ by rounding alone.</summary>
    private const double SameSlope = 1e-9;

    /// <summary>A cycle is sampled on a grid of this many steps over the run.</summary>
    private const int GridSteps = 401;

    /// <summary>The first quarter of the grid is left out as the transient.</summary>
    private const int TransientSteps = 100;

    /// <summary>
    /// A state lasts if its peak in the later half of the samples is above this share of the earlier.
    /// </summary>
    private const double LastingPeak = 0.3;

    /// <summary>In populations. A state must exceed this to be called unbounded.</summary>
    private const double UnboundedSize = 1e3;

    /// <summary>
    /// And it must have grown by this factor in the second half of the run, so that it is not at rest.
    /// </summary>
    private const double UnboundedGrowth = 1.1;

    /// <summary>The budget of Newton's method for the centre of a cycle, with room for damped steps.</summary>
    private const int MaxIterations = 100;

    /// <summary>The share by which one iteration may change a state. It keeps the state positive.</summary>
    private const double MaxChange = 0.5;

    /// <summary>The relative size of the last correction. The error that it leaves is about its square.</summary>
    private const double Converged = 1e-11;

    /// <summary>Whether the Jacobian at x is also that at a larger state with other proportions.</summary>
    public static bool IsLinear(EquilibriumSystem system, double[] x)
    {
        int n = x.Length;
        double[] elsewhere = new double[n];
        foreach (int i in system.Unknowns)
        {
            elsewhere[i] = (x[i] + system.Model.Scale) * (1.3 + (Math.Sin(i) / 4));
        }

        double[] here = [.. system.Linearize(x, new double[n])];
        double[] there = system.Linearize(elsewhere, new double[n]);
        IEnumerable<int> entries = system.Unknowns.SelectMany(i => system.Unknowns.Select(j => (i * n) + j));
        return entries.All(k => Math.Abs(here[k] - there[k]) <= SameSlope * Math.Abs(here[k]));
    }

    /// <summary>
    /// A state near where the flow settles; or, if it cycles, the equilibrium inside, which may attract at a lower
    /// order. If the run fails, the start.
    /// </summary>
    /// <exception cref="UndecidedException">It cycles round no equilibrium that can be found.</exception>
    public static (double[] State, bool IsCentre) Follow(EquilibriumSystem system, double[] start)
    {
        AdaptiveSolution run = Run(system, start);
        return run.Status switch
        {
            SolverStatus.Completed or SolverStatus.ToleranceNotMet => (StateAt(system, run, run.End), IsCentre: false),
            SolverStatus.StepBudget => (CentreOfCycle(system, run), IsCentre: true),
            _ => (start, IsCentre: false),
        };
    }

    /// <summary>The states that are huge, and still growing, when the flow can be followed no further.</summary>
    public static int[] Unbounded(EquilibriumSystem system, double[] start)
    {
        AdaptiveSolution run = Run(system, start);
        double[] last = run.At(run.End);
        double[] halfway = run.At(run.End / 2);
        double huge = UnboundedSize * system.Model.Scale;
        return [.. system.Unknowns.Where((_, k) => last[k] > huge && last[k] > UnboundedGrowth * halfway[k])];
    }

    private static AdaptiveSolution Run(EquilibriumSystem system, double[] start) =>
        AdaptiveSolver.Solve(Problem(system, start), Horizon, new() { Tolerance = Tolerance, MaxSteps = MaxSteps });

    /// <summary>All states of the model, from a run of the unknowns alone. None is negative.</summary>
    private static double[] StateAt(EquilibriumSystem system, AdaptiveSolution run, double time)
    {
        double[] unknowns = run.At(time);
        double[] state = new double[system.Model.Dimension];
        for (int k = 0; k < system.Unknowns.Length; k++)
        {
            state[system.Unknowns[k]] = Math.Max(unknowns[k], 0);
        }

        return state;
    }

    /// <summary>The equations of the unknowns at order 1, with the other states held at their start.</summary>
    private static CaputoProblem Problem(EquilibriumSystem system, double[] start)
    {
        int[] unknowns = system.Unknowns;
        int n = start.Length;
        double[] x = [.. start];
        double[] allRates = new double[n];
        double[] allSlopes = new double[n * n];

        void Load(ReadOnlySpan<double> y)
        {
            for (int k = 0; k < unknowns.Length; k++)
            {
                x[unknowns[k]] = y[k];
            }
        }

        void Field(double time, ReadOnlySpan<double> y, Span<double> rates)
        {
            Load(y);
            system.Model.Field(0, x, allRates);
            for (int k = 0; k < unknowns.Length; k++)
            {
                rates[k] = allRates[unknowns[k]];
            }
        }

        void Jacobian(double time, ReadOnlySpan<double> y, Span<double> slopes)
        {
            Load(y);
            system.Model.Jacobian!(0, x, allSlopes);
            for (int row = 0; row < unknowns.Length; row++)
            {
                for (int column = 0; column < unknowns.Length; column++)
                {
                    slopes[(row * unknowns.Length) + column] = allSlopes[(unknowns[row] * n) + unknowns[column]];
                }
            }
        }

        return new CaputoProblem(order: 1, [.. unknowns.Select(i => start[i])], Field)
        {
            IsAutonomous = true,
            Jacobian = Jacobian,
        };
    }

    /// <summary>The mean of the states that last lies inside the cycle, so Newton's method starts there.</summary>
    private static double[] CentreOfCycle(EquilibriumSystem system, AdaptiveSolution run)
    {
        double[][] late =
        [
            .. Enumerable
                .Range(TransientSteps, GridSteps - TransientSteps)
                .Select(k => StateAt(system, run, run.End * k / GridSteps)),
        ];
        int half = late.Length / 2;
        bool Lasts(int state)
        {
            double earlierPeak = late[..half].Max(x => x[state]);
            double laterPeak = late[half..].Max(x => x[state]);
            return laterPeak > 0 && laterPeak > LastingPeak * earlierPeak;
        }

        int[] lasting = [.. system.Unknowns.Where(Lasts)];
        double[] centre = new double[system.Model.Dimension];
        foreach (int i in lasting)
        {
            centre[i] = late.Average(x => x[i]);
        }

        if (lasting.Length == 0 || !MoveToCentre(system, lasting, centre))
        {
            throw new UndecidedException(
                "no disease-free equilibrium was found",
                "Without infection the population does not settle."
            );
        }

        return centre;
    }

    /// <summary>
    /// Newton's method for fᵢ/xᵢ = 0, which has no root at the saddles on the boundary that a cycle passes. Its matrix
    /// is xᵢ·∂(fᵢ/xᵢ)/∂xⱼ = Jᵢⱼ − δᵢⱼ·fᵢ/xᵢ. False if it does not converge.
    /// </summary>
    private static bool MoveToCentre(EquilibriumSystem system, int[] lasting, double[] x)
    {
        int n = x.Length;
        int size = lasting.Length;
        var lu = new BlockLu(size, size);
        double[] residual = new double[n];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double[] jacobian = system.Linearize(x, residual);
            for (int k = 0; k < size * size; k++)
            {
                int i = lasting[k / size];
                int j = lasting[k % size];
                double perCapita = i == j && !system.IsPivot(i) ? residual[i] / x[i] : 0;
                lu.Entries[k] = jacobian[(i * n) + j] - perCapita;
            }

            double[] change = [.. lasting.Select(i => -residual[i])];
            if (!EquilibriumSystem.Solve(lu, change, [.. lasting.Select(i => x[i])]))
            {
                return false;
            }

            double largest = lasting.Select((i, k) => Math.Abs(change[k]) / x[i]).Max();
            double damping = Math.Min(1, MaxChange / largest);
            for (int k = 0; k < size; k++)
            {
                x[lasting[k]] += change[k] * damping;
            }

            if (largest < Converged)
            {
                return true;
            }
        }

        return false;
    }
}
