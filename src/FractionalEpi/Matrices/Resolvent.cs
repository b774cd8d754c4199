using FractionalEpi.Arithmetic;

namespace FractionalEpi.Matrices;

/// <summary>(zI − A)⁻¹ for many z, with a bound on the rounding error of every entry.</summary>
internal sealed class Resolvent<T>(double[,] matrix)
    where T : struct, IReal<T>
{
    private readonly int size = matrix.GetLength(0);
    private readonly (int Start, double Entry)[][] offDiagonal = Couplings(matrix);
    private readonly double[] residual = new double[matrix.Length];
    private readonly double[] sizes = new double[matrix.Length];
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
        (int n, double[] sizes, double[] residual) = (size, this.sizes, this.residual);
        for (int i = 0; i < inverse.Length; i++)
        {
            sizes[i] = inverse[i].Size;
        }

        double units = Math.ScaleB(1, T.Bits);
        for (int i = 0; i < n; i++)
        {
            Complex<T> diagonal = z - (T)matrix[i, i];
            (int Start, double Entry)[] couplings = offDiagonal[i];
            for (int j = 0; j < n; j++)
            {
                Complex<T> sum = (diagonal * inverse[(i * n) + j]) - (T)(i == j ? 1.0 : 0.0);
                double bound = (diagonal.Size + shiftNoise) * sizes[(i * n) + j];
                foreach ((int start, double entry) in couplings)
                {
                    sum -= inverse[start + j] * (T)entry;
                    bound += sizes[start + j] * Math.Abs(entry);
                }

                residual[(i * n) + j] = bound + (sum.Size * units);
            }
        }

        Array.Clear(noise);
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
            {
                Simd.AddScaled(noise.AsSpan(i * n, n), sizes[(i * n) + k], residual.AsSpan(k * n, n));
            }
        }
    }

    /// <summary>For each row its nonzero entries off the diagonal, each with the start of the row of R that it multiplies.</summary>
    private static (int Start, double Entry)[][] Couplings(double[,] matrix)
    {
        int n = matrix.GetLength(0);
        var rows = new (int, double)[n][];
        List<(int, double)> row = new(n);
        for (int i = 0; i < n; i++, row.Clear())
        {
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
            int pivot = k;
            for (int i = k + 1; i < n; i++)
            {
                pivot = work[(i * n) + k].Size > work[(pivot * n) + k].Size ? i : pivot;
            }

            pivots[k] = pivot;
            Span<Complex<T>> row = work.AsSpan(k * n, n);
            for (int j = 0; j < n && pivot != k; j++)
            {
                (row[j], work[(pivot * n) + j]) = (work[(pivot * n) + j], row[j]);
            }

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

        for (int k = n - 1; k >= 0; k--)
        {
            for (int i = 0; i < n && pivots[k] != k; i++)
            {
                (work[(i * n) + k], work[(i * n) + pivots[k]]) = (work[(i * n) + pivots[k]], work[(i * n) + k]);
            }
        }
    }
}
