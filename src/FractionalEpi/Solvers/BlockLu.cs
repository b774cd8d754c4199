using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers;

/// <summary>
/// LU factors in place, pivoting only inside diagonal blocks. With one block per state, the result does not depend on
/// the states' units, and a state that is exactly zero is never seeded with another's rounding error.
/// </summary>
internal sealed class BlockLu(int size, int block)
{
    private readonly int[] pivots = new int[size];

    /// <summary>The matrix row by row; <see cref="Factor"/> overwrites it.</summary>
    public double[] Entries { get; } = new double[size * size];

    /// <summary>False if a pivot is zero or not finite.</summary>
    public bool Factor()
    {
        for (int k = 0; k < size; k++)
        {
            pivots[k] = PivotRow(k);
            if (pivots[k] != k)
            {
                SwapRows(k, pivots[k]);
            }

            double inversePivot = 1 / Entries[(k * size) + k];
            if (!double.IsFinite(inversePivot) || inversePivot == 0)
            {
                return false;
            }

            EliminateBelow(k, inversePivot);
        }

        return true;
    }

    /// <summary>Replaces the right-hand side by the solution, by forward and then back substitution.</summary>
    public void Solve(Span<double> x)
    {
        for (int k = 0; k < size; k++)
        {
            (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
        }

        for (int i = 1; i < size; i++)
        {
            x[i] -= Simd.Dot(Entries.AsSpan(i * size, i), x);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            int diagonal = (i * size) + i;
            double solvedPart = Simd.Dot(Entries.AsSpan(diagonal + 1, size - i - 1), x[(i + 1)..]);
            x[i] = (x[i] - solvedPart) / Entries[diagonal];
        }
    }

    /// <summary>The row with the largest entry in column k, from row k to the end of its block.</summary>
    private int PivotRow(int k)
    {
        double[] a = Entries;
        int blockEnd = ((k / block) + 1) * block;
        int pivot = k;
        for (int i = k + 1; i < blockEnd; i++)
        {
            if (Math.Abs(a[(i * size) + k]) > Math.Abs(a[(pivot * size) + k]))
            {
                pivot = i;
            }
        }

        return pivot;
    }

    private void SwapRows(int first, int second)
    {
        Span<double> firstRow = Entries.AsSpan(first * size, size);
        Span<double> secondRow = Entries.AsSpan(second * size, size);
        for (int j = 0; j < firstRow.Length; j++)
        {
            (firstRow[j], secondRow[j]) = (secondRow[j], firstRow[j]);
        }
    }

    /// <summary>Clears column k below the diagonal, and stores the multipliers in its place.</summary>
    private void EliminateBelow(int k, double inversePivot)
    {
        double[] a = Entries;
        ReadOnlySpan<double> pivotRow = a.AsSpan((k * size) + k + 1, size - k - 1);
        for (int i = k + 1; i < size; i++)
        {
            int entry = (i * size) + k;
            if (a[entry] != 0)
            {
                a[entry] *= inversePivot;
                Simd.AddScaled(a.AsSpan(entry + 1, pivotRow.Length), -a[entry], pivotRow);
            }
        }
    }
}
