using FractionalEpi.Models;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Properties.Solvers;

/// <summary>A negative state can be the scheme's fault or the model's, and the library tells the two apart.</summary>
internal static class PositivityLaws
{
    /// <summary>Steps in a run. Too long a step goes negative early, and few steps keep rounding small.</summary>
    private const int Steps = 12;

    /// <summary>People taken from S per unit time, however few are left, in the model that is at fault.</summary>
    private const double ConstantRemoval = 2;

    public static IEnumerable<Law> All => [ExplicitSchemesKeepPositivity, UndershootIsTheScheme, LeavingIsTheModel];

    private static Variable[] Parameters =>
        [Ranges.Order(0.3), new("beta", 0.01, 20) { Nominal = 0.05 }, new("step", 0.01, 10)];

    private static Law ExplicitSchemesKeepPositivity =>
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
            {
                FixedStepMethod[] methods = [FixedStepMethod.Pece, FixedStepMethod.Euler];
                return Evidence.All(methods.Select(method => StaysNonNegative(lab, method)));
            },
        };

    /// <summary>Judges the first step that has a negative state, or the last step if none has.</summary>
    private static Evidence StaysNonNegative(Lab lab, FixedStepMethod method)
    {
        // Rounding in a dozen steps is far below this share of the largest state.
        const double RoundingShare = 1e-9;

        Solution run = Run(lab, Seir(lab, removal: 0), method);
        double time = run.Times.FirstOrDefault(t => run.At(t).Min() < 0, defaultValue: run.End);
        double[] state = run.At(time);
        Real least = Real.Around(new Estimate<double>(state.Min(), RoundingShare * MaxNorm.Of(state)));
        lab.Method = "the scheme's own arithmetic, which is what the claim is about";
        Evidence evidence = Judge.NonNegative($"the least state by {method}", least, scale: 1);
        return evidence with { Time = time };
    }

    private static Law UndershootIsTheScheme =>
        new(
            "undershoot-is-the-scheme",
            "Where PECE goes negative on the SEIR model, the model itself does not.",
            "the negative value is put down to the scheme"
        )
        {
            Source = $"The model of {Sources.Almeida}, section 4.1",
            Over = Parameters,
            Given = [Undershoots(removal: 0)],
            Cases = 60,
            Check = lab => Blames(lab, removal: 0, Undershoot.Cause.Scheme),
        };

    private static Law LeavingIsTheModel =>
        new(
            "leaving-is-the-model",
            "Where a constant removal drives the SEIR model out of the orthant, "
                + "the model gets the blame and not the scheme.",
            "with 2 more removed from S per unit time and steps of 1/4, the negative value is put down to the model"
        )
        {
            Over = [Ranges.Order(0.5), new("beta", 0.01, 0.5), new("step", 0.25, 0.25)],
            Given = [Undershoots(ConstantRemoval)],
            Cases = 40,
            Check = lab => Blames(lab, ConstantRemoval, Undershoot.Cause.Model),
        };

    private static Premise Undershoots(double removal) =>
        new("goes-negative", "PECE gives a negative value", lab =>
            Evidence.Exactly(FindUndershoot(lab, removal) is not null)
        );

    private static Evidence Blames(Lab lab, double removal, Undershoot.Cause expected)
    {
        Undershoot? found = FindUndershoot(lab, removal);
        if (found is null || found.Blame == Undershoot.Cause.Unknown)
        {
            throw new UndecidedException("the true value is too near zero, or out of reach");
        }

        string detail =
            $"the scheme gives {found.Value:G4} at t = {found.Time:G4}, and the true value is {found.TrueValue:G4}";
        return Evidence.Exactly(found.Blame == expected) with { Detail = detail };
    }

    private static Undershoot? FindUndershoot(Lab lab, double removal)
    {
        CaputoProblem problem = Seir(lab, removal);
        return Undershoot.Find(problem, Run(lab, problem, FixedStepMethod.Pece));
    }

    private static Solution Run(Lab lab, CaputoProblem problem, FixedStepMethod method) =>
        FixedStepSolver.Solve(problem, method, Steps * lab["step"], lab["step"]);

    /// <summary>The paper's SEIR model at the case's α and β, with a constant removal from S.</summary>
    private static CaputoProblem Seir(Lab lab, double removal) =>
        lab.Shared($"seir{removal}", () => WithRemoval(PaperSeir(lab["alpha"], lab["beta"]), removal));

    private static CaputoProblem PaperSeir(double alpha, double beta)
    {
        string[] settings = [$"alpha={DecimalText.Of(alpha)}", $"beta={DecimalText.Of(beta)}"];
        return BoundModel.Read("seir.yaml", Catalogue.PaperText("almeida-2021/seir"), settings).Trajectory().Problem(1);
    }

    private static CaputoProblem WithRemoval(CaputoProblem model, double removal)
    {
        void Field(double t, ReadOnlySpan<double> y, Span<double> f)
        {
            model.Field(t, y, f);
            f[0] -= removal;
        }

        return new(model.Orders, model.Initial, Field) { IsAutonomous = true };
    }
}
