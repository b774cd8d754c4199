using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>E_{α,β}(A) in high precision.</summary>
internal static class MatrixReferee
{
    /// <summary>
    /// The defining series, each entry to about <paramref name="bits"/> bits; null if that takes more than
    /// <paramref name="budget"/> multiplications. With <paramref name="asDecimals"/>, each double stands for the decimal that it prints as.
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
        int n = matrix.RowCount;
        (int terms, double growth) = MittagLefflerReferee.SeriesCost(
            MittagLefflerParameters.Of(alpha, beta),
            Math.Max(matrix.Balance().Matrix.InfinityNorm(), 1e-3),
            bits + 40
        );
        if ((terms + (double)n) * ((n * n * n) + 150) * Math.Pow(1 + (growth / 200), 2) > budget)
        {
            return null;
        }

        // An entry can be as small as the largest term is large, hence twice the growth.
        using BigFloat.PrecisionScope scope = BigFloat.Precision(bits + 60 + (2 * (int)growth));
        BigFloat Exact(double value) => asDecimals ? Rational.FromDecimal(value).ToBigFloat() : value;
        (int Column, BigFloat Value)[][] rows =
        [
            .. matrix
                .ToRowArrays()
                .Select(row => row.Index().Where(e => e.Item != 0).Select(e => (e.Index, Exact(e.Item))).ToArray()),
        ];
        BigFloat[] power = [.. Enumerable.Range(0, n * n).Select(k => (BigFloat)(k / n == k % n ? 1 : 0))],
            sum = new BigFloat[n * n];
        double[] peak = [.. sum.Select(_ => double.NegativeInfinity)],
            recent = [.. peak];
        (BigFloat a, BigFloat b) = (Exact(alpha), Exact(beta));
        for (int k = 0, quiet = 0; quiet <= n; k++)
        {
            BigFloat coefficient = BigGamma.Reciprocal(b + (a * k));
            bool negligible = k >= terms;
            for (int i = 0; i < n * n; i++)
            {
                BigFloat term = power[i] * coefficient;
                sum[i] += term;
                (peak[i], recent[i]) = (
                    Math.Max(peak[i], term.Log2),
                    quiet == 0 ? term.Log2 : Math.Max(recent[i], term.Log2)
                );
                negligible &= term.IsZero || term.Log2 < Math.Max(sum[i].Log2 - bits - 8, peak[i] - BigFloat.Bits);
            }

            // A cycle feeds an entry only every n-th term, so n quiet terms in a row are needed.
            quiet = negligible ? quiet + 1 : 0;
            power =
            [
                .. Enumerable
                    .Range(0, n * n)
                    .Select(i =>
                        rows[i / n]
                            .Aggregate((BigFloat)0, (total, entry) =>
                                total + (entry.Value * power[(entry.Column * n) + (i % n)])
                            )
                    ),
            ];
        }

        var result = new Interval<BigFloat>[n, n];
        for (int i = 0; i < n * n; i++)
        {
            result[i / n, i % n] = new RefereeValue(
                sum[i],
                Math.Max(recent[i] + 8, peak[i] - BigFloat.Bits + 30)
            ).Enclose(sum[i]);
        }

        return result;
    }

    /// <summary>The contour integral at the working precision, for matrices too stiff for the series. It takes the doubles as they are.</summary>
    public static Interval<BigFloat>[,]? Contour(double alpha, double beta, Matrix<double> matrix)
    {
        var integral = new MatrixContourIntegral(alpha, beta, matrix);
        Parabola contour = integral.Contour(BigFloat.Bits, 0);
        if (!(contour.Nodes < 2000))
        {
            return null;
        }

        int n = matrix.RowCount;
        (Estimate<BigFloat>[] entries, double logScale) = integral.Scaled<BigFloat>(contour);
        var graph = new CouplingGraph(matrix);
        var result = new Interval<BigFloat>[n, n];
        foreach ((int k, (BigFloat value, double error)) in entries.Index())
        {
            result[k / n, k % n] = !graph.Reaches(k / n, k % n)
                ? 0
                : Interval<BigFloat>.Around(value, error) * ((Interval<BigFloat>)logScale).Exp();
        }

        return result;
    }
}
