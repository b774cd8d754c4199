using FractionalEpi.Solvers;
using FractionalEpi.Solvers.FixedStep;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Tests.Numerics;

/// <summary>
/// Newton's method and step control make up for a faulty part by working harder, so the parts are tested alone.
/// </summary>
public class SolverPartTests
{
    /// <summary>Absolute: the method is exact, so only the rounding of values below 10 is left.</summary>
    private const double RoundingOnly = 1e-13;

    [Fact]
    public void EliminationPivotsOnTheLargestEntryOfEachBlock()
    {
        double[][] rows =
        [
            [1e-20, 2, 1, 1, 0, 1],
            [3, 1, -1, 0, 0, 0],
            [1e-18, -1, 4, 0, 1, 0],
            [0, 0, 0, 0, 1, 2],
            [1, 0, 0, 5, 1, 0],
            [0, 2, 0, 1, -3, 1],
        ];
        double[] expected = [1, -2, 3, -4, 5, -6];
        double[] x = [.. rows.Select(row => row.Zip(expected, (a, b) => a * b).Sum())];
        var lu = new BlockLu(6, 3);
        rows.SelectMany(row => row).ToArray().CopyTo(lu.Entries, 0);
        lu.Factor().ShouldBeTrue();
        lu.Solve(x);
        x.ShouldBe(expected, RoundingOnly);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NaN)]
    public void ABadPivotIsNotReplacedFromAnotherBlock(double pivot)
    {
        var lu = new BlockLu(2, 1);
        new[] { pivot, 1, 1, 1 }.CopyTo(lu.Entries, 0);
        lu.Factor().ShouldBeFalse();
    }

    /// <summary>A forward difference over 1e-8 of the state is good to about that share.</summary>
    [Theory]
    [InlineData(2, -3)]
    [InlineData(2e-9, -3e-9)]
    [InlineData(2e9, 0)]
    public void DifferencesGiveTheJacobianAtAnyScale(double x, double y)
    {
        var problem = new CaputoProblem(1, [x, y], (_, u, f) =>
            (f[0], f[1]) = (u[0] * u[1], (u[0] * u[0]) + (x * u[1]))
        );
        double[] jacobian = new double[4];
        problem.Linearize(0, [x, y], [x * y, (x * x) + (x * y)], jacobian);
        jacobian.ShouldBe([y, x, 2 * x, x], 1e-6 * x);
    }

    [Theory]
    [InlineData(4, 0.25, 0)]
    [InlineData(0, 1e4, 1e-6)]
    public void AnExactJacobianIsUsedWhereItIsFinite(double y, double expected, double error)
    {
        var problem = new CaputoProblem(1, [y], (_, u, f) => f[0] = Math.Sqrt(u[0]))
        {
            Jacobian = (_, u, j) => j[0] = 0.5 / Math.Sqrt(u[0]),
        };
        double[] jacobian = new double[1];
        problem.Linearize(0, [y], [Math.Sqrt(y)], jacobian);
        jacobian[0].ShouldBe(expected, error);
    }

    /// <summary>y = 1 − 100√y has the root below, and Newton's first step from 1 lands on a negative y.</summary>
    [Fact]
    public void NewtonStepsBackIntoTheDomain()
    {
        double[] y = [1];
        double[] value = [0];
        new ImplicitEquation(new(1, y, (_, u, f) => f[0] = -Math.Sqrt(u[0])))
            .Solve(0, [1], [100], y, value)
            .ShouldBeTrue();
        y[0].ShouldBeNear(Math.Pow(2 / (100 + Math.Sqrt(10_004)), 2), 1e-12);
    }

    /// <summary>
    /// The rule is exact for a right-hand side that is linear in t between mesh points, jumps included.
    /// </summary>
    [Fact]
    public void TheSecondSolverIsExactOnBrokenLines()
    {
        double[] mesh = MeshTrapezoid.Refine([0, 1e-12, 0.125, 1, 3, 4], _ => [1], 3, 2);
        mesh.ShouldBe([0, 0.0625, 0.125, 0.5625, 1, 2, 3]);
        double[][] states = MeshTrapezoid.Solve(
            new([0.5, 1], [1, 2], (t, _, f) => (f[0], f[1]) = (t + (t > 1 ? 1 : 0), t)),
            mesh
        )!;
        states[^1]
            .ShouldBe(
                [1 + (((Math.Pow(3, 1.5) / 0.75) + (Math.Sqrt(2) / 0.5)) / Math.Sqrt(Math.PI)), 6.5],
                RoundingOnly
            );
        MeshTrapezoid.Solve(new(1, [1], (_, y, f) => f[0] = y[0] * y[0]), [0, 2]).ShouldBeNull();
    }

    [Fact]
    public void AnUndershootIsBlamedOnTheSchemeOrOnTheModel()
    {
        static Undershoot? Find(VectorField field, double step, double start = 1)
        {
            var problem = new CaputoProblem(1, [5, start], field);
            return Undershoot.Find(problem, FixedStepSolver.Solve(problem, FixedStepMethod.Euler, 3, step));
        }

        VectorField decay = (_, y, f) => (f[0], f[1]) = (0, -y[1]);
        VectorField drain = (_, _, f) => (f[0], f[1]) = (0, -1);
        Undershoot scheme = Find(decay, 1.5)!;
        Undershoot model = Find(drain, 1.5)!;
        (scheme.Time, scheme.State, scheme.Value, scheme.Blame).ShouldBe((1.5, 1, -0.5, Undershoot.Cause.Scheme));
        scheme.TrueValue.ShouldBe(Math.Exp(-1.5), 1e-7);
        model.Blame.ShouldBe(Undershoot.Cause.Model);
        Find(decay, 0.5).ShouldBeNull();
        Find(drain, 1.5, start: 0)!.Blame.ShouldBe(Undershoot.Cause.Model);
        Find(drain, 1.5, start: -1).ShouldBeNull();

        Undershoot unknown = Find((_, y, f) => (f[0], f[1]) = (y[0] * y[0], -y[1]), 1.5)!;
        (unknown.Blame, unknown.TrueValue).ShouldBe((Undershoot.Cause.Unknown, double.NaN));
    }

    /// <summary>D^α tᵖ = Γ(p + 1)/Γ(p + 1 − α) · t^(p−α), and I^α is the same with −α.</summary>
    [Theory]
    [InlineData(0.05, 0.5, 1e-3)]
    [InlineData(0.5, 2, 3)]
    [InlineData(0.95, 0.95, 1e4)]
    public void ThePowerRuleHoldsWithinASmallEstimate(double order, double power, double t)
    {
        double Rule(double alpha) => Gamma.Of(power + 1) / Gamma.Of(power + 1 - alpha) * Math.Pow(t, power - alpha);
        Estimate<double> derivative = FractionalCalculus.CaputoDerivative(x => 1 + Math.Pow(x, power), order, t);
        Estimate<double> integral = FractionalCalculus.Integral(x => Math.Pow(x, power), order, t);
        derivative.Value.ShouldBe(Rule(order), derivative.Error);
        integral.Value.ShouldBe(Rule(-order), integral.Error);
        (derivative.Error / Rule(order)).ShouldBeInRange(Rounding.Epsilon, 1e-9);
        (integral.Error / Rule(-order)).ShouldBeInRange(Rounding.Epsilon, 1e-12);
        FractionalCalculus.Integral(x => 1 / x, order, 0).Value.ShouldBe(0);
    }

    [Fact]
    public void QuadratureOwnsUpToWhatItCannotReach()
    {
        Estimate<double> peak = Quadrature.Integrate(x => 1 / (1e-6 + ((x - 1.3) * (x - 1.3))), 1, 3);
        peak.Value.ShouldBe(1e3 * (Math.Atan(1700) + Math.Atan(300)), peak.Error);
        peak.Error.ShouldBeLessThan(1e-11 * peak.Value);

        // Half of this integral lies below the least double, so the error is large or unknown.
        (Quadrature.Integrate(x => Math.Pow(x, -0.999), 0, 1).Error < 400).ShouldBeFalse();
    }

    /// <summary>
    /// A smooth integrand needs one piece and a few levels, whatever its size and the length of the span.
    /// </summary>
    [Theory]
    [InlineData(1e-9, 1e-6)]
    [InlineData(1e9, 1e6)]
    public void QuadratureStopsOnceItIsAccurate(double size, double length)
    {
        int calls = 0;
        double Integrand(double x)
        {
            calls++;
            return size * Math.Exp(x / length);
        }

        Estimate<double> area = Quadrature.Integrate(Integrand, 0, length);
        area.Value.ShouldBe(size * length * (Math.E - 1), area.Error);
        (area.Error / area.Value).ShouldBeInRange(Rounding.Epsilon, 1e-12);
        calls.ShouldBeLessThan(400);
    }

    /// <summary>
    /// The limits are counts, not times, and half as much again as is needed:
    /// a fault in Newton's method or the step control exceeds them.
    /// </summary>
    [Theory]
    [InlineData(0.5, 1e9, 1e-8, 14_500)]
    [InlineData(0.9, 1e9, 1e-11, 17_000)]
    [InlineData(1, 1e3, 1e-5, 4000)]
    public void TheAdaptiveSolverStaysWithinItsWork(double order, double end, double tolerance, int limit)
    {
        int calls = 0;
        void CountedSir(double t, ReadOnlySpan<double> y, Span<double> f)
        {
            calls++;
            f[0] = 0.1 - (y[0] * y[1]) - (0.1 * y[0]);
            f[1] = (y[0] - 0.5) * y[1];
        }

        var problem = new CaputoProblem(order, [0.99, 0.01], CountedSir) { IsAutonomous = true };
        AdaptiveSolver.Solve(problem, end, new() { Tolerance = tolerance }).Status.ShouldBe(SolverStatus.Completed);
        calls.ShouldBeLessThan(limit);
    }
}
