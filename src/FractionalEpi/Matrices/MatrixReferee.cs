using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>E_{α,β}(A) in high precision.</summary>
internal static class MatrixReferee
{
    /// <summary>A floor on the norm from which the terms are counted, which keeps its logarithm finite.</summary>
    private const double MinNorm = 1e-3;

    /// <summary>
    /// Terms are counted to this many more bits than asked for, as an entry can be far below the norm.
    /// </summary>
    private const int TruncationGuardBits = 40;

    /// <summary>Extra working bits that absorb the rounding of the matrix products.</summary>
    private const int RoundingGuardBits = 60;

    /// <summary>What one value of 1/Γ costs, in multiplications.</summary>
    private const int GammaCost = 150;

    /// <summary>In the cost model, each so many bits of growth lengthen the numbers by their usual length.</summary>
    private const double GrowthPerLength = 200;

    /// <summary>Bounds the time: each node of a contour is a matrix inversion in high precision.</summary>
    private const double MaxNodes = 2000;

    /// <summary>
    /// The defining series, each entry to about <paramref name="bits"/> bits; null if that takes more than
    /// <paramref name="budget"/> multiplications. With <paramref name="asDecimals"/>, each double stands for the
    /// decimal that it prints as.
    /// </summary>
    public static Interval<BigFloat>[,]? Series(
        double alpha,
        double beta,
        Matrix<double> matrix,
        int bits,
        double budget,
        bool asDecimals
    )
    {
        var parameters = MittagLefflerParameters.Of(alpha, beta);
        double norm = Math.Max(matrix.Balance().Matrix.InfinityNorm(), MinNorm);
        (int terms, double growthLog2) = MittagLefflerReferee.SeriesCost(parameters, norm, bits + TruncationGuardBits);
        if (Multiplications(matrix.RowCount, terms, growthLog2) > budget)
        {
            return null;
        }

        // An entry can be as small as the largest term is large, hence twice the growth.
        using BigFloat.PrecisionScope scope = BigFloat.Precision(bits + RoundingGuardBits + (2 * (int)growthLog2));
        return new MatrixPowerSeries(alpha, beta, matrix, asDecimals).Sum(bits, minTerms: terms);
    }

    /// <summary>
    /// The contour integral at the working precision, for matrices too stiff for the series. It takes the doubles as
    /// they are.
    /// </summary>
    public static Interval<BigFloat>[,]? Contour(double alpha, double beta, Matrix<double> matrix)
    {
        var integral = new MatrixContourIntegral(alpha, beta, matrix);
        Parabola contour = integral.Contour(BigFloat.Bits, pathLength: 0);
        if (!(contour.Nodes < MaxNodes))
        {
            return null;
        }

        int n = matrix.RowCount;
        (Estimate<BigFloat>[] entries, double logScale) = integral.Scaled<BigFloat>(contour);
        Interval<BigFloat> scale = ((Interval<BigFloat>)logScale).Exp();
        var graph = new CouplingGraph(matrix);
        var result = new Interval<BigFloat>[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                (BigFloat value, double error) = entries[(i * n) + j];
                result[i, j] = graph.Reaches(i, j) ? Interval<BigFloat>.Around(value, error) * scale : 0;
            }
        }

        return result;
    }

    /// <summary>The cost of the series, in multiplications at the usual precision.</summary>
    private static double Multiplications(int n, int terms, double growthLog2)
    {
        double allTerms = terms + (double)n;
        int perTerm = (n * n * n) + GammaCost;
        double relativeLength = 1 + (growthLog2 / GrowthPerLength);
        return allTerms * perTerm * Math.Pow(relativeLength, 2);
    }
}
