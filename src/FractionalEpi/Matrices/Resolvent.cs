using FractionalEpi.Arithmetic;

namespace FractionalEpi.Matrices;

/// <summary>(zI − A)⁻¹ for many z, with a bound on the rounding error of every entry.</summary>
internal sealed class Resolvent<T>(double[,] matrix)
    where T : struct, IReal<T>
{
    private readonly int size = matrix.GetLength(0);
    private readonly (int Start, double Entry)[][] offDiagonal = Couplings(matrix);

    /// <summary>A bound on each entry of |MR − I|, row by row, in units of 2^−Bits.</summary>
    private readonly double[] residual = new double[matrix.Length];

    /// <summary>|R|, row by row.</summary>
    private readonly double[] sizes = new double[matrix.Length];

    /// <summary>The row that was exchanged with row k at step k of the elimination.</summary>
    private readonly int[] pivots = new int[matrix.GetLength(0)];

    /// <summary>
    /// Fills <paramref name="inverse"/> row by row. With M = zI − A the error of a computed R is M⁻¹(MR − I), which is
    /// bounded through the residual itself, since pivoting can hurt small entries in ways that |M| does not show.
    /// </summary>
    /// <param name="z">The shift.</param>
    /// <param name="shiftNoise">The absolute error of z, in units of 2^−Bits.</param>
    /// <param name="inverse">Receives R.</param>
    /// <param name="noise">Receives the error of each entry, in units of 2^−Bits.</param>
    public void Evaluate(Complex<T> z, double shiftNoise, Complex<T>[] inverse, double[] noise)
    {
        Invert(z, inverse);
        for (int i = 0; i < inverse.Length; i++)
        {
            sizes[i] = inverse[i].Size;
        }

        BoundResidual(z, shiftNoise, inverse);

        // noise = |R|·|MR − I|, with R standing in for M⁻¹.
        int n = size;
        Array.Clear(noise);
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
            {
                Simd.AddScaled(noise.AsSpan(i * n, n), sizes[(i * n) + k], residual.AsSpan(k * n, n));
            }
        }
    }

    /// <summary>
    /// For each row its nonzero entries off the diagonal, each with the start of the row of R that it multiplies.
    /// </summary>
    private static (int Start, double Entry)[][] Couplings(double[,] matrix)
    {
        int n = matrix.GetLength(0);
        var rows = new (int, double)[n][];
        List<(int, double)> row = new(n);
        for (int i = 0; i < n; i++)
        {
            row.Clear();
            for (int k = 0; k < n; k++)
            {
                if (k != i && matrix[i, k] != 0)
                {
                    row.Add((k * n, matrix[i, k]));
                }
            }

            rows[i] = [.. row];
        }

        return rows;
    }

    /// <summary>The computed MR − I, plus the rounding of computing it and the effect of the error of z.</summary>
    private void BoundResidual(Complex<T> z, double shiftNoise, Complex<T>[] inverse)
    {
        // Locals spare the inner loop the loading of fields.
        int n = size;
        double[] sizes = this.sizes;
        double[] residual = this.residual;
        double units = Math.ScaleB(1, T.Bits);
        for (int i = 0; i < n; i++)
        {
            Complex<T> diagonal = z - (T)matrix[i, i];
            (int Start, double Entry)[] couplings = offDiagonal[i];
            for (int j = 0; j < n; j++)
            {
                Complex<T> sum = (diagonal * inverse[(i * n) + j]) - (T)(i == j ? 1.0 : 0.0);
                double rounding = (diagonal.Size + shiftNoise) * sizes[(i * n) + j];
                foreach ((int start, double entry) in couplings)
                {
                    sum -= inverse[start + j] * (T)entry;
                    rounding += sizes[start + j] * Math.Abs(entry);
                }

                residual[(i * n) + j] = rounding + (sum.Size * units);
            }
        }
    }

    /// <summary>Gauss-Jordan elimination in place, with partial pivoting.</summary>
    private void Invert(Complex<T> z, Complex<T>[] work)
    {
        int n = size;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                work[(i * n) + j] = (i == j ? z : default) - (T)matrix[i, j];
            }
        }

        for (int k = 0; k < n; k++)
        {
            pivots[k] = FindPivot(work, k);
            if (pivots[k] != k)
            {
                SwapRows(work, k, pivots[k]);
            }

            Eliminate(work, k);
        }

        // Exchanging rows of a matrix exchanges the columns of its inverse.
        for (int k = n - 1; k >= 0; k--)
        {
            if (pivots[k] != k)
            {
                SwapColumns(work, k, pivots[k]);
            }
        }
    }

    /// <summary>The row, from k on, with the largest entry in column k.</summary>
    private int FindPivot(Complex<T>[] work, int k)
    {
        int n = size;
        int pivot = k;
        for (int i = k + 1; i < n; i++)
        {
            if (work[(i * n) + k].Size > work[(pivot * n) + k].Size)
            {
                pivot = i;
            }
        }

        return pivot;
    }

    /// <summary>Clears column k with row k, and stores a column of the inverse in its place.</summary>
    private void Eliminate(Complex<T>[] work, int k)
    {
        int n = size;
        Span<Complex<T>> row = work.AsSpan(k * n, n);
        Complex<T> reciprocal = row[k].Reciprocal();
        row[k] = (T)1.0;
        for (int j = 0; j < n; j++)
        {
            row[j] *= reciprocal;
        }

        for (int i = 0; i < n; i++)
        {
            Span<Complex<T>> other = work.AsSpan(i * n, n);
            Complex<T> factor = other[k];
            if (i != k && factor.Size != 0)
            {
                other[k] = default;
                Simd.SubtractScaled(other, factor, row);
            }
        }
    }

    private void SwapRows(Complex<T>[] work, int first, int second)
    {
        for (int j = 0; j < size; j++)
        {
            Swap(ref work[(first * size) + j], ref work[(second * size) + j]);
        }
    }

    private void SwapColumns(Complex<T>[] work, int first, int second)
    {
        for (int i = 0; i < size; i++)
        {
            Swap(ref work[(i * size) + first], ref work[(i * size) + second]);
        }
    }

    private static void Swap(ref Complex<T> a, ref Complex<T> b) => (a, b) = (b, a);
}
