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
        double[] a = Entries;
        for (int k = 0; k < size; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < ((k / block) + 1) * block; i++)
            {
                pivot = Math.Abs(a[(i * size) + k]) > Math.Abs(a[(pivot * size) + k]) ? i : pivot;
            }

            pivots[k] = pivot;
            for (int j = 0; j < size && pivot != k; j++)
            {
                (a[(k * size) + j], a[(pivot * size) + j]) = (a[(pivot * size) + j], a[(k * size) + j]);
            }

            double inverse = 1 / a[(k * size) + k];
            if (!double.IsFinite(inverse) || inverse == 0)
            {
                return false;
            }

            ReadOnlySpan<double> row = a.AsSpan((k * size) + k + 1, size - k - 1);
            for (int i = k + 1; i < size; i++)
            {
                if (a[(i * size) + k] != 0)
                {
                    Simd.AddScaled(a.AsSpan((i * size) + k + 1, row.Length), -(a[(i * size) + k] *= inverse), row);
                }
            }
        }

        return true;
    }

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
            x[i] =
                (x[i] - Simd.Dot(Entries.AsSpan((i * size) + i + 1, size - i - 1), x[(i + 1)..]))
                / Entries[(i * size) + i];
        }
    }
}
