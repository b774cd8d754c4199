using FractionalEpi.Arithmetic;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>The sign of a Metzler matrix's spectral bound, in exact arithmetic and without eigenvalues.</summary>
internal static class PerronRoot
{
    public static Rational[,] Exact(Matrix<double> matrix)
    {
        var exact = new Rational[matrix.RowCount, matrix.ColumnCount];
        foreach ((int i, int j, double value) in matrix.EnumerateIndexed())
        {
            exact[i, j] = Rational.FromBinary(value);
        }

        return exact;
    }

    /// <summary>The spectral bound is the largest of those of the irreducible blocks.</summary>
    public static int Sign(Rational[,] metzler)
    {
        var graph = new CouplingGraph(metzler.GetLength(0), (i, j) => metzler[i, j].Sign != 0);
        return graph.Components().Max(block => SignOfIrreducible(metzler, block));
    }

    /// <summary>
    /// In an irreducible block every proper principal submatrix has a smaller spectral bound (Berman and Plemmons
    /// 1979). So the bound is positive unless all pivots of Gaussian elimination but the last are negative, and then it
    /// has the sign of the last.
    /// </summary>
    private static int SignOfIrreducible(Rational[,] metzler, int[] block)
    {
        Rational[][] rows = [.. block.Select(i => block.Select(j => metzler[i, j]).ToArray())];
        for (int k = 0; k < rows.Length - 1; k++)
        {
            if (rows[k][k].Sign >= 0)
            {
                return 1;
            }

            for (int i = k + 1; i < rows.Length; i++)
            {
                Rational factor = rows[i][k] / rows[k][k];
                for (int j = k + 1; j < rows.Length; j++)
                {
                    rows[i][j] -= factor * rows[k][j];
                }
            }
        }

        return rows[^1][^1].Sign;
    }
}
