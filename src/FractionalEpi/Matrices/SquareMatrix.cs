using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Validation and rearrangement of square matrices.</summary>
internal static class SquareMatrix
{
    /// <summary>log₂ of the largest factor in a balancing whose ratios of factors are well inside doubles.</summary>
    private const int MaxUndoableExponent = 400;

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

        if (matrix.Find(entry => !double.IsFinite(entry)) is { } bad)
        {
            throw new ArgumentException(
                $"The entry in row {bad.Item1 + 1}, column {bad.Item2 + 1} is not finite.",
                name
            );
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
        const int MaxSweeps = 100;
        double[,] a = matrix.ToArray();
        int n = matrix.RowCount;
        int[] exponents = new int[n];
        bool changed = true;
        for (int sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                double column = 0,
                    row = 0;
                for (int j = 0; j < n; j++)
                {
                    column += j == i ? 0 : Math.Abs(a[j, i]);
                    row += j == i ? 0 : Math.Abs(a[i, j]);
                }

                int shift = column == 0 || row == 0 ? 0 : (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2);
                shift = Math.Clamp(exponents[i] + shift, -maxExponent, maxExponent) - exponents[i];
                if (Math.ScaleB(column, shift) + Math.ScaleB(row, -shift) >= 0.95 * (column + row))
                {
                    continue;
                }

                changed = true;
                exponents[i] += shift;
                for (int j = 0; j < n; j++)
                {
                    (a[j, i], a[i, j]) =
                        j == i ? (a[i, i], a[i, i]) : (Math.ScaleB(a[j, i], shift), Math.ScaleB(a[i, j], -shift));
                }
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
}
