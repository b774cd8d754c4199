using BenchmarkDotNet.Attributes;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FractionalEpi.Benchmarks;

[MemoryDiagnoser]
public class MatrixBenchmarks
{
    private Matrix<double> metzler = Matrix<double>.Build.Dense(1, 1);

    [Params(3, 10)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        var random = new Random(1);
        metzler = Matrix<double>.Build.Dense(Size, Size, (i, j) =>
            i == j ? -1 - random.NextDouble() : random.NextDouble() / Size
        );
    }

    [Benchmark]
    public Matrix<double> MittagLeffler() => MatrixMittagLeffler.Evaluate(0.8, 0.8, metzler);

    [Benchmark(Baseline = true)]
    public Evd<double> Evd() => metzler.Evd();
}
