using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// E(A) = V E(Λ) V⁻¹. It serves fast oscillations, whose poles lie too far apart for one contour, and is only as good
/// as the eigenvectors are independent (Higham, Functions of Matrices, 2008).
/// </summary>
internal static class Diagonalization
{
    /// <summary>The error is estimated to first order only, and is multiplied by this for the rest.</summary>
    private const double ErrorAllowance = 2;

    public static MatrixEstimate Evaluate(double alpha, double beta, Matrix<double> matrix)
    {
        (Matrix<double> balanced, int[] exponents) = matrix.Balance();
        var decomposition = ComplexSchur.Of(balanced);
        Matrix<Complex> vectors = decomposition.Eigenvectors();
        Matrix<Complex> inverse = vectors.Inverse();
        Complex[] eigenvalues = decomposition.Eigenvalues;
        Complex[] images = [.. eigenvalues.Select(z => MittagLeffler.Evaluate(alpha, beta, z))];
        Matrix<double> value = (vectors * Diagonal(images) * inverse).Real();

        // V⁻¹AV = Λ + P, where |P| is at most the computed residual plus its rounding.
        Matrix<double> vectorSizes = vectors.Map(Complex.Abs);
        Matrix<double> inverseSizes = inverse.Map(Complex.Abs);
        Matrix<Complex> residual = (inverse * balanced.ToComplex() * vectors) - Diagonal(eigenvalues);
        Matrix<double> rounding = inverseSizes * balanced.PointwiseAbs() * vectorSizes * Rounding.Epsilon;
        Matrix<double> perturbation = residual.Map(Complex.Abs) + rounding;
        Matrix<double> change = perturbation.MapIndexed(ChangeOfEntry, Zeros.Include);
        Matrix<double> error = vectorSizes * change * inverseSizes * ErrorAllowance;
        return new(Unbalance(value, exponents), Unbalance(error, exponents));

        // P changes entry (k, l) of E(Λ) by Pₖₗ times the divided difference E[λₖ, λₗ].
        double ChangeOfEntry(int k, int l, double size)
        {
            if (eigenvalues[k] != eigenvalues[l])
            {
                Complex dividedDifference = (images[k] - images[l]) / (eigenvalues[k] - eigenvalues[l]);
                return size * dividedDifference.Magnitude;
            }

            Complex derivative = MittagLeffler.Derivative(alpha, beta, eigenvalues[k], order: 1);
            double scalarError = MittagLeffler.RelativeAccuracy * images[k].Magnitude;
            return (size * derivative.Magnitude) + scalarError;
        }
    }

    private static Matrix<Complex> Diagonal(Complex[] entries) => Matrix<Complex>.Build.DenseOfDiagonalArray(entries);

    /// <summary>D M D⁻¹, where the diagonal of D is 2^exponents.</summary>
    private static Matrix<double> Unbalance(Matrix<double> matrix, int[] exponents) =>
        matrix.MapIndexed((i, j, entry) => Math.ScaleB(entry, exponents[i] - exponents[j]));
}
