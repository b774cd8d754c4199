using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// Tries ever dearer ways to compute E_{α,β}(A), keeping for each entry the value with the least error, until all are
/// good enough.
/// </summary>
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

    /// <summary>
    /// Nodes × (n³ + the cost of the scalar factors) that one contour may take in doubles: some seconds.
    /// </summary>
    private const double Budget = 4e8;

    /// <summary>What the scalar factors at one node cost, in the unit in which the inversion costs n³.</summary>
    private const double ScalarCost = 100;

    /// <summary>Nodes in doubles that are allowed however large the matrix is.</summary>
    private const double MinAllowedNodes = 1e4;

    /// <summary>How many times dearer double-double arithmetic is than that of doubles.</summary>
    private const double DoubleDoubleCost = 10;

    /// <summary>
    /// The first precision of BigFloat, about twice that of double-double. Each later one doubles it.
    /// </summary>
    private const int FirstBigFloatBits = 200;

    /// <summary>A singularity right of this overflows the value: the largest double is e^709.8.</summary>
    private const double OverflowingAbscissa = 750;

    /// <summary>
    /// How far each unit of |β| moves that limit, as a residue has the factor s^(1−β) and log s &lt; 10.
    /// </summary>
    private const double AbscissaPerBeta = 10;

    /// <summary>A contour of more nodes than this is dear enough to try the eigenvectors first.</summary>
    private const double CheapNodes = 2000;

    /// <summary>The first path length with a contour of its own; each later one doubles it.</summary>
    private const int FirstLongPath = 6;

    /// <summary>
    /// A contour is tried only if its vertex is this far right of the last; a nearer one gains little.
    /// </summary>
    private const double MinVertexAdvance = 1;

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
        Overflows = integral.Abscissa > OverflowingAbscissa + (AbscissaPerBeta * Math.Abs(beta));
        if (Overflows)
        {
            return this;
        }

        if (integral.Contour(Float64.Bits, pathLength: 0).Nodes > CheapNodes)
        {
            Keep(Diagonalization.Evaluate(alpha, beta, matrix));
        }

        Integrate<Float64>(integral, relativeCost: 1);
        if (IsWithin(Safety))
        {
            return this;
        }

        Integrate<DoubleDouble>(integral, DoubleDoubleCost);
        KeepSubmatrices();
        for (int bits = FirstBigFloatBits; bits <= ContourQuadrature.MaxBits; bits *= 2)
        {
            using BigFloat.PrecisionScope scope = BigFloat.Precision(bits);
            Integrate<BigFloat>(integral, relativeCost: bits);
        }

        return this;
    }

    /// <summary>Whether every entry's error is within this share of what is promised.</summary>
    public bool IsWithin(double share) => !Failing(share).Any();

    private IEnumerable<(int Row, int Column)> Failing(double share)
    {
        double[] values = Best.Value.AsColumnMajorArray();
        double[] errors = Best.Error.AsColumnMajorArray();
        double largest = values.Max(value => double.IsFinite(value) ? Math.Abs(value) : 0);
        for (int k = 0; k < values.Length; k++)
        {
            double allowedByNorm = MatrixMittagLeffler.NormAccuracy * largest;
            double allowedByEntry = entrywise ? MatrixMittagLeffler.EntryAccuracy * Math.Abs(values[k]) : largest;
            double allowed = Math.Min(allowedByNorm, allowedByEntry);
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
                    Keep(i, j, value: 0, error: 0);
                }
            }

            if (graph.Between(i, i).Length == 1)
            {
                (Complex value, double error) = MittagLeffler.Estimate(alpha, beta, matrix[i, i]);
                Keep(i, i, value.Real, error);
            }
        }
    }

    /// <summary>Tries contours that suit ever longer paths of couplings, as far as the budget allows.</summary>
    private void Integrate<T>(MatrixContourIntegral integral, double relativeCost)
        where T : struct, IReal<T>
    {
        double lastVertex = double.NegativeInfinity;
        for (int pathLength = 0; pathLength < 2 * n; pathLength = Math.Max(FirstLongPath, 2 * pathLength))
        {
            if (IsWithin(Safety) || Overflows)
            {
                return;
            }

            Parabola contour = integral.Contour(T.Bits, pathLength);
            bool isNew = contour.Vertex > lastVertex + MinVertexAdvance;
            if (isNew && IsAffordable(contour, relativeCost))
            {
                lastVertex = contour.Vertex;
                Keep(integral.Evaluate<T>(contour));
            }
        }
    }

    private bool IsAffordable(Parabola contour, double relativeCost)
    {
        double inversionCost = Math.Pow(n, 3);
        double cost = contour.Nodes * relativeCost * (inversionCost + ScalarCost);
        return cost < Math.Max(Budget, MinAllowedNodes * inversionCost);
    }

    /// <summary>An entry dwarfed by a block that it does not depend on is computed again without that block.</summary>
    private void KeepSubmatrices()
    {
        if (Overflows)
        {
            return;
        }

        foreach ((int i, int j) in Failing(Safety).ToList())
        {
            int[] part = graph.Between(i, j);
            if (part.Length < n)
            {
                MatrixEstimate estimate = OfSubmatrix(part);
                int row = Array.IndexOf(part, i);
                int column = Array.IndexOf(part, j);
                Keep(i, j, estimate.Value[row, column], estimate.Error[row, column]);
            }
        }
    }

    /// <summary>The function of a principal submatrix, computed once for all levels of the recursion.</summary>
    private MatrixEstimate OfSubmatrix(int[] part)
    {
        int[] originalIndices = origin is null ? part : [.. part.Select(k => origin[k])];
        string key = string.Join(',', originalIndices);
        if (parts.TryGetValue(key, out MatrixEstimate? known))
        {
            return known;
        }

        var refinement = new MatrixRefinement(alpha, beta, matrix.Principal(part), entrywise, parts, originalIndices);
        MatrixEstimate estimate = refinement.Run().Best;
        parts[key] = estimate;
        return estimate;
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
            Best.Value[i, j] = value;
            Best.Error[i, j] = error;
        }
    }
}
