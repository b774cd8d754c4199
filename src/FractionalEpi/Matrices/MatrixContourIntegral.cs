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
    /// <summary>Roundings in turning a scaled entry into a double: one conversion and two products.</summary>
    private const double UnscalingRoundings = 3;

    private readonly double alpha;
    private readonly double beta;
    private readonly double[,] balanced;
    private readonly int[] exponents;
    private readonly Complex[] singularities;

    public MatrixContourIntegral(double alpha, double beta, Matrix<double> matrix)
    {
        this.alpha = alpha;
        this.beta = beta;
        (Matrix<double> Matrix, int[] Exponents) balancing = matrix.Balance();
        balanced = balancing.Matrix.ToArray();
        exponents = balancing.Exponents;

        var parameters = MittagLefflerParameters.Of(alpha, beta);
        List<Complex> poles = [];
        foreach (Complex eigenvalue in Spectrum.Eigenvalues(matrix))
        {
            // A negative zero would put a real eigenvalue on the other side of the cut.
            var z = new Complex(eigenvalue.Real, eigenvalue.Imaginary + 0.0);
            poles.AddRange(parameters.Singularities(z));
        }

        // The exponential has no singularity at the origin, so the contour can follow the spectrum to the left.
        singularities = IsExponential ? [.. poles] : [0, .. poles];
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
        double gap = Math.Max(Parabola.LeastGap(depth), beta + (alpha * pathLength));
        double highestOrder = Size + Math.Abs(beta);
        return Parabola.Around(singularities, gap, depth, highestOrder).PastHump(alpha - beta, depth);
    }

    /// <summary>The entries row by row, each over e^LogScale, and their errors.</summary>
    public (Estimate<T>[] Entries, double LogScale) Scaled<T>(Parabola contour)
        where T : struct, IReal<T>
    {
        var resolvent = new Resolvent<T>(balanced);
        T delta = (T)beta - alpha;
        double logScale = contour.Vertex - (IsExponential ? 0 : (beta - alpha) * Math.Log(contour.Vertex));
        Estimate<T>[] entries = ContourQuadrature.Integrate<T>(contour, Size * Size, Integrand);
        Unbalance(entries);
        return (entries, logScale);

        void Integrand(Complex<T> s, Complex<T>[] values, double[] noise)
        {
            Complex<T> logS = IsExponential ? default : s.Log();
            Complex<T> power = alpha == 1 ? s : (logS * (T)alpha).Exp();
            double powerNoise = power.Size * (1 + (alpha * logS.Size));
            resolvent.Evaluate(power, powerNoise, values, noise);

            // eˢ s^(α−β) over e^logScale, and its relative error.
            Complex<T> factor = (s - (logS * delta) - (T)logScale).Exp();
            double factorNoise = 2 + s.Size + (Math.Abs(beta - alpha) * logS.Size);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] *= factor;
                noise[i] = (noise[i] * factor.Size) + (values[i].Size * factorNoise);
            }
        }
    }

    public MatrixEstimate Evaluate<T>(Parabola contour)
        where T : struct, IReal<T>
    {
        (Estimate<T>[] entries, double logScale) = Scaled<T>(contour);

        // The scale is applied in two halves, since e^logScale alone may be out of range.
        double root = Math.Exp(logScale / 2);
        Matrix<double> value = Matrix<double>.Build.Dense(Size, Size);
        Matrix<double> error = Matrix<double>.Build.Dense(Size, Size);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                Estimate<T> entry = entries[(i * Size) + j];
                value[i, j] = entry.Value.ToDouble() * root * root;
                double rounding = UnscalingRoundings * Rounding.Epsilon * Math.Abs(value[i, j]);
                error[i, j] = (entry.Error * root * root) + rounding;
            }
        }

        return new(value, error);
    }

    /// <summary>E(A) = D E(D⁻¹AD) D⁻¹, in place, where the diagonal of D is 2^exponents.</summary>
    private void Unbalance<T>(Estimate<T>[] entries)
        where T : struct, IReal<T>
    {
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                double factor = Math.ScaleB(1, exponents[i] - exponents[j]);
                Estimate<T> entry = entries[(i * Size) + j];
                entries[(i * Size) + j] = new(entry.Value * factor, entry.Error * factor);
            }
        }
    }
}
