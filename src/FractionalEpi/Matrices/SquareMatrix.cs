using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Validation and rearrangement of square matrices.</summary>
internal static class SquareMatrix
{
    /// <summary>log₂ of the largest factor in a balancing whose ratios of factors are well inside doubles.</summary>
    private const int MaxUndoableExponent = 400;

    /// <summary>Bounds the time of balancing, which usually settles in a few sweeps and is valid after any.</summary>
    private const int MaxSweeps = 100;

    /// <summary>
    /// A scaling is made only if it brings the sum of a row's and its column's norm below this share.
    /// </summary>
    private const double RequiredReduction = 0.95;

    public static void Require(Matrix<double> matrix, [CallerArgumentExpression(nameof(matrix))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        if (matrix.RowCount != matrix.ColumnCount || matrix.RowCount == 0)
        {
            throw new ArgumentException(
                $"The matrix must be square and not empty, but it is {matrix.RowCount}×{matrix.ColumnCount}.",
                name
            );
        }

        Tuple<int, int, double>? notFinite = matrix.Find(entry => !double.IsFinite(entry));
        if (notFinite is not null)
        {
            (int row, int column, _) = notFinite;
            throw new ArgumentException($"The entry in row {row + 1}, column {column + 1} is not finite.", name);
        }
    }

    public static Matrix<double> Principal(this Matrix<double> matrix, int[] indices) =>
        Matrix<double>.Build.Dense(indices.Length, indices.Length, (i, j) => matrix[indices[i], indices[j]]);

    /// <summary>
    /// D⁻¹AD with rows and columns of like norm (Parlett and Reinsch 1969), and log₂ of D's diagonal. The powers of two
    /// make the similarity exact.
    /// </summary>
    public static (Matrix<double> Matrix, int[] Exponents) Balance(
        this Matrix<double> matrix,
        int maxExponent = MaxUndoableExponent
    )
    {
        double[,] a = matrix.ToArray();
        int n = matrix.RowCount;
        int[] exponents = new int[n];
        bool changed = true;
        for (int sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                (double row, double column) = OffDiagonalNorms(a, i);
                int wantedExponent = exponents[i] + EqualizingShift(row, column);
                int shift = Math.Clamp(wantedExponent, -maxExponent, maxExponent) - exponents[i];
                double scaledNorms = Math.ScaleB(column, shift) + Math.ScaleB(row, -shift);
                if (scaledNorms >= RequiredReduction * (column + row))
                {
                    continue;
                }

                changed = true;
                exponents[i] += shift;
                ScaleIndex(a, i, shift);
            }
        }

        return (Matrix<double>.Build.DenseOfArray(a), exponents);
    }

    /// <summary>⌊log₂⌋ of the largest entry; 0 for a zero matrix.</summary>
    public static int BinaryExponent(this Matrix<double> matrix)
    {
        double largest = matrix.LargestEntry();
        return largest == 0 ? 0 : Math.ILogB(largest);
    }

    /// <summary>A·2^exponent, also where that power is itself beyond doubles.</summary>
    public static Matrix<double> ScaleB(this Matrix<double> matrix, int exponent) =>
        matrix.Map(entry => Math.ScaleB(entry, exponent));

    public static double LargestEntry(this Matrix<double> matrix) =>
        matrix.Enumerate().Aggregate(0.0, (largest, entry) => Math.Max(largest, Math.Abs(entry)));

    /// <summary>The 1-norms of row i and of column i, without the diagonal entry.</summary>
    private static (double Row, double Column) OffDiagonalNorms(double[,] a, int i)
    {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.GetLength(0); j++)
        {
            if (j != i)
            {
                row += Math.Abs(a[i, j]);
                column += Math.Abs(a[j, i]);
            }
        }

        return (row, column);
    }

    /// <summary>The whole k for which column·2^k is most nearly row/2^k; 0 if either norm is zero.</summary>
    private static int EqualizingShift(double row, double column)
    {
        if (row == 0 || column == 0)
        {
            return 0;
        }

        return (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2);
    }

    /// <summary>Multiplies column i by 2^shift and divides row i by it.</summary>
    private static void ScaleIndex(double[,] a, int i, int shift)
    {
        for (int j = 0; j < a.GetLength(0); j++)
        {
            if (j != i)
            {
                a[j, i] = Math.ScaleB(a[j, i], shift);
                a[i, j] = Math.ScaleB(a[i, j], -shift);
            }
        }
    }
}
