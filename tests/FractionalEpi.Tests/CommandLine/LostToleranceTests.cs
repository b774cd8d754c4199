using FractionalEpi.Solvers;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Tests.CommandLine;

/// <summary>Wherever a solution has lost its accuracy, the output names the time at which that began.</summary>
public sealed class LostToleranceTests : IDisposable
{
    /// <summary>Chen's system. Two starts 1e-15 apart differ by 1e-7 near t = 10, and wholly by t = 25.</summary>
    private const string Chaos = """
        equations: {x: 35*(y - x), y: -7*x - x*z + 28*y, z: x*y - 3*z}
        order: 0.9
        initial: {x: -9, y: -5, z: 14}

        """;

    private const string Loss = @"lost at t = \d+\.?\d*";

    private readonly Workspace folder = new Workspace().With("chaos.yaml", Chaos);

    public void Dispose() => folder.Dispose();

    /// <summary>y′ = y − sin t + cos t has the solution sin t, and any error grows like eᵗ.</summary>
    [Fact]
    public void TheSolutionIsAccurateUpToTheTimeNamed()
    {
        var problem = new CaputoProblem(1, [0, 1], (t, y, f) => (f[0], f[1]) = (y[0] - Math.Sin(t) + Math.Cos(t), 0));
        AdaptiveSolution run = AdaptiveSolver.Solve(problem, 60);
        run.Status.ShouldBe(SolverStatus.ToleranceNotMet);
        double lost = run.ToleranceLostAt.ShouldNotBeNull();

        // Rounding of 1e-14 to 1e-17 reaches the promised 1e-7 between t = 16 and 23; a step is a few units long.
        lost.ShouldBeInRange(12, 24);
        run.At(lost)[0].ShouldBe(Math.Sin(lost), 1e-7);
        AdaptiveSolver.Solve(problem, 5).ToleranceLostAt.ShouldBeNull();
    }

    [Theory]
    [InlineData("--at 10,20,75")]
    [InlineData("--at 10,20,750 --max-steps 3000")]
    public void SolveNamesTheFirstTimeHoweverTheRunEnds(string options) =>
        folder.Run($"solve @chaos.yaml {options}").ShouldExit(1).Errors.ShouldMatch(@"lost at t = (\d|1[01])\.");

    [Fact]
    public void APlotShowsTheTime()
    {
        folder.Run("solve @chaos.yaml --to 25 --plot @run.svg").ShouldExit(1);
        folder.Read("run.svg").ShouldMatch($">tolerance {Loss}<");
    }

    [Fact]
    public void ACaptionNamesTheRunAndTheTime()
    {
        string study = Chaos + "figures: [{plot: x, to: 25, runs: [{x: -9}, {x: -8}]}]";
        StudyLoader
            .LoadSuite("chaos", "chaos.yaml", study)
            .Simulations[0]
            .Draw(default)
            .Caption.ShouldMatch($"Run x = -8: The tolerance 1e-8 is {Loss}");
    }

    /// <summary>The run is the reference's own solution, so only the reference's error can tell against it.</summary>
    [Fact]
    public void CompareJudgesNoRowByAReferenceThatIsLost()
    {
        folder.With("run.csv", folder.Run("solve @chaos.yaml --at 1,2,30 --tol 1e-11").Output);
        Outcome outcome = folder.Run("compare @chaos.yaml @run.csv --tol 1e-3").ShouldExit(1);
        outcome.Errors.ShouldMatch($"not compared.*{Loss}");
        outcome.Errors.ShouldNotContain("past the tolerance");

        folder
            .With("late.csv", "t,x\n30,1\n")
            .Run("compare @chaos.yaml @late.csv")
            .ShouldExit(1)
            .Errors.ShouldMatch($"not accurate enough.*{Loss}");
    }

    [Fact]
    public void AReferenceThatIsStillFarBetterThanTheLimitServes()
    {
        folder.With("run.csv", folder.Run("solve @chaos.yaml --at 1,2,9").Output);
        folder.Run("compare @chaos.yaml @run.csv --tol 1e-3").ShouldExit(0).Errors.ShouldMatch($"note: .*{Loss}");
    }
}
