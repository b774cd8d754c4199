using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Eigenvalues of real matrices, computed on balanced irreducible blocks so that the units of the states do not matter.</summary>
public static class Spectrum
{
    /// <summary>The eigenvalues, by falling real part. Those of a triangular matrix are exact.</summary>
    public static IReadOnlyList<Complex> Eigenvalues(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        return [.. new CouplingGraph(matrix).Components()
            .SelectMany(block => OfIrreducible(matrix.Principal(block)))
            .OrderByDescending(value => value.Real)
            .ThenByDescending(value => value.Imaginary)];
    }

    /// <summary>m(A), the largest real part of an eigenvalue.</summary>
    public static double Bound(Matrix<double> matrix) => Eigenvalues(matrix)[0].Real;

    /// <summary>ρ(A), the largest modulus of an eigenvalue.</summary>
    public static double Radius(Matrix<double> matrix) => Eigenvalues(matrix).Max(value => value.Magnitude);

    private static IEnumerable<Complex> OfIrreducible(Matrix<double> block)
    {
        if (block.RowCount == 1)
        {
            return [block[0, 0]];
        }

        Matrix<double> balanced = block.Balance().Matrix;
        double scale = Math.ScaleB(1, Math.ILogB(balanced.LargestEntry()));
        return (balanced / scale).Evd(Symmetricity.Asymmetric).EigenValues.Select(value => value * scale);
    }
}
