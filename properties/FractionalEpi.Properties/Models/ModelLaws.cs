using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Studies.Binding;

namespace FractionalEpi.Properties.Models;

/// <summary>Laws over random models. Most are a claim in the model's own study file, so a witness runs by itself.</summary>
internal static class ModelLaws
{
    /// <summary>Without vaccination or saturating treatment, and from a start with S ≤ S*, the linearisation bounds every infected inflow: Ĝ ≥ 0.</summary>
    private static readonly Premise Sublinear = new(
        "g-hat",
        "Ĝ ≥ 0: there is no vaccination and no saturating treatment",
        lab => Evidence.Exactly(lab["vaccination"] == 0 && lab["treatment"] == 0)
    );

    private static readonly (string Name, string Condition) Subcritical = ("subcritical", "r0() < 1");

    public static IEnumerable<Law> All =>
        [
            Stated(
                "model-positivity",
                "No compartment becomes negative.",
                model => $"always({string.Join(" and ", model.States.Select(state => $"{state} >= 0"))})",
                "always(every state ≥ 0)",
                40
            ),
            Stated(
                "model-boundedness",
                "A group that starts at its carrying capacity never exceeds it.",
                _ => "always(N1 <= unit)",
                "always(N ≤ N*)",
                40
            ),
            Stated(
                "model-conservation",
                "Without deaths from the disease, a group's total stays at its carrying capacity.",
                _ => "always(N1 == unit)",
                "always(N = N*)",
                30,
                premises: [new("no-deaths", "the disease kills no one", lab => Evidence.Exactly(lab["death"] == 0))]
            ),
            Stated(
                "local-threshold",
                "The disease-free state is locally stable exactly when R0 < 1.",
                _ => "(r0() < 1 and stable(dfe)) or (r0() > 1 and not stable(dfe))",
                null,
                100
            ),
            Stated(
                "same-side",
                "The next-generation number and ρ(MD⁻¹) lie on the same side of 1, and the second is the nearer.",
                _ => "r0() <= r0_split() <= 1 or 1 <= r0_split() <= r0()",
                null,
                100
            ),
            Stated(
                "theorem-2-extinction",
                "Under the hypotheses of Theorem 2, R0 < 1 makes the disease die out.",
                _ => "converges(dfe)",
                null,
                30,
                [Sublinear],
                subcritical: true
            ) with
            {
                Source = $"{Sources.Almeida}, Theorem 2",
            },
            Stated(
                "subcritical-extinction",
                "R0 < 1 makes the disease die out in every model.",
                _ => "converges(dfe)",
                null,
                300,
                subcritical: true,
                expect: Verdict.Refuted
            ) with
            {
                Note =
                    "Saturating treatment or a leaky vaccine can give a backward bifurcation, and with it a stable endemic state below the threshold.",
            },
            Over(
                new(
                    "steered-r0",
                    "R0 from the equations alone is the one that the generator built the model to have.",
                    "r0() = the target, to the four digits of β"
                )
                {
                    Over = [],
                    Cases = 100,
                    Check = lab =>
                        Judge.Within(
                            "the relative difference",
                            (Real.From(Open(new(lab.Case)).NextGeneration<Float64>().ReproductionNumber()) / lab["r0"])
                                - 1,
                            5.01e-4
                        ),
                }
            ),
            Over(
                new(
                    "theorem-2-bound",
                    "Under the hypotheses of Theorem 2, the infected states stay below the solution of their linearisation.",
                    "I(t) ≤ E_α(At^α) I(0) at t = 0.3, 3 and 30"
                )
                {
                    Source = $"{Sources.Almeida}, proof of Theorem 2",
                    Over = [],
                    Given = [Sublinear, new("subcritical", "R0 < 1", lab => Evidence.Exactly(lab["r0"] < 0.999))],
                    Cases = 30,
                    Check = LinearBound,
                }
            ),
        ];

    /// <summary>The model's equilibria and thresholds.</summary>
    public static Epidemic Open(RandomModel model)
    {
        Scope scope = StudyLoader.LoadScope("model.yaml", model.Text(), []);
        return new(
            new Requirements(
                scope,
                scope.Study.Top,
                [
                    [],
                ]
            ).Epidemic()!,
            new(scope.Model, []),
            thorough: false
        );
    }

    /// <summary>Makes a law range over random models, before any variables of its own.</summary>
    public static Law Over(Law law) =>
        law with
        {
            Over = [.. RandomModel.Variables, .. law.Over],
            Matrix = RandomModel.Stages,
            Given = [RandomModel.WellFormed, .. law.Given],
            Study = law.Study ?? (sample => new RandomModel(sample).Text()),
        };

    /// <summary>The one claim of a generated study.</summary>
    public static ITrial Trial(Lab lab, string study) =>
        StudyLoader.LoadSuite("model", "model.yaml", study).Claims[0].Open(Case.Empty, lab.Rigor, lab.Cancellation);

    private static Law Stated(
        string name,
        string says,
        Func<RandomModel, string> check,
        string? formula,
        int cases,
        Premise[]? premises = null,
        bool subcritical = false,
        Verdict expect = Verdict.Holds
    )
    {
        string Study(Case sample) =>
            new RandomModel(sample) is var model
                ? model.Text(check(model), subcritical ? [Subcritical] : [], name, expect)
                : "";
        ITrial Shared(Lab lab) => lab.Shared("trial", () => Trial(lab, Study(lab.Case)));

        // β has four digits, so a target of 1 can give R0 = 0.9996. The target is what a witness shows, so it must be below 1 too.
        Premise below = new(Subcritical.Name, Subcritical.Condition, lab =>
            lab["r0"] < 1 ? Shared(lab).Hypothesis(0) : Evidence.Exactly(false)
        );
        return Over(
            new(name, says, formula ?? check(null!))
            {
                Expect = expect,
                Over = [],
                Given = [.. premises ?? [], .. subcritical ? [below] : Array.Empty<Premise>()],
                Cases = cases,
                Check = lab => Shared(lab).Conclusion(),
                Study = Study,
            }
        );
    }

    private static Evidence LinearBound(Lab lab)
    {
        Epidemic epidemic = Open(new(lab.Case));
        NextGenerationMatrix<Float64> parts = epidemic.NextGeneration<Float64>();
        Matrix a = parts.Rounded(parts.F) - parts.Rounded(parts.V);
        (ModelCase model, int[] infected) = (epidemic.Case, epidemic.Model.Infected);
        double[] start = [.. infected.Select(i => model.Initial[i])];
        AdaptiveSolution solution = AdaptiveSolver.Solve(
            model.Problem(30),
            30,
            new() { Tolerance = lab.IsConfirming ? 1e-11 : 1e-8 },
            lab.Cancellation
        );
        lab.Method = "the solver at tolerance 1e-11 against the matrix function";
        return Evidence.All(
            new[] { 0.3, 3, 30 }.SelectMany(t =>
                MatrixMittagLeffler
                    .Evaluate(lab["alpha"], 1, a * Math.Pow(t, lab["alpha"]))
                    .ToRowArrays()
                    .Zip(infected, (row, i) =>
                        Judge.AtLeast(
                            "the linear bound",
                            Real.Around(
                                new Estimate<double>(
                                    Simd.Dot(row, start),
                                    10 * MatrixMittagLeffler.EntryAccuracy * Simd.Dot(row, start)
                                )
                            ),
                            model.Model.States[i],
                            Real.Around(new Estimate<double>(solution.At(t)[i], solution.ErrorAt(t)[i])),
                            model.Scale
                        ) with
                        {
                            Time = t,
                        }
                    )
            )
        );
    }
}
