using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Solvers;

internal static class AdaptiveLaws
{
    private const string Promise = "error ≤ 10·tolerance, relative to the largest state at that time";

    private static readonly Variable Tolerance = new("tolerance", 1e-11, 1e-4)
    {
        Generator = _ => Draw.LogUniform(1e-11, 1e-4),
    };

    public static IEnumerable<Law> All =>
        [
            new(
                "linear-tolerance",
                "On stable linear systems, stiff or oscillating, the error follows the tolerance from the start out to t = 1e9.",
                $"{Promise}, against E_α(At^α) y(0)"
            )
            {
                Tests = Subject.Solver,
                Over =
                [
                    Ranges.Order(0.05, 0.999),
                    Tolerance,
                    new("stiffness", 1, 1e5) { Generator = _ => Draw.LogUniform(1, 1e5) },
                ],
                Matrix = RandomMatrices.General(1, 4),
                Given =
                [
                    new("stable", "A is well conditioned and stable up to the order α + 0.05", lab =>
                        Evidence.Exactly(
                            Stiff(lab).ConditionNumber() < 1e8
                                && MatignonSector.CriticalOrder(Stiff(lab)) > lab["alpha"] + 0.05
                        )
                    ),
                ],
                Cases = 40,
                Measurements = implementation =>
                    TestProblems.Relaxation(0.7, 1) is var test
                    && implementation.Solver(test.Problem, 1e9, 1e-8) is var solution
                        ?
                        [
                            new(
                                "worst relative error for D^0.7 y = −y at tolerance 1e-8",
                                Enumerable
                                    .Range(-30, 121)
                                    .Select(k => Math.Pow(10, k / 10.0))
                                    .Max(t => Math.Abs((solution(t)[0] / test.Exact(t)[0]) - 1)),
                                IsOrder: false
                            ),
                        ]
                        : [],
                Check = lab =>
                {
                    (double alpha, Matrix a) = (lab["alpha"], Stiff(lab));
                    double[] start = [.. Enumerable.Range(0, a.RowCount).Select(k => 1.0 + k)];
                    double[] Exact(double t) =>
                        [
                            .. MatrixMittagLeffler
                                .Evaluate(alpha, 1, a * Math.Pow(t, alpha))
                                .ToRowArrays()
                                .Select(row => Simd.Dot(row, start)),
                        ];
                    return Follows(
                        lab,
                        new(TestProblems.Linear(alpha, a, start), Exact),
                        [1e-7, 3e-3, 0.7, 13, 1.1e3, 4e5, 1e9]
                    );
                },
            },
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
                    Follows(
                        lab,
                        TestProblems.Manufactured([lab["alpha"], lab["alpha2"]], lab["power"], lab["rate"]),
                        [1e-6, 0.01, 0.37, 1, 2.9, 5]
                    ),
            },
            new(
                "jump-tolerance",
                "A jump in the right-hand side, which the solver is not told of, costs no accuracy.",
                $"{Promise}, for D^α y = −y + (t > start)"
            )
            {
                Note =
                    "The start is taken to six digits. Values of f place a jump only between two neighbouring doubles, and the solver picks the one with the shorter decimal.",
                Tests = Subject.Solver,
                Over = [Ranges.Order(0.05), Tolerance, new("start", 0.1, 1000)],
                Cases = 30,
                Check = lab =>
                {
                    (double alpha, double start) = (lab["alpha"], DecimalText.Round(lab["start"], 6));
                    Func<double, double[]> free = TestProblems.Relaxation(alpha, 1).Exact;
                    var problem = new CaputoProblem(alpha, [2], (t, y, f) => f[0] = 1 - y[0] + (t > start ? 1 : 0));
                    return Follows(
                        lab,
                        new(problem, t => [1 + free(t)[0] + (t > start ? 1 - free(t - start)[0] : 0)]),
                        [start / 2, start, start * (1 + 1e-9), start + 0.5, 100 * start]
                    );
                },
            },
            new(
                "ordinary-limit",
                "At α = 1 the solver gives the ordinary solution, through an outbreak that starts from almost nothing.",
                $"{Promise}, against the logistic function"
            )
            {
                Tests = Subject.Solver,
                Over =
                [
                    Tolerance,
                    new("seed", 1e-12, 0.5) { Generator = _ => Draw.LogUniform(1e-12, 0.5) },
                    new("rate", 0.1, 10),
                ],
                Cases = 60,
                Check = lab =>
                {
                    (double seed, double rate) = (lab["seed"], lab["rate"]);
                    var problem = new CaputoProblem(1, [1 - seed, seed], (_, y, f) =>
                        (f[0], f[1]) = (-rate * y[0] * y[1], rate * y[0] * y[1])
                    )
                    {
                        IsAutonomous = true,
                    };
                    double[] Exact(double t) =>
                        (1 - seed) / seed * Math.Exp(-rate * t) is var odds ? [odds / (1 + odds), 1 / (1 + odds)] : [];
                    double peak = -Math.Log(seed) / rate;
                    return Follows(lab, new(problem, Exact), [0.5 * peak, peak, 1.1 * peak, 3 * peak, 1e6]);
                },
            },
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
                    CaputoProblem problem = ClosedSirs(lab["alpha"], lab["beta"], 1);
                    Func<double, double[]> solution = lab.Subject.Solver(problem, 1e3, lab["tolerance"]);
                    IEnumerable<double[]> states = new[] { 0.1, 7, 1e3 }
                        .Select(solution)
                        .Concat(
                            lab["alpha"] < 0.5
                                ? []
                                : lab.Subject.Schemes.Select(scheme => scheme.Solve(problem, 2, 512))
                        );
                    return Judge.Within("the drift of the total", states.Max(y => Math.Abs(y.Sum() - 1)), 1e-12);
                },
            },
            new(
                "time-rescaling",
                "Multiplying the right-hand side by c^α runs the solution c times as fast.",
                "y_c(t/c) = y(t), within ten times the tolerance of each"
            )
            {
                Tests = Subject.Solver,
                Over =
                [
                    Ranges.Order(0.05),
                    Tolerance,
                    new("beta", 0.1, 10),
                    new("c", 1e-6, 1e6) { Generator = _ => Draw.LogUniform(1e-6, 1e6) },
                ],
                Cases = 30,
                Check = lab =>
                {
                    const double End = 50;
                    double[] Solve(double c) =>
                        lab.Subject.Solver(
                            ClosedSirs(lab["alpha"], lab["beta"], Math.Pow(c, lab["alpha"])),
                            End / c,
                            lab["tolerance"]
                        )(End / c);
                    return Judge.Within(
                        "the difference",
                        MaxNorm.Distance(Solve(1), Solve(lab["c"])),
                        20 * lab["tolerance"]
                    );
                },
            },
            new(
                "solvers-agree",
                "All solvers converge to one solution of an epidemic model.",
                "with 4096 steps each fixed-step method is nearer to the adaptive solution than to its own result with 1024"
            )
            {
                Note =
                    "For a method of order 1 or more that converges to the same limit, the first distance is at most a third of the second.",
                Tests = Subject.Solver | Subject.Schemes,
                Over = [Ranges.Order(0.4), new("beta", 0.5, 3), new("t", 0.5, 5)],
                Cases = 20,
                Check = lab =>
                {
                    CaputoProblem problem = ClosedSirs(lab["alpha"], lab["beta"], 1);
                    double[] adaptive = lab.Subject.Solver(problem, lab["t"], 1e-11)(lab["t"]);
                    return Evidence.All(
                        lab.Subject.Schemes.Select(scheme =>
                            scheme.Solve(problem, lab["t"], 4096) is var fine
                                ? Judge.Within(
                                    $"the distance of {scheme.Name}",
                                    MaxNorm.Distance(fine, adaptive),
                                    MaxNorm.Distance(fine, scheme.Solve(problem, lab["t"], 1024)) + 1e-10
                                )
                                : Evidence.Exactly(false)
                        )
                    );
                },
            },
        ];

    /// <summary>The case's matrix with its first equation sped up.</summary>
    private static Matrix Stiff(Lab lab) =>
        lab.A.MapIndexed((i, _, entry) => i == 0 ? entry * lab["stiffness"] : entry);

    private static CaputoProblem ClosedSirs(double alpha, double beta, double speed) =>
        new(alpha, [0.9, 0.1, 0], (_, y, f) =>
        {
            (double infection, double recovery, double waning) = (
                speed * beta * y[0] * y[1],
                speed * 0.5 * y[1],
                speed * 0.1 * y[2]
            );
            (f[0], f[1], f[2]) = (waning - infection, infection - recovery, recovery - waning);
        }) { IsAutonomous = true };

    private static Evidence Follows(Lab lab, SolvedProblem test, double[] times)
    {
        lab.Method = "a second run against the exact solution";
        Func<double, double[]> solution = lab.Subject.Solver(test.Problem, times.Max(), lab["tolerance"]);
        return Evidence.All(
            times.Select(t =>
                test.Exact(t) is var exact
                    ? (
                        Judge.NotFinite("the solution", MaxNorm.Of(solution(t)))
                        ?? Judge.Within(
                            "the error",
                            MaxNorm.Distance(solution(t), exact),
                            10 * lab["tolerance"] * MaxNorm.Of(exact)
                        )
                    ) with
                    {
                        Time = t,
                    }
                    : Evidence.Exactly(false)
            )
        );
    }
}
