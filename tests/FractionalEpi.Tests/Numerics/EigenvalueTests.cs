using System.Numerics;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Numerics;

/// <summary>Matrices on which QR iterations are known to stall, against their spectra in closed form.</summary>
public class EigenvalueTests
{
    /// <summary>Some hundreds of roundings of entries near 1, for eigenvalues that are well conditioned.</summary>
    private const double Accuracy = 1e-13;

    /// <summary>What the matrix function promises, for a largest entry near 1.</summary>
    private const double NormAccuracy = 1e-11;

    /// <summary>Couplings from 0.1 to 1e-20, four to a decade.</summary>
    private static readonly double[] Couplings = [.. Enumerable.Range(4, 77).Select(k => Math.Pow(10, -k / 4.0))];

    [Fact]
    public void ACyclicPermutationHasTheRootsOfUnity()
    {
        foreach (int n in Enumerable.Range(2, 30))
        {
            ShouldHave(Cycle(n, corner: 1), Roots(n, 1), Accuracy);
        }
    }

    /// <summary>The characteristic polynomial is λ⁴ − (2 − h²)λ² + 1, so λ = ±√(1 − h²/4) ± ih/2.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(-2)]
    public void NearlyDecoupledBlocksAreResolved(double shift)
    {
        foreach (double h in Couplings)
        {
            var root = new Complex(Math.Sqrt(1 - (h * h / 4)), h / 2);
            Complex[] roots = [root, -root, Complex.Conjugate(root), -Complex.Conjugate(root)];
            Matrix<double> shifted = CoupledSwaps(h) + Matrix<double>.Build.DenseDiagonal(4, shift);
            ShouldHave(shifted, [.. roots.Select(value => value + shift)], Accuracy);
        }
    }

    /// <summary>The characteristic polynomial is λ⁴ + (2 + h²)λ² + 1, so λ = ±i(√(1 + h²/4) ± h/2).</summary>
    [Fact]
    public void TwinRotationsAreResolved()
    {
        foreach (double h in Couplings.Append(0))
        {
            double mean = Math.Sqrt(1 + (h * h / 4));
            double[] speeds = [mean + (h / 2), mean - (h / 2), (h / 2) - mean, -mean - (h / 2)];
            Matrix<double> twins = Of([
                [0, 1, 0, 0],
                [-1, 0, h, 0],
                [0, -h, 0, 1],
                [0, 0, -1, 0],
            ]);
            ShouldHave(twins, [.. speeds.Select(speed => new Complex(0, speed))], Accuracy);
        }
    }

    /// <summary>
    /// A root of multiplicity m moves by the m-th root of the rounding: about 1e-8 for m = 2 and 1e-4 for m = 4.
    /// </summary>
    [Fact]
    public void DefectiveCompanionMatricesEnd()
    {
        Matrix<double> doublePair = Of([
            [0, 1, 0, 0],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
            [-1, 0, -2, 0],
        ]);
        Matrix<double> fourfoldRoot = Of([
            [0, 1, 0, 0],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
            [-1, -4, -6, -4],
        ]);
        Matrix<double> nilpotent = Of([
            [1, 1],
            [-1, -1],
        ]);
        Complex i = Complex.ImaginaryOne;
        ShouldHave(doublePair, [i, i, -i, -i], 1e-7);
        ShouldHave(fourfoldRoot, [-1, -1, -1, -1], 1e-3);
        ShouldHave(nilpotent, [0, 0], 1e-7);
    }

    [Theory]
    [InlineData(1e307)]
    [InlineData(1e-160)]
    [InlineData(1e-310)]
    public void TheScaleOfAMatrixDoesNotMatter(double scale) =>
        ShouldHave(Cycle(5, corner: 1) * scale, Roots(5, scale), 10 * Accuracy * scale);

    [Fact]
    public void EntriesAtBothEndsOfTheRangeAreBalanced()
    {
        Matrix<double> lopsided = Of([
            [0, 1e300],
            [1e-300, 0],
        ]);
        ShouldMatch(Spectrum.Eigenvalues(lopsided), [1, -1], Accuracy);
        ShouldMatch(Spectrum.Eigenvalues(Cycle(6, corner: 1e-300)), Roots(6, 1e-50), Accuracy * 1e-50);
    }

    [Fact]
    public void AnIterationThatRunsOutOfSweepsSaysSo() =>
        Should
            .Throw<ArithmeticException>(() => ComplexSchur.Of(Cycle(5, corner: 1), maxSweeps: 0))
            .Message.ShouldContain("did not converge");

    /// <summary>Nine sweeps end before the first exceptional shift, so only the random similarity can help.</summary>
    [Fact]
    public void AStalledIterationStartsAgainOnASimilarMatrix() =>
        ShouldMatch(ComplexSchur.Of(Cycle(3, corner: 1), maxSweeps: 9).Eigenvalues, Roots(3, 1), Accuracy);

    /// <summary>A² = −ω²I for each of these, so eᴬ = I cos ω + A sin(ω)/ω.</summary>
    [Theory]
    [InlineData(1000, 0)]
    [InlineData(600, 800)]
    [InlineData(1000, 1e-9)]
    public void TheExponentialOfTwinRotationsIsTheirSineAndCosine(double a, double b)
    {
        Matrix<double> twins = Of([
            [0, a, b, 0],
            [-a, 0, 0, -b],
            [-b, 0, 0, a],
            [0, b, -a, 0],
        ]);
        Matrix<double> expected =
            Matrix<double>.Build.DenseDiagonal(4, Math.Cos(1000)) + (twins * (Math.Sin(1000) / 1000));
        (MatrixMittagLeffler.Evaluate(1, 1, twins) - expected).LargestEntry().ShouldBeLessThan(NormAccuracy);
    }

    /// <summary>Up to h², a diagonal block is the even and the odd part of E_0.9(1); these are from mpmath.</summary>
    [Fact]
    public void TheMatrixFunctionOfNearlyDecoupledBlocksIsComputed()
    {
        Matrix<double> value = MatrixMittagLeffler.Evaluate(0.9, 1, CoupledSwaps(1e-8));
        value[0, 0].ShouldBe(1.6755025481975446, NormAccuracy);
        value[0, 1].ShouldBe(1.2994365267729028, NormAccuracy);
    }

    [Fact]
    public void AModelWithCloseEigenvaluesGetsItsVerdict() =>
        InlineStudy
            .Run(
                "check: stable(dfe)",
                """
                equations: {a: b - 2*a, b: a + h*c - 2*b, c: d - h*b - 2*c, d: c - 2*d, S: 1 - S, I: 0.1*S*I - I}
                order: 0.9
                infected: [I]
                parameters: {h: 1e-8}
                initial: {a: 0, b: 0, c: 0, d: 0, S: 1, I: 0.1}
                """
            )
            .Verdict.Satisfies(Verdict.Holds)
            .ShouldBeTrue();

    /// <summary>Both iterations find the values, the real one in conjugate pairs, and the vectors fit theirs.</summary>
    private static void ShouldHave(Matrix<double> matrix, Complex[] expected, double error)
    {
        IReadOnlyList<Complex> values = Spectrum.Eigenvalues(matrix);
        ShouldMatch(values, expected, error);
        ShouldMatch(values.Select(Complex.Conjugate), [.. values], 0);

        var schur = ComplexSchur.Of(matrix);
        ShouldMatch(schur.Eigenvalues, expected, error);
        Matrix<Complex> vectors = schur.Eigenvectors();
        Matrix<Complex> images = vectors * Matrix<Complex>.Build.DenseOfDiagonalArray(schur.Eigenvalues);
        ((matrix.ToComplex() * vectors) - images)
            .Map(Complex.Abs)
            .LargestEntry()
            .ShouldBeLessThan(10 * Accuracy * matrix.LargestEntry());
    }

    private static void ShouldMatch(IEnumerable<Complex> actual, Complex[] expected, double error)
    {
        List<Complex> left = [.. actual];
        foreach (Complex value in expected)
        {
            Complex nearest = left.MinBy(candidate => (candidate - value).Magnitude);
            (nearest - value).Magnitude.ShouldBeLessThanOrEqualTo(error, $"{nearest} for {value}");
            left.Remove(nearest);
        }

        left.ShouldBeEmpty();
    }

    private static Matrix<double> Cycle(int n, double corner)
    {
        Matrix<double> cycle = Matrix<double>.Build.Dense(n, n, (i, j) => i == j + 1 ? 1 : 0);
        cycle[0, n - 1] = corner;
        return cycle;
    }

    private static Complex[] Roots(int n, double modulus) =>
        [.. Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(modulus, Math.Tau * k / n))];

    private static Matrix<double> CoupledSwaps(double h) =>
        Of([
            [0, 1, 0, 0],
            [1, 0, h, 0],
            [0, -h, 0, 1],
            [0, 0, 1, 0],
        ]);

    private static Matrix<double> Of(double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);
}
