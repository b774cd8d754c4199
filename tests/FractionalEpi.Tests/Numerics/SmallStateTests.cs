using FractionalEpi.Solvers;

namespace FractionalEpi.Tests.Numerics;

/// <summary>States that become far smaller than the others, and come back.</summary>
public class SmallStateTests
{
    /// <summary>The relative error that the solver promises by default: ten times its tolerance.</summary>
    private const double Promised = 1e-7;

    [Theory]
    [InlineData(600)]
    [InlineData(690)]
    [InlineData(800)]
    [InlineData(20_000)]
    public void AStateReturnsFromATroughOfAnyDepth(double depth)
    {
        // y₁ = exp(−depth·t(2 − t)) is back at 1 when t = 2. The clock y₀ keeps the problem autonomous.
        AdaptiveSolution run = AdaptiveSolver.Solve(
            new(1, [0, 1], (_, y, f) => (f[0], f[1]) = (1, 2 * depth * (y[0] - 1) * y[1])) { IsAutonomous = true },
            2
        );
        run.Status.ShouldBe(SolverStatus.Completed, run.Message);
        run.At(2)[1].ShouldBeNear(1, Promised);
    }

    [Theory]
    [InlineData(1e-15, 1e-8)]
    [InlineData(1e-10, 1e-4)]
    public void ATinySeedIsNotDampedByTheFirstStep(double seed, double tolerance)
    {
        // SIS with R0 = 10. The tail is 0.9 − 0.9/(468 t^α Γ(1 − α)), and its next term is below 1e-6.
        static void Sis(double t, ReadOnlySpan<double> y, Span<double> f)
        {
            f[1] = (520 * y[0] * y[1]) - (52 * y[1]);
            f[0] = -f[1];
        }

        var sis = new CaputoProblem(0.2, [1 - seed, seed], Sis) { IsAutonomous = true };
        AdaptiveSolver
            .Solve(sis, 100, new() { Tolerance = tolerance })
            .At(100)[1]
            .ShouldBe(0.9 - (0.9 / (468 * Math.Pow(100, 0.2) * SpecialFunctions.Gamma.Of(0.8))), 1e-6 + tolerance);
    }

    [Fact]
    public void StatesThatCanOnlyReturnTogetherAreFollowedTogether()
    {
        // Each decays on its own, but their sum is 4 exp(t²/2 − 100t), and their difference dies out.
        static void Pair(double t, ReadOnlySpan<double> y, Span<double> f)
        {
            f[0] = 1;
            f[1] = (y[0] * y[2]) - (100 * y[1]);
            f[2] = (y[0] * y[1]) - (100 * y[2]);
        }

        var pair = new CaputoProblem(1, [0, 1, 3], Pair) { IsAutonomous = true };
        AdaptiveSolver.Solve(pair, 200).At(200)[1].ShouldBeNear(2, 1e-6);
    }

    [Fact]
    public void AStateReturnsAfterALockdownAndAgainAfterTheNext()
    {
        var waves = new CaputoProblem([0.5, 1], [1, 1], (t, y, f) => (f[0], f[1]) = (0, t % 2000 < 1000 ? -y[1] : y[1]))
        {
            Breakpoints = [1000, 2000, 3000],
        };
        AdaptiveSolver.Solve(waves, 4000).At(4000)[1].ShouldBeNear(1, Promised);
    }

    [Fact]
    public void AStateThatStartsBelowTheRangeAndGrowsIsGivenUp()
    {
        AdaptiveSolution run = AdaptiveSolver.Solve(
            new(1, [1, 1e-310], (_, y, f) => (f[0], f[1]) = (0, y[1])) { IsAutonomous = true },
            720
        );
        run.Status.ShouldBe(SolverStatus.Underflow);
        run.Message.ShouldContain("y[1]");
    }

    [Fact]
    public void ALostStateThatGrowsOnlyInSeasonStaysLost()
    {
        AdaptiveSolution run = AdaptiveSolver.Solve(
            new(1, [1, 1], (t, y, f) => (f[0], f[1]) = (0, ((100 * Math.Sin(t)) - 30) * y[1])),
            2000
        );
        (run.Status, run.At(2000)[1]).ShouldBe((SolverStatus.Completed, 0));

        // The first season after the loss lifts the true value, exp(100(1 − cos t) − 30t), to 1e-280.
        run.At(28)[1].ShouldBe(Math.Exp((100 * (1 - Math.Cos(28))) - 840), run.ErrorAt(28)[1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void AStateMayRiseFromBelowTheRangeOfDoublesOnAnInflow(double width)
    {
        // y = ∫ exp(r(t − s) − (s/width − 30)²) ds, and at 36 widths the pulse is over.
        const double Rate = 0.2;
        var seeded = new CaputoProblem(1, [1, 0], (t, y, f) =>
            (f[0], f[1]) = (0, (Rate * y[1]) + Math.Exp(-Math.Pow((t / width) - 30, 2)))
        );
        AdaptiveSolver
            .Solve(seeded, 36 * width)
            .At(36 * width)[1]
            .ShouldBeNear(
                width * Math.Sqrt(Math.PI) * Math.Exp((6 * Rate * width) + Math.Pow(Rate * width / 2, 2)),
                Promised
            );
    }
}
