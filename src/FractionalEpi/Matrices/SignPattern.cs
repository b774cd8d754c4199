using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Classes of matrices defined by the signs of their entries.</summary>
public static class SignPattern
{
    /// <summary>Whether every entry off the diagonal is nonnegative.</summary>
    public static bool IsMetzler(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        return matrix.EnumerateIndexed().All(entry => entry.Item1 == entry.Item2 || entry.Item3 >= 0);
    }

    /// <summary>
    /// Whether no entry off the diagonal is positive and no eigenvalue has a negative real part. Singular M-matrices
    /// count. The answer is exact for the doubles given.
    /// </summary>
    public static bool IsMMatrix(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        return IsMetzler(-matrix) && PerronRoot.Sign(PerronRoot.Exact(-matrix)) <= 0;
    }
}
