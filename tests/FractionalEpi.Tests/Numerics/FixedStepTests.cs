using FractionalEpi.Properties;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Tests.Numerics;

public class FixedStepTests
{
    /// <summary>Absolute: FDE12 runs the same scheme, so only the rounding of 4096 steps differs.</summary>
    private const double Fde12Agreement = 1e-11;

    public static TheoryData<string> Methods => [.. FixedStepMethod.All.Select(method => method.Name)];

    [Fact]
    public void PeceAgreesWithFde12()
    {
        Solution run = FixedStepSolver.Solve(
            BoundModel.Read("seir", Catalogue.PaperText("almeida-2021/seir"), []).Trajectory().Problem(64),
            FixedStepMethod.Pece,
            64,
            1.0 / 64
        );
        run.At(1)
            .ShouldBe(
                [0.30598724779426328, 0.18780956167543209, 0.2068800202090422, 0.29932317032126254],
                Fde12Agreement
            );
        run.At(10)
            .ShouldBe(
                [0.35994447809520497, 0.0087981794957471705, 0.013328343158112672, 0.61792899925093536],
                Fde12Agreement
            );
        run.At(64)
            .ShouldBe(
                [0.58261422107283989, 0.0013274900433916637, 0.0016208659887433214, 0.41443742289502511],
                Fde12Agreement
            );
    }

    /// <summary>
    /// At α = 1 the rules are the classical ones, whose result for y′ = −y is a power.
    /// The FFT blocks begin at 128 steps. The tolerance allows for the rounding of 1000 steps.
    /// </summary>
    [Theory]
    [InlineData("euler", 1 - 0.001)]
    [InlineData("implicit-euler", 1 / 1.001)]
    [InlineData("trapezoid", 0.9995 / 1.0005)]
    public void OrderOneGivesTheClassicalScheme(string name, double factor) =>
        FixedStepSolver
            .Solve(new(1, [1], (_, y, f) => f[0] = -y[0]), Method(name), 1, 0.001)
            .At(1)[0]
            .ShouldBeNear(Math.Pow(factor, 1000), 1e-12);

    /// <summary>Every rule is exact for a constant right-hand side, so only rounding is left.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void EachEquationGetsItsOwnOrder(string name) =>
        FixedStepSolver
            .Solve(new([0.3, 0.8], [0, 5], (_, _, f) => f.Fill(1)), Method(name), 3, 0.01)
            .At(3)
            .ShouldBe([Math.Pow(3, 0.3) / Gamma.Of(1.3), 5 + (Math.Pow(3, 0.8) / Gamma.Of(1.8))], 1e-13);

    [Fact]
    public void AnEndBetweenGridPointsIsInterpolated()
    {
        Solution run = FixedStepSolver.Solve(new(1, [0], (_, _, f) => f[0] = 2), FixedStepMethod.Euler, 0.35, 0.1);
        run.Times.ShouldBe([0, 0.1, 0.2, 0.3, 0.35]);
        run.At(0.35)[0].ShouldBe(0.7, 1e-15);
        Should.Throw<ArgumentOutOfRangeException>(() => run.At(0.36));
    }

    [Theory]
    [InlineData("pece", SolverStatus.BlowUp)]
    [InlineData("implicit-euler", SolverStatus.Stalled)]
    public void ABlowUpKeepsThePartComputed(string name, SolverStatus expected)
    {
        Solution run = FixedStepSolver.Solve(new(1, [1], (_, y, f) => f[0] = y[0] * y[0]), Method(name), 2, 0.001);
        run.Status.ShouldBe(expected);

        // y = 1/(1 − t). The margins allow for the error of a first-order rule at this step.
        run.End.ShouldBe(1, 0.02);
        run.At(0.5)[0].ShouldBe(2, 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ANaNAndACancellationStopTheRun(string name)
    {
        var problem = new CaputoProblem(0.5, [1], (t, _, f) => f[0] = Math.Sqrt(1 - t));
        Solution run = FixedStepSolver.Solve(problem, Method(name), 2, 0.25);
        (run.Status, run.End).ShouldBe((SolverStatus.NotFinite, 1));
        FixedStepSolver
            .Solve(problem, Method(name), 1, 0.25, new(canceled: true))
            .Status.ShouldBe(SolverStatus.Cancelled);
    }

    [Fact]
    public void BadProblemsAreRefused()
    {
        VectorField field = (_, _, f) => f.Clear();
        Should.Throw<ArgumentException>(() => new CaputoProblem(1.1, [1], field));
        Should.Throw<ArgumentException>(() => new CaputoProblem([0.5], [1, 2], field));
        Should.Throw<ArgumentException>(() => new CaputoProblem(0.5, [double.NaN], field));
        Should.Throw<ArgumentOutOfRangeException>(() =>
            FixedStepSolver.Solve(new(0.5, [1], field), FixedStepMethod.Pece, 1, 0)
        );
        Should
            .Throw<ArgumentOutOfRangeException>(() =>
                FixedStepSolver.Solve(new(0.5, [1], field), FixedStepMethod.Pece, 1e9, 1e-3)
            )
            .Message.ShouldContain("limit");
        Should.Throw<ArgumentOutOfRangeException>(() => FractionalCalculus.Integral(Math.Sin, 0, 1));
        Should.Throw<ArgumentOutOfRangeException>(() => FractionalCalculus.CaputoDerivative(Math.Sin, 1.5, 1));
    }

    [Fact]
    public void TheIntegralAllowsASingularStartAndAKink()
    {
        FractionalCalculus.Integral(t => 1 / Math.Sqrt(t), 0.5, 7).Value.ShouldBeNear(Math.Sqrt(Math.PI), 1e-13);
        (double value, double error) = FractionalCalculus.Integral(t => Math.Max(0, t - 0.7), 0.5, 2);
        value.ShouldBe(Math.Pow(1.3, 1.5) / (0.75 * Math.Sqrt(Math.PI)), error);
        error.ShouldBeLessThan(1e-10);
        FractionalCalculus.CaputoDerivative(Math.Sin, 1, 2).Value.ShouldBe(Math.Cos(2), 1e-11);
    }

    [Theory]
    [InlineData(0, 0.1, "end")]
    [InlineData(-1, 0.1, "end")]
    [InlineData(1, 0, "step")]
    [InlineData(1, -0.1, "step")]
    [InlineData(1, double.PositiveInfinity, "step")]
    public void ABadGridNamesTheArgument(double end, double step, string name)
    {
        var refusal = Should.Throw<ArgumentOutOfRangeException>(() =>
            FixedStepSolver.Solve(new(0.5, [1], (_, _, f) => f.Clear()), FixedStepMethod.Euler, end, step)
        );
        refusal.ParamName.ShouldBe(name);
        refusal.Message.ShouldContain("positive and finite");
    }

    [Fact]
    public void TheStepLimitIsSharedAmongTheEquations() =>
        Should
            .Throw<ArgumentOutOfRangeException>(() =>
                FixedStepSolver.Solve(new(0.5, new double[64], (_, _, f) => f.Clear()), FixedStepMethod.Euler, 1, 1e-6)
            )
            .Message.ShouldContain("limit for 64 equations is 524288");

    /// <summary>In doubles 2.1/0.3 is a little above 7, and 3 × 0.3 a little below 0.9.</summary>
    [Theory]
    [InlineData(2.1, 0.3, 7)]
    [InlineData(0.9, 0.3, 3)]
    [InlineData(0.21, 0.07, 3)]
    public void AnEndWithinRoundingOfTheGridIsItsLastPoint(double end, double step, int steps)
    {
        Solution run = FixedStepSolver.Solve(new(1, [0], (_, _, f) => f[0] = 1), FixedStepMethod.Euler, end, step);
        (run.Times.Count, run.End).ShouldBe((steps + 1, end));
    }

    /// <summary>
    /// The backward Euler step y₁ = y₀ + h·y₁² has a root only while y₀ ≤ 1/(4h):
    /// from 0.2 it has, and from the next value 0.276 it has not.
    /// </summary>
    [Fact]
    public void AStalledRunKeepsEveryStepThatItSolved()
    {
        Solution run = FixedStepSolver.Solve(
            new(1, [0.2], (_, y, f) => f[0] = y[0] * y[0]),
            FixedStepMethod.ImplicitEuler,
            5,
            1
        );
        (run.Status, run.End).ShouldBe((SolverStatus.Stalled, 1));
        run.At(1)[0].ShouldBeNear((1 - Math.Sqrt(0.2)) / 2, 1e-13);
    }

    [Fact]
    public void ANaNInALargePopulationIsNoBlowUp() =>
        FixedStepSolver
            .Solve(new(1, [1e9], (t, _, f) => f[0] = Math.Sqrt(1 - t)), FixedStepMethod.Euler, 2, 0.25)
            .Status.ShouldBe(SolverStatus.NotFinite);

    /// <summary>A t^α start, or one Euler prediction, limits the trapezoidal rule to the order 1 + α.</summary>
    [Theory]
    [InlineData("euler", true, 1)]
    [InlineData("trapezoid", true, 2)]
    [InlineData("trapezoid", false, 1.25)]
    [InlineData("pece", true, 1.25)]
    public void EachRuleDeclaresItsOrder(string name, bool smooth, double order) =>
        Method(name).Order(0.25, smooth).ShouldBe(order);

    private static FixedStepMethod Method(string name) => FixedStepMethod.All.Single(method => method.Name == name);
}
