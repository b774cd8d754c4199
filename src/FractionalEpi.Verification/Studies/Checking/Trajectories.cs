using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Solvers.Adaptive;
using FractionalEpi.Solvers.FixedStep;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Equilibria;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>The trajectory of one case by one method, with error bounds. A failure throws <see cref="UndecidedException"/>.</summary>
internal interface ITrajectory
{
    /// <summary>The adaptive trajectory that says where to look.</summary>
    AdaptiveTrajectory Leader { get; }

    Interval<Float64>[] StateAt(double t);

    /// <summary>The Caputo derivative at t of a function of time and state.</summary>
    Estimate<double> Caputo(Func<double, double[], double> function, double order, double t);

    /// <summary>The same method, led by another run.</summary>
    ITrajectory Along(AdaptiveSolution solution);

    /// <summary>A run that reaches <paramref name="end"/> or stops trying.</summary>
    AdaptiveSolution Guide(double end) => Leader.Until(end);

    Fate FateOf(Epidemic epidemic, Equilibrium target, double? horizon) => Leader.Fate(epidemic, target, horizon);
}

/// <summary>By the adaptive solver.</summary>
internal sealed class AdaptiveTrajectory(
    ModelCase model,
    double tolerance,
    CancellationToken cancellation,
    AdaptiveSolution? solution = null
) : ITrajectory
{
    /// <summary>Enough for some two thousand oscillations; a claim has hundreds of cases.</summary>
    private const int MaxSteps = 20_000;

    private readonly Dictionary<Equilibrium, Fate> fates = [];
    private readonly Dictionary<double, Interval<Float64>[]> states = [];

    private readonly Dictionary<Always, Outlook> outlooks = new(ReferenceEqualityComparer.Instance);
    private readonly LocalTolerance promised = new(tolerance) { Small = model.SmallShare };
    private int budget = MaxSteps;

    public AdaptiveTrajectory Leader => this;

    public ModelCase Model => model;

    public CancellationToken Cancellation => cancellation;

    public static UndecidedException Stopped(Solution solution) =>
        new(
            "the solver stopped early",
            solution.Message + (solution.Status == SolverStatus.StepBudget ? " Set a shorter 'horizon'." : "")
        );

    /// <summary>The run so far if it reaches <paramref name="end"/> or could not get further, and otherwise a new one.</summary>
    public AdaptiveSolution Until(double end, int steps = MaxSteps)
    {
        bool canGoFurther =
            solution?.Status is SolverStatus.Completed or SolverStatus.ToleranceNotMet
            || (solution?.Status == SolverStatus.StepBudget && steps > budget);
        if (solution is null || (solution.End < end && canGoFurther))
        {
            CaputoProblem problem = model.Problem(end);
            solution = AdaptiveSolver.Solve(
                problem,
                end,
                new() { Tolerance = tolerance, MaxSteps = steps },
                cancellation
            );
            (Switches, budget) = (problem.Breakpoints, steps);
            states.Clear();
        }

        return solution;
    }

    /// <summary>The run that an always() looks at.</summary>
    public Outlook OutlookFor(Always always, double? statedHorizon)
    {
        if (!outlooks.TryGetValue(always, out Outlook? outlook))
        {
            outlook = statedHorizon is { } horizon
                ? Horizon.Stated(this, horizon)
                : new Horizon(this, [.. always.Parts.OfType<Comparison>().Select(comparison => comparison.Gap)]).Find();
            outlooks[always] = outlook;
        }

        return outlook;
    }

    /// <summary>The times at which the equations switch, as far as they have been solved.</summary>
    public IReadOnlyList<double> Switches { get; private set; } = [];

    /// <summary>The latest switch in the equations before t, or 0. Switches are located to a few roundings, so one that near counts as at t.</summary>
    public double SmoothSince(double t) => Switches.Where(time => time < t * (1 - 1e-14)).Append(0).Max();

    public AdaptiveSolution Reaching(double t) => Until(t) is var run && run.End >= t ? run : throw Stopped(run);

    public Fate Fate(Epidemic epidemic, Equilibrium target, double? horizon) =>
        fates.GetValueOrDefault(target)
        ?? (fates[target] = LongRun.Of(epidemic, target, Math.Max(tolerance, 1e-9) * 100, horizon, cancellation));

    public Interval<Float64>[] StateAt(double t)
    {
        if (t == 0)
        {
            return model.EncloseInitial<Float64>();
        }

        if (!states.TryGetValue(t, out Interval<Float64>[]? state))
        {
            // The estimate misses what both runs get wrong alike, such as rounding along a conserved total or the first
            // step of a tiny state. So no more accuracy is assumed than was asked for.
            double[] values = Reaching(t).At(t);
            double largest = MaxNorm.Of(values);
            double adrift = HasDrifted(t) ? solution!.RelativeError * largest : 0;
            double Bound(double value, double estimate) =>
                Math.Max(Math.Max(estimate, adrift), promised.Allowed(Math.Abs(value), largest));
            state =
            [
                .. values.Zip(solution!.ErrorAt(t), (value, error) =>
                    Interval<Float64>.Around(new Estimate<double>(value, Bound(value, error)))
                ),
            ];
            states[t] = state;
        }

        return state;
    }

    /// <summary>Errors in the trajectory are amplified unevenly, so their effect is measured against a coarser run.</summary>
    public Estimate<double> Caputo(Func<double, double[], double> function, double order, double t)
    {
        Estimate<double> On(AdaptiveSolution run) =>
            FractionalCalculus.CaputoDerivative(
                time => function(time, run.At(time)),
                order,
                t,
                10 * tolerance,
                SmoothSince(t)
            );
        Estimate<double> fine = On(Reaching(t)),
            coarse = On(Coarser.Reaching(solution!.End));
        return new(fine.Value, (4 * fine.Error) + (4 * Math.Abs(fine.Value - coarse.Value)));
    }

    public ITrajectory Along(AdaptiveSolution other) => new AdaptiveTrajectory(model, tolerance, cancellation, other);

    /// <summary>Once the twin runs have parted, as in chaos, they may be near each other at some time by chance alone.</summary>
    private bool HasDrifted(double t)
    {
        const double Parted = 0.01;
        return solution!.RelativeError > Parted && t > solution.ToleranceLostAt;
    }

    private AdaptiveTrajectory Coarser => field ??= new(model, 100 * tolerance, cancellation);
}

/// <summary>By the product trapezoidal rule, on the leader's steps cut into pieces. The error is judged by cutting them twice as fine.</summary>
internal sealed class MeshTrajectory(AdaptiveTrajectory leader, int pieces, MeshTrajectory? parent = null) : ITrajectory
{
    private readonly Dictionary<(double Time, int Pieces), (double[] Mesh, double[][] States)> runs = [];

    public AdaptiveTrajectory Leader => leader;

    /// <summary>Some seconds of work, which with memory grows with the square of the steps.</summary>
    private int MaxSteps => leader.Model.RequireOrders().All(order => order == 1) ? 200_000 : 16_000;

    /// <summary>The size of the finest mesh used; zero if none was needed.</summary>
    public int Steps { get; private set; }

    public bool CanBeFiner => Steps > 0 && 2 * Steps <= MaxSteps && pieces < 4096;

    public Interval<Float64>[] StateAt(double t)
    {
        if (t == 0)
        {
            return leader.StateAt(0);
        }

        (double[] coarse, double[] fine) = (Run(t, pieces).States[^1], Run(t, 2 * pieces).States[^1]);
        return
        [
            .. fine.Select(
                (value, i) =>
                    Interval<Float64>.Around(
                        new Estimate<double>(
                            value,
                            (1.5 * Math.Abs(value - coarse[i]))
                                + (1e-13 * (Math.Abs(value) + Math.Abs(leader.Model.Initial[i])))
                        )
                    )
            ),
        ];
    }

    /// <summary>The L1 formula: the function is taken as linear between the mesh points. It converges at least linearly.</summary>
    public Estimate<double> Caputo(Func<double, double[], double> function, double order, double t)
    {
        double Derivative(int cuts)
        {
            (double[] mesh, double[][] states) = Run(t, cuts);
            double[] values = [.. mesh.Zip(states, function)];
            double Power(int k) => k == mesh.Length - 1 ? 0 : Math.Pow(t - mesh[k], 1 - order);
            return Enumerable
                    .Range(0, mesh.Length - 1)
                    .Sum(k => (values[k + 1] - values[k]) / (mesh[k + 1] - mesh[k]) * (Power(k) - Power(k + 1)))
                * Gamma.Reciprocal(2 - order);
        }

        double fine = Derivative(2 * pieces);
        return new(fine, (3 * Math.Abs(fine - Derivative(pieces))) + (1e-6 * Math.Abs(fine)));
    }

    public ITrajectory Along(AdaptiveSolution solution) =>
        new MeshTrajectory((AdaptiveTrajectory)leader.Along(solution), pieces, this);

    private (double[] Mesh, double[][] States) Run(double t, int cuts)
    {
        leader.Cancellation.ThrowIfCancellationRequested();
        if (!runs.TryGetValue((t, cuts), out (double[] Mesh, double[][] States) run))
        {
            AdaptiveSolution guide = leader.Reaching(t);
            double[] mesh = MeshTrapezoid.Refine(guide.Times, guide.At, t, cuts);
            double[][]? states = mesh.Length <= MaxSteps ? MeshTrapezoid.Solve(leader.Model.Problem(t), mesh) : null;
            runs[(t, cuts)] = run = (
                mesh,
                states
                    ?? throw new UndecidedException(
                        "the second solver failed",
                        $"The trapezoidal rule cannot reach t = {t:G4} accurately within {MaxSteps} steps."
                    )
            );
            (parent ?? this).Steps = Math.Max((parent ?? this).Steps, mesh.Length - 1);
        }

        return run;
    }
}
