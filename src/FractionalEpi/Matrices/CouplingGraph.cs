using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// Which indices of a matrix lead to which through nonzero entries. Entry (i, j) of f(A) depends only on the paths from
/// i to j.
/// </summary>
internal sealed class CouplingGraph
{
    private readonly bool[,] reaches;
    private readonly int size;

    public CouplingGraph(Matrix<double> matrix)
        : this(matrix.RowCount, (i, j) => matrix[i, j] != 0) { }

    public CouplingGraph(int size, Func<int, int, bool> coupled)
    {
        this.size = size;
        reaches = new bool[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                reaches[i, j] = i == j || coupled(i, j);
            }
        }

        CloseTransitively();
    }

    public bool Reaches(int from, int to) => reaches[from, to];

    /// <summary>The indices on some path from one to the other, in order.</summary>
    public int[] Between(int from, int to) =>
        [.. Enumerable.Range(0, size).Where(k => reaches[from, k] && reaches[k, to])];

    /// <summary>The irreducible diagonal blocks, in the order of their first indices.</summary>
    public IEnumerable<int[]> Components()
    {
        for (int i = 0; i < size; i++)
        {
            int[] block = Between(i, i);
            if (block[0] == i)
            {
                yield return block;
            }
        }
    }

    /// <summary>Whatever reaches k also reaches all that k does (Warshall 1962).</summary>
    private void CloseTransitively()
    {
        for (int k = 0; k < size; k++)
        {
            for (int i = 0; i < size; i++)
            {
                if (!reaches[i, k])
                {
                    continue;
                }

                for (int j = 0; j < size; j++)
                {
                    reaches[i, j] |= reaches[k, j];
                }
            }
        }
    }
}
