using FractionalEpi.Models;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Properties.Solvers;

internal static class PositivityLaws
{
    private const int Steps = 12;

    public static IEnumerable<Law> All =>
        [
            new(
                "explicit-schemes-keep-positivity",
                "The explicit schemes keep the SEIR model in the orthant at any step.",
                $"over {Steps} steps of pece and of euler, no state is negative"
            )
            {
                Note = "The fault is the scheme's and not the model's: see undershoot-is-the-scheme.",
                Expect = Verdict.Refuted,
                Over = Parameters,
                Check = lab =>
                    Evidence.All(
                        new[] { FixedStepMethod.Pece, FixedStepMethod.Euler }.Select(method =>
                        {
                            // Rounding in a dozen steps is far below 1e-9 of the largest value, and the true solution is not negative.
                            Solution run = Run(lab, Seir(lab, 0), method);
                            (double t, double least) = run
                                .Times.Select(t => (t, run.At(t).Min()))
                                .FirstOrDefault(point => point.Item2 < 0, (run.End, run.At(run.End).Min()));
                            lab.Method = "the scheme's own arithmetic, which is what the claim is about";
                            return Judge.NonNegative(
                                $"the least state by {method}",
                                Real.Around(new Estimate<double>(least, 1e-9 * MaxNorm.Of(run.At(t)))),
                                1
                            ) with
                            {
                                Time = t,
                            };
                        })
                    ),
            },
            new(
                "undershoot-is-the-scheme",
                "Where PECE goes negative on the SEIR model, the model itself does not.",
                "the negative value is put down to the scheme"
            )
            {
                Source = $"The model of {Sources.Almeida}, section 4.1",
                Over = Parameters,
                Given = [Undershoots(0)],
                Cases = 60,
                Check = lab => Blames(lab, 0, Undershoot.Cause.Scheme),
            },
            new(
                "leaving-is-the-model",
                "Where a constant removal drives the SEIR model out of the orthant, the model gets the blame and not the scheme.",
                "with 2 more removed from S per unit time and steps of 1/4, the negative value is put down to the model"
            )
            {
                Over = [Ranges.Order(0.5), new("beta", 0.01, 0.5), new("step", 0.25, 0.25)],
                Given = [Undershoots(2)],
                Cases = 40,
                Check = lab => Blames(lab, 2, Undershoot.Cause.Model),
            },
        ];

    private static Variable[] Parameters =>
        [Ranges.Order(0.3), new("beta", 0.01, 20) { Nominal = 0.05 }, new("step", 0.01, 10)];

    private static CaputoProblem Seir(Lab lab, double removal) => lab.Shared($"seir{removal}", () =>
        {
            CaputoProblem paper = BoundModel
                .Read(
                    "seir.yaml",
                    Catalogue.PaperText("almeida-2021/seir"),
                    [$"alpha={DecimalText.Of(lab["alpha"])}", $"beta={DecimalText.Of(lab["beta"])}"]
                )
                .Trajectory()
                .Problem(1);
            return new CaputoProblem(paper.Orders, paper.Initial, (t, y, f) =>
            {
                paper.Field(t, y, f);
                f[0] -= removal;
            }) { IsAutonomous = true };
        });

    private static Solution Run(Lab lab, CaputoProblem problem, FixedStepMethod method) =>
        FixedStepSolver.Solve(problem, method, Steps * lab["step"], lab["step"]);

    private static Undershoot? Find(Lab lab, double removal) =>
        Undershoot.Find(Seir(lab, removal), Run(lab, Seir(lab, removal), FixedStepMethod.Pece));

    private static Premise Undershoots(double removal) =>
        new("goes-negative", "PECE gives a negative value", lab => Evidence.Exactly(Find(lab, removal) is not null));

    private static Evidence Blames(Lab lab, double removal, Undershoot.Cause expected) =>
        Find(lab, removal) switch
        {
            { Blame: Undershoot.Cause.Unknown } or null => throw new UndecidedException(
                "the true value is too near zero, or out of reach"
            ),
            var found => Evidence.Exactly(found.Blame == expected) with
            {
                Detail =
                    $"the scheme gives {found.Value:G4} at t = {found.Time:G4}, and the true value is {found.TrueValue:G4}",
            },
        };
}
