using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Solvers;

/// <summary>The error of the adaptive solver follows its tolerance, and the other solvers agree with it.</summary>
internal static class AdaptiveLaws
{
    /// <summary>The error that a solver may make, in tolerances: it controls steps, whose errors add up.</summary>
    public const double ErrorPerTolerance = 10;

    private const string Promise = "error ≤ 10·tolerance, relative to the largest state at that time";

    private static readonly Variable Tolerance = LogScale.Variable("tolerance", 1e-11, 1e-4);

    public static IEnumerable<Law> All =>
        [
            LinearTolerance,
            NonlinearTolerance,
            JumpTolerance,
            OrdinaryLimit,
            LinearInvariants,
            TimeRescaling,
            SolversAgree,
        ];

    private static Law LinearTolerance =>
        new(
            "linear-tolerance",
            "On stable linear systems, stiff or oscillating, "
                + "the error follows the tolerance from the start out to t = 1e9.",
            $"{Promise}, against E_α(At^α) y(0)"
        )
        {
            Tests = Subject.Solver,
            Over = [Ranges.Order(0.05, 0.999), Tolerance, LogScale.Variable("stiffness", 1, 1e5)],
            Matrix = RandomMatrices.General(1, 4),
            Given = [new("stable", "A is well conditioned and stable up to the order α + 0.05", IsSafelyStable)],
            Cases = 40,
            Measurements = implementation => [WorstRelaxationError(implementation)],
            Check = lab =>
            {
                SolvedProblem test = TestProblems.FreeLinear(lab["alpha"], Stiff(lab));
                return FollowsTolerance(lab, test, times: [1e-7, 3e-3, 0.7, 13, 1.1e3, 4e5, 1e9]);
            },
        };

    /// <summary>The case's matrix with its first equation sped up.</summary>
    private static Matrix Stiff(Lab lab) =>
        lab.A.MapIndexed((i, _, entry) => i == 0 ? entry * lab["stiffness"] : entry);

    private static Evidence IsSafelyStable(Lab lab)
    {
        // The tail of the solution goes with A⁻¹. This admits a stiffness of 1e5 in a matrix of condition 1e3.
        const double LargestCondition = 1e8;

        // In units of order. Nearer to the critical order, a solution turns very many times before it decays.
        const double Clearance = 0.05;

        Matrix a = Stiff(lab);
        return Evidence.Exactly(
            a.ConditionNumber() < LargestCondition && MatignonSector.CriticalOrder(a) > lab["alpha"] + Clearance
        );
    }

    /// <summary>The worst over times from 1e-3 to 1e9, ten to a decade.</summary>
    private static Measurement WorstRelaxationError(Implementation implementation)
    {
        const double End = 1e9;
        const double MeasuredTolerance = 1e-8;
        SolvedProblem test = TestProblems.Relaxation(alpha: 0.7, rate: 1);
        Func<double, double[]> solution = implementation.Solver(test.Problem, End, MeasuredTolerance);
        IEnumerable<double> times = Enumerable.Range(-30, 121).Select(k => Math.Pow(10, k / 10.0));
        double worst = times.Max(t => Math.Abs((solution(t)[0] / test.Exact(t)[0]) - 1));
        return new("worst relative error for D^0.7 y = −y at tolerance 1e-8", worst, IsOrder: false);
    }

    private static Law NonlinearTolerance =>
        new(
            "nonlinear-tolerance",
            "On a nonlinear, forced pair with one order per equation, the error follows the tolerance.",
            $"{Promise}, against a manufactured solution"
        )
        {
            Tests = Subject.Solver,
            Over =
            [
                Ranges.Order(0.05),
                Ranges.Order(0.05, name: "alpha2"),
                Tolerance,
                new("power", 0, 2),
                new("rate", 0.1, 1e4),
            ],
            Cases = 40,
            Check = lab =>
            {
                double[] orders = [lab["alpha"], lab["alpha2"]];
                SolvedProblem test = TestProblems.Manufactured(orders, lab["power"], lab["rate"]);
                return FollowsTolerance(lab, test, times: [1e-6, 0.01, 0.37, 1, 2.9, 5]);
            },
        };

    private static Law JumpTolerance =>
        new(
            "jump-tolerance",
            "A jump in the right-hand side, which the solver is not told of, costs no accuracy.",
            $"{Promise}, for D^α y = −y + (t > start)"
        )
        {
            Note =
                "The start is taken to six digits. Values of f place a jump only between two neighbouring doubles, "
                + "and the solver picks the one with the shorter decimal.",
            Tests = Subject.Solver,
            Over = [Ranges.Order(0.05), Tolerance, new("start", 0.1, 1000)],
            Cases = 30,
            Check = lab =>
            {
                double start = DecimalText.Round(lab["start"], digits: 6);
                double justAfter = start * (1 + 1e-9);
                SolvedProblem test = TestProblems.Jump(lab["alpha"], start);
                return FollowsTolerance(lab, test, times: [start / 2, start, justAfter, start + 0.5, 100 * start]);
            },
        };

    private static Law OrdinaryLimit =>
        new(
            "ordinary-limit",
            "At α = 1 the solver gives the ordinary solution, through an outbreak that starts from almost nothing.",
            $"{Promise}, against the logistic function"
        )
        {
            Tests = Subject.Solver,
            Over = [Tolerance, LogScale.Variable("seed", 1e-12, 0.5), new("rate", 0.1, 10)],
            Cases = 60,
            Check = lab =>
            {
                // For a small seed, new infections peak at about this time.
                double peak = -Math.Log(lab["seed"]) / lab["rate"];
                SolvedProblem test = TestProblems.Logistic(lab["seed"], lab["rate"]);
                return FollowsTolerance(lab, test, times: [0.5 * peak, peak, 1.1 * peak, 3 * peak, 1e6]);
            },
        };

    private static Law LinearInvariants =>
        new(
            "linear-invariants",
            "A total that the equations conserve is kept to rounding, whatever the tolerance.",
            "|S + I + R − 1| ≤ 1e-12 in a closed SIRS model, up to t = 1e3"
        )
        {
            Tests = Subject.Solver | Subject.Schemes,
            Over = [Ranges.Order(0.05), Tolerance, new("beta", 0.1, 3)],
            Cases = 40,
            Check = lab =>
            {
                // Some thousands of roundings, and still a tenth of the tightest tolerance that is drawn.
                const double AllowedDrift = 1e-12;
                double drift = SirsStates(lab).Max(y => Math.Abs(y.Sum() - 1));
                return Judge.Within("the drift of the total", drift, AllowedDrift);
            },
        };

    /// <summary>States of the closed SIRS model: three from the adaptive solver, and one from each scheme.</summary>
    private static IEnumerable<double[]> SirsStates(Lab lab)
    {
        const double End = 1e3;

        // The fixed step has h^α ≤ 1/16 from this order on. At lower orders an explicit scheme may be unstable.
        const double LeastOrderForSchemes = 0.5;
        const double SchemeEnd = 2;
        const int SchemeSteps = 512;

        CaputoProblem problem = TestProblems.ClosedSirs(lab["alpha"], lab["beta"]);
        Func<double, double[]> solution = lab.Subject.Solver(problem, End, lab["tolerance"]);
        double[] times = [0.1, 7, End];
        IEnumerable<FixedStepScheme> schemes = lab["alpha"] < LeastOrderForSchemes ? [] : lab.Subject.Schemes;
        return times.Select(solution).Concat(schemes.Select(scheme => scheme.Solve(problem, SchemeEnd, SchemeSteps)));
    }

    private static Law TimeRescaling =>
        new(
            "time-rescaling",
            "Multiplying the right-hand side by c^α runs the solution c times as fast.",
            "y_c(t/c) = y(t), within ten times the tolerance of each"
        )
        {
            Tests = Subject.Solver,
            Over = [Ranges.Order(0.05), Tolerance, new("beta", 0.1, 10), LogScale.Variable("c", 1e-6, 1e6)],
            Cases = 30,
            Check = lab =>
            {
                double difference = MaxNorm.Distance(RescaledState(lab, 1), RescaledState(lab, lab["c"]));
                return Judge.Within("the difference", difference, 2 * ErrorPerTolerance * lab["tolerance"]);
            },
        };

    /// <summary>y_c(t/c) at t = 50, which is five times the slowest time scale of the model.</summary>
    private static double[] RescaledState(Lab lab, double c)
    {
        const double End = 50;
        CaputoProblem problem = TestProblems.ClosedSirs(lab["alpha"], lab["beta"], speed: Math.Pow(c, lab["alpha"]));
        Func<double, double[]> solution = lab.Subject.Solver(problem, End / c, lab["tolerance"]);
        return solution(End / c);
    }

    private static Law SolversAgree =>
        new(
            "solvers-agree",
            "All solvers converge to one solution of an epidemic model.",
            "with 4096 steps each fixed-step method is nearer to the adaptive solution than to its own result with 1024"
        )
        {
            Note =
                "For a method of order 1 or more that converges to the same limit, "
                + "the first distance is at most a third of the second.",
            Tests = Subject.Solver | Subject.Schemes,
            Over = [Ranges.Order(0.4), new("beta", 0.5, 3), new("t", 0.5, 5)],
            Cases = 20,
            Check = SchemesApproachAdaptive,
        };

    private static Evidence SchemesApproachAdaptive(Lab lab)
    {
        const int FineSteps = 4096;
        const int CoarseSteps = 1024;

        // The adaptive solution stands for the limit, and may itself be off by ten times its tolerance.
        const double ReferenceTolerance = 1e-11;
        const double ReferenceError = 1e-10;

        double t = lab["t"];
        CaputoProblem problem = TestProblems.ClosedSirs(lab["alpha"], lab["beta"]);
        Func<double, double[]> solution = lab.Subject.Solver(problem, t, ReferenceTolerance);
        double[] adaptive = solution(t);

        Evidence Approaches(FixedStepScheme scheme)
        {
            double[] fine = scheme.Solve(problem, t, FineSteps);
            double toAdaptive = MaxNorm.Distance(fine, adaptive);
            double toCoarse = MaxNorm.Distance(fine, scheme.Solve(problem, t, CoarseSteps));
            return Judge.Within($"the distance of {scheme.Name}", toAdaptive, toCoarse + ReferenceError);
        }

        return Evidence.All(lab.Subject.Schemes.Select(Approaches));
    }

    /// <summary>Checks <see cref="Promise"/> at each of the times, on one run to the last of them.</summary>
    private static Evidence FollowsTolerance(Lab lab, SolvedProblem test, double[] times)
    {
        lab.Method = "a second run against the exact solution";
        Func<double, double[]> solution = lab.Subject.Solver(test.Problem, times.Max(), lab["tolerance"]);

        Evidence At(double t)
        {
            double[] exact = test.Exact(t);
            double allowed = ErrorPerTolerance * lab["tolerance"] * MaxNorm.Of(exact);
            Evidence evidence = Judge.NotFinite("the solution", MaxNorm.Of(solution(t)))
                ?? Judge.Within("the error", MaxNorm.Distance(solution(t), exact), allowed);
            return evidence with { Time = t };
        }

        return Evidence.All(times.Select(At));
    }
}
