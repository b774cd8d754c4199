using BenchmarkDotNet.Attributes;
using FractionalEpi.Solvers;

namespace FractionalEpi.Benchmarks;

[MemoryDiagnoser]
public class SolverBenchmarks
{
    private readonly CaputoProblem problem = Seir.Problem;

    [Benchmark]
    [Arguments(Seir.End)]
    [Arguments(1e3)]
    [Arguments(1e9)]
    public Solution Adaptive(double end) => AdaptiveSolver.Solve(problem, end, new() { Tolerance = 1e-10 });

    [Benchmark]
    [Arguments(1 << 14)]
    [Arguments(1 << 17)]
    public Solution Pece(int steps) => FixedStepSolver.Solve(problem, FixedStepMethod.Pece, steps / 64.0, 1 / 64.0);
}
