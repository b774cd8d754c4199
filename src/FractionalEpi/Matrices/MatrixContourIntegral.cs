using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// E_{α,β}(A) = (1/2πi) ∫ eˢ s^(α−β) (s^α I − A)⁻¹ ds on a parabola around the cut and the poles. Eigenvalues only
/// place the contour, so defective and stiff matrices need nothing special.
/// </summary>
internal sealed class MatrixContourIntegral
{
    private readonly double alpha;
    private readonly double beta;
    private readonly double[,] balanced;
    private readonly int[] exponents;
    private readonly Complex[] singularities;

    public MatrixContourIntegral(double alpha, double beta, Matrix<double> matrix)
    {
        (this.alpha, this.beta) = (alpha, beta);
        (Matrix<double> scaled, exponents) = matrix.Balance();
        balanced = scaled.ToArray();
        var p = MittagLefflerParameters.Of(alpha, beta);
        Complex[] poles =
        [
            .. Spectrum
                .Eigenvalues(matrix)
                .SelectMany(value => p.Singularities(new(value.Real, value.Imaginary + 0.0))),
        ];

        // The exponential has no singularity at the origin, so the contour can follow the spectrum to the left.
        singularities = IsExponential ? poles : [0, .. poles];
    }

    /// <summary>The log of the growth that the rightmost singularity brings.</summary>
    public double Abscissa => singularities.Max(s => s.Real);

    private bool IsExponential => alpha == 1 && beta == 1;

    private int Size => exponents.Length;

    /// <summary>
    /// The contour that suits entries fed through <paramref name="pathLength"/> couplings: they behave like
    /// ∫ eˢ s^−(β + α·length) ds, whose saddle lies at β + α·length.
    /// </summary>
    public Parabola Contour(int bits, int pathLength)
    {
        double depth = bits * Rounding.Ln2;
        double gap = Math.Max(depth / 20, beta + (alpha * pathLength));
        return Parabola.Around(singularities, gap, depth, Size + Math.Abs(beta)).PastHump(alpha - beta, depth);
    }

    /// <summary>The entries row by row, each over e^LogScale, and their errors.</summary>
    public (Estimate<T>[] Entries, double LogScale) Scaled<T>(Parabola contour)
        where T : struct, IReal<T>
    {
        var resolvent = new Resolvent<T>(balanced);
        T delta = (T)beta - alpha;
        double logScale = contour.Vertex - (IsExponential ? 0 : (beta - alpha) * Math.Log(contour.Vertex));
        Estimate<T>[] entries = ContourQuadrature.Integrate<T>(contour, Size * Size, (s, values, noise) =>
        {
            Complex<T> logS = IsExponential ? default : s.Log(),
                power = alpha == 1 ? s : (logS * (T)alpha).Exp();
            Complex<T> factor = (s - (logS * delta) - (T)logScale).Exp();
            resolvent.Evaluate(power, power.Size * (1 + (alpha * logS.Size)), values, noise);
            double factorNoise = 2 + s.Size + (Math.Abs(beta - alpha) * logS.Size);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] *= factor;
                noise[i] = (noise[i] * factor.Size) + (values[i].Size * factorNoise);
            }
        });
        return (
            [
                .. entries.Select(
                    (entry, k) =>
                    {
                        double unbalance = Math.ScaleB(1, exponents[k / Size] - exponents[k % Size]);
                        return new Estimate<T>(entry.Value * unbalance, entry.Error * unbalance);
                    }
                ),
            ],
            logScale
        );
    }

    public MatrixEstimate Evaluate<T>(Parabola contour)
        where T : struct, IReal<T>
    {
        (Estimate<T>[] entries, double logScale) = Scaled<T>(contour);

        // In two halves, since e^logScale alone may be out of range.
        double root = Math.Exp(logScale / 2);
        Matrix<double> value = Matrix<double>.Build.Dense(Size, Size, (i, j) =>
            entries[(i * Size) + j].Value.ToDouble() * root * root
        );
        return new(
            value,
            value.MapIndexed(
                (i, j, entry) =>
                    (entries[(i * Size) + j].Error * root * root) + (3 * Rounding.Epsilon * Math.Abs(entry)),
                Zeros.Include
            )
        );
    }
}
