using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>Tries ever dearer ways to compute E_{α,β}(A), keeping for each entry the value with the least error, until all are good enough.</summary>
/// <param name="alpha">α.</param>
/// <param name="beta">β.</param>
/// <param name="matrix">A.</param>
/// <param name="entrywise">Whether each entry must be accurate relative to itself.</param>
/// <param name="parts">Results for principal submatrices of the original matrix, by their indices in it.</param>
/// <param name="origin">The indices of this matrix in the original one.</param>
internal sealed class MatrixRefinement(
    double alpha,
    double beta,
    Matrix<double> matrix,
    bool entrywise,
    Dictionary<string, MatrixEstimate> parts,
    int[]? origin = null
)
{
    /// <summary>The error estimates must meet the promise with a factor of four to spare.</summary>
    private const double Safety = 0.25;

    /// <summary>Nodes × (n³ + the cost of the scalar factors) that one contour may take in doubles: some seconds.</summary>
    private const double Budget = 4e8;

    private readonly int n = matrix.RowCount;
    private readonly CouplingGraph graph = new(matrix);

    public MatrixEstimate Best { get; } =
        new(
            Matrix<double>.Build.Dense(matrix.RowCount, matrix.RowCount, double.NaN),
            Matrix<double>.Build.Dense(matrix.RowCount, matrix.RowCount, double.PositiveInfinity)
        );

    public bool Overflows { get; private set; }

    public MatrixRefinement Run()
    {
        KeepKnownEntries();
        if (IsWithin(Safety) || Overflows)
        {
            return this;
        }

        var integral = new MatrixContourIntegral(alpha, beta, matrix);
        Overflows = integral.Abscissa > 750 + (10 * Math.Abs(beta));
        if (Overflows)
        {
            return this;
        }

        if (integral.Contour(Float64.Bits, 0).Nodes > 2000)
        {
            Keep(Diagonalization.Evaluate(alpha, beta, matrix));
        }

        Integrate<Float64>(integral, 1);
        if (IsWithin(Safety))
        {
            return this;
        }

        Integrate<DoubleDouble>(integral, 10);
        KeepSubmatrices();
        for (int bits = 200; bits <= ContourQuadrature.MaxBits; bits *= 2)
        {
            using BigFloat.PrecisionScope scope = BigFloat.Precision(bits);
            Integrate<BigFloat>(integral, bits);
        }

        return this;
    }

    public bool IsWithin(double share) => !Failing(share).Any();

    private IEnumerable<(int Row, int Column)> Failing(double share)
    {
        double[] values = Best.Value.AsColumnMajorArray(),
            errors = Best.Error.AsColumnMajorArray();
        double largest = values.Max(value => double.IsFinite(value) ? Math.Abs(value) : 0);
        for (int k = 0; k < values.Length; k++)
        {
            double allowed = Math.Min(
                MatrixMittagLeffler.NormAccuracy * largest,
                entrywise ? MatrixMittagLeffler.EntryAccuracy * Math.Abs(values[k]) : largest
            );
            if (!(errors[k] <= Math.Max(share * allowed, Rounding.Underflow)))
            {
                yield return (k % n, k / n);
            }
        }
    }

    /// <summary>An entry with no path is zero, and a diagonal one on no cycle is the scalar function.</summary>
    private void KeepKnownEntries()
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                if (!graph.Reaches(i, j))
                {
                    Keep(i, j, 0, 0);
                }
            }

            if (graph.Between(i, i).Length == 1)
            {
                (Complex value, double error) = MittagLeffler.Estimate(alpha, beta, matrix[i, i]);
                Keep(i, i, value.Real, error);
            }
        }
    }

    private void Integrate<T>(MatrixContourIntegral integral, double cost)
        where T : struct, IReal<T>
    {
        double lastVertex = double.NegativeInfinity;
        for (int length = 0; length < 2 * n && !IsWithin(Safety) && !Overflows; length = Math.Max(6, 2 * length))
        {
            Parabola contour = integral.Contour(T.Bits, length);
            if (
                contour.Vertex > lastVertex + 1
                && contour.Nodes * cost * (Math.Pow(n, 3) + 100) < Math.Max(Budget, 1e4 * Math.Pow(n, 3))
            )
            {
                lastVertex = contour.Vertex;
                Keep(integral.Evaluate<T>(contour));
            }
        }
    }

    /// <summary>An entry dwarfed by a block that it does not depend on is computed again without that block.</summary>
    private void KeepSubmatrices()
    {
        foreach ((int i, int j) in Overflows ? [] : Failing(Safety).ToList())
        {
            int[] part = graph.Between(i, j),
                indices = [.. part.Select(k => origin?[k] ?? k)];
            if (part.Length < n)
            {
                string key = string.Join(',', indices);
                if (!parts.TryGetValue(key, out MatrixEstimate? estimate))
                {
                    parts[key] = estimate = new MatrixRefinement(
                        alpha,
                        beta,
                        matrix.Principal(part),
                        entrywise,
                        parts,
                        indices
                    )
                        .Run()
                        .Best;
                }

                int row = Array.IndexOf(part, i),
                    column = Array.IndexOf(part, j);
                Keep(i, j, estimate.Value[row, column], estimate.Error[row, column]);
            }
        }
    }

    private void Keep(MatrixEstimate estimate)
    {
        foreach ((int i, int j, double value) in estimate.Value.EnumerateIndexed())
        {
            Keep(i, j, value, estimate.Error[i, j]);
        }
    }

    private void Keep(int i, int j, double value, double error)
    {
        Overflows |= double.IsInfinity(value);
        if (error < Best.Error[i, j] && !double.IsNaN(value))
        {
            (Best.Value[i, j], Best.Error[i, j]) = (value, error);
        }
    }
}
