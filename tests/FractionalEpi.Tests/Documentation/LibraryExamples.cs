using FractionalEpi.Matrices;
using FractionalEpi.Properties;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Documentation;

/// <summary>The C# examples of docs/library.md, which <see cref="ManualTests"/> holds to the letter.</summary>
public class LibraryExamples
{
    [Fact]
    public void Functions()
    {
        double tail = MittagLeffler.Evaluate(0.9, 0.9, -1e15);
        Matrix<double> a = Matrix<double>.Build.DenseOfArray(
            new double[,]
            {
                { -1, 1 },
                { 0, -1 },
            }
        );
        Matrix<double> kernel = MatrixMittagLeffler.Evaluate(0.5, 0.5, a);
        LocalStability stability = MatignonSector.Test(a, order: 0.9);

        tail.ShouldBeNear(9.46023305500602968e-32, 1e-13);
        kernel[0, 1].ShouldBeNear(0.15437156137191, 1e-12);
        stability.ShouldBe(LocalStability.Stable);
    }

    [Fact]
    public void Solvers()
    {
        var problem = new CaputoProblem(0.8, [1.0], (t, y, f) => f[0] = -y[0]) { IsAutonomous = true };
        AdaptiveSolution solution = AdaptiveSolver.Solve(problem, end: 1e9, new() { Tolerance = 1e-10 });
        Solution coarse = FixedStepSolver.Solve(problem, FixedStepMethod.Pece, end: 1, step: 0.01);
        double[] state = solution.At(1);

        state[0].ShouldBe(0.38695, 1e-5);
        coarse.At(1)[0].ShouldBe(0.38695, 1e-4);
    }

    [Fact]
    public void MySolverObeysTheLaws()
    {
        var mine = new FixedStepScheme("mine", Order: (alpha, smooth) => 1, Solve: MySolver);
        foreach (LawResult law in Laws.Check(Implementation.Library with { Schemes = [mine] }))
        {
            Assert.True(law.Passed, $"{law.Id}: {law.Reason}");
        }
    }

    private static double[] MySolver(CaputoProblem problem, double end, int steps) =>
        FixedStepSolver.Solve(problem, FixedStepMethod.Euler, end, end / steps).At(end);
}
