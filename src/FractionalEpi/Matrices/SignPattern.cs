using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Classes of matrices defined by the signs of their entries.</summary>
public static class SignPattern
{
    /// <summary>Whether every entry off the diagonal is nonnegative.</summary>
    public static bool IsMetzler(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        foreach ((int row, int column, double entry) in matrix.EnumerateIndexed())
        {
            if (row != column && entry < 0)
            {
                return false;
            }
        }

        return true;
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
