using FractionalEpi.Properties.Harness;
using FractionalEpi.Properties.Solvers;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Models;

/// <summary>What must not change when a random model is restated, or solved at another order or step.</summary>
internal static class InvarianceLaws
{
    private const double Tolerance = 1e-9;

    private static readonly Premise StableEndemic = new(
        "stable-endemic",
        "there is one endemic equilibrium, and it is stable at the order α",
        lab =>
            Evidence.Exactly(
                Epidemic(lab).AllEndemic is [var only]
                    && Epidemic(lab).Linearize<BigFloat>(only).Stability == LocalStability.Stable
            )
    );

    public static IEnumerable<Law> All =>
        new Law[]
        {
            Restated(
                "relabelling",
                "Listing the compartments in reverse changes neither R0, nor the equilibria, nor the trajectory.",
                [],
                lab => new(lab.Case) { IsReversed = true }
            ),
            Restated(
                "change-of-units",
                "Other units of population and of time change neither R0, nor the equilibria, nor the trajectory.",
                [new("population", 1e-3, 1e9), new("time", 1e-3, 1e3)],
                lab => new(lab.Case) { Units = (lab["population"], lab["time"]) }
            ),
            new(
                "equilibria-ignore-order",
                "An equilibrium that is stable at one order is an equilibrium, and stable, at every lower order.",
                "started 0.1 % from it, the trajectory at the order share·α tends to it"
            )
            {
                Over = [new("share", 0.3, 1)],
                Given = [StableEndemic],
                Cases = 25,
                Check = lab =>
                    ModelLaws
                        .Trial(
                            lab,
                            new RandomModel(lab.Case.With(0, lab["share"] * lab["alpha"]))
                            {
                                Start =
                                [
                                    .. Epidemic(lab).Endemic.State.Select((x, k) => x * (k % 2 == 0 ? 1.001 : 0.999)),
                                ],
                            }.Text("converges(endemic)")
                        )
                        .Conclusion(),
            },
            new(
                "model-convergence",
                "The implicit trapezoidal rule converges at its declared order on whole models.",
                $"the order observed after the fastest time scale, or after 16 of them if that shows no error, ≥ 1 + α − {ObservedOrder.Allowance}, against the adaptive solver"
            )
            {
                Over = [],
                Cases = 15,
                Check = lab =>
                {
                    // On a longer time the coarsest grids would not yet resolve the fastest flow.
                    CaputoProblem problem = Epidemic(lab).Case.Problem(1);
                    double[] jacobian = new double[problem.Dimension * problem.Dimension];
                    problem.Jacobian!(0, [.. problem.Initial], jacobian);
                    double scale = Math.Pow(MaxNorm.Of(jacobian), -1 / lab["alpha"]);
                    Evidence At(double end)
                    {
                        double[] exact = AdaptiveSolver.Solve(problem, end, new() { Tolerance = 1e-12 }).At(end);
                        return ObservedOrder.AtLeast(
                            FixedStepMethod.Trapezoid.Order(lab["alpha"], smooth: false),
                            steps =>
                                MaxNorm.Distance(
                                    FixedStepSolver.Solve(problem, FixedStepMethod.Trapezoid, end, end / steps).At(end),
                                    exact
                                )
                        );
                    }

                    // A model that starts near an equilibrium hardly moves in that time, and needs longer to show an error.
                    return At(scale) is { Reason: not ObservedOrder.OnlyRounding } evidence ? evidence : At(16 * scale);
                },
            },
        }.Select(ModelLaws.Over);

    private static Epidemic Epidemic(Lab lab) => lab.Shared("epidemic", () => ModelLaws.Open(new(lab.Case)));

    private static Law Restated(string name, string says, Variable[] over, Func<Lab, RandomModel> restate) =>
        new(
            name,
            says,
            "R0 agrees within its enclosure, the equilibria to 1e-8, and the state at t = 10 to 20 times the tolerance 1e-9"
        )
        {
            Over = over,
            Cases = 25,
            Check = lab =>
            {
                RandomModel other = restate(lab);
                (Epidemic plain, Epidemic changed) = (Epidemic(lab), ModelLaws.Open(other));
                IEnumerable<double> Back(double[] state) =>
                    (other.IsReversed ? state.Reverse() : state).Select(x => x / other.Units.Population);
                static double[] Later(Epidemic epidemic, double t) =>
                    AdaptiveSolver.Solve(epidemic.Case.Problem(t), t, new() { Tolerance = Tolerance }).At(t);
                static Real R0(Epidemic epidemic) => Real.From(epidemic.NextGeneration<Float64>().ReproductionNumber());
                return Evidence.All([
                    Evidence.Exactly(plain.AllEndemic.Count == changed.AllEndemic.Count) with
                    {
                        Detail = $"{plain.AllEndemic.Count} endemic equilibria became {changed.AllEndemic.Count}",
                    },
                    Judge.Equal("R0", R0(plain), "R0 restated", R0(changed)),
                    .. plain.AllEndemic.Zip(changed.AllEndemic, (a, b) =>
                        Judge.Within("the shift of an equilibrium", MaxNorm.Distance(a.State, Back(b.State)), 1e-8)
                    ),
                    Judge.Within(
                        "the shift of the trajectory",
                        MaxNorm.Distance(Later(plain, 10), Back(Later(changed, 10 / other.Units.Time))),
                        20 * Tolerance * plain.Case.Scale
                    ),
                ]);
            },
        };
}
