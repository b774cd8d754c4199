using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// E(A) = V E(Λ) V⁻¹. It serves fast oscillations, whose poles lie too far apart for one contour, and is only as good
/// as the eigenvectors are independent.
/// </summary>
internal static class Diagonalization
{
    public static MatrixEstimate Evaluate(double alpha, double beta, Matrix<double> matrix)
    {
        (Matrix<double> balanced, int[] exponents) = matrix.Balance();
        Matrix<Complex> a = balanced.ToComplex();
        var decomposition = ComplexSchur.Of(balanced);
        Matrix<Complex> vectors = decomposition.Eigenvectors(),
            inverse = vectors.Inverse();
        Complex[] values = decomposition.Eigenvalues;
        Complex[] images = [.. values.Select(z => MittagLeffler.Evaluate(alpha, beta, z))];

        // V⁻¹AV = Λ + P changes entry (k, l) of E(Λ) by Pₖₗ times the divided difference E[λₖ, λₗ].
        Matrix<double> left = vectors.Map(Complex.Abs),
            right = inverse.Map(Complex.Abs);
        Matrix<Complex> diagonal = Matrix<Complex>.Build.DenseOfDiagonalArray(values);
        Matrix<double> perturbation =
            ((inverse * a * vectors) - diagonal).Map(Complex.Abs)
            + (right * balanced.PointwiseAbs() * left * Rounding.Epsilon);
        Matrix<double> change = perturbation.MapIndexed(
            (k, l, size) =>
                values[k] == values[l]
                    ? (size * MittagLeffler.Derivative(alpha, beta, values[k], 1).Magnitude)
                        + (MittagLeffler.RelativeAccuracy * images[k].Magnitude)
                    : size * ((images[k] - images[l]) / (values[k] - values[l])).Magnitude,
            Zeros.Include
        );

        Matrix<double> Unbalance(Matrix<double> m) =>
            m.MapIndexed((i, j, entry) => Math.ScaleB(entry, exponents[i] - exponents[j]));
        return new(
            Unbalance((vectors * Matrix<Complex>.Build.DenseOfDiagonalArray(images) * inverse).Real()),
            Unbalance(left * change * right * 2)
        );
    }
}
