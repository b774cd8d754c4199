using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// E_{α,β}(A) = Σ Aᵏ/Γ(αk + β) at the working precision, which must cover the cancellation. It converges for every A.
/// </summary>
internal sealed class MatrixPowerSeries
{
    /// <summary>All the terms left out are taken to be at most this many bits above the largest of the last.</summary>
    private const int TailBits = 8;

    /// <summary>The last bits of an entry's largest term that rounding may have spoilt in the sum.</summary>
    private const int RoundingLossBits = 30;

    private readonly int n;
    private readonly BigFloat alpha;
    private readonly BigFloat beta;

    /// <summary>The nonzero entries of each row of A.</summary>
    private readonly (int Column, BigFloat Value)[][] rows;

    /// <summary>With <paramref name="asDecimals"/>, each double stands for the decimal that it prints as.</summary>
    public MatrixPowerSeries(double alpha, double beta, Matrix<double> matrix, bool asDecimals)
    {
        n = matrix.RowCount;
        rows = [.. matrix.ToRowArrays().Select(row => NonzeroEntries(row, asDecimals))];
        this.alpha = Read(alpha, asDecimals);
        this.beta = Read(beta, asDecimals);
    }

    /// <summary>Each entry to about so many bits. No term before <paramref name="minTerms"/> is negligible.</summary>
    public Interval<BigFloat>[,] Sum(int bits, int minTerms)
    {
        EntrySum[] sums = [.. Enumerable.Range(0, n * n).Select(_ => new EntrySum())];
        BigFloat[] power = Identity();

        // A cycle feeds an entry only every n-th term, so more than n negligible terms in a row are needed.
        int negligibleInARow = 0;
        for (int k = 0; negligibleInARow <= n; k++)
        {
            BigFloat coefficient = BigGamma.Reciprocal(beta + (alpha * k));
            bool isNegligible = k >= minTerms;
            for (int i = 0; i < sums.Length; i++)
            {
                BigFloat term = power[i] * coefficient;
                sums[i].Add(term, startsRun: negligibleInARow == 0);
                isNegligible &= sums[i].IsNegligible(term, bits);
            }

            negligibleInARow = isNegligible ? negligibleInARow + 1 : 0;
            power = MultiplyByMatrix(power);
        }

        var result = new Interval<BigFloat>[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                result[i, j] = sums[(i * n) + j].Enclose();
            }
        }

        return result;
    }

    private static BigFloat Read(double value, bool asDecimal) =>
        asDecimal ? Rational.FromDecimal(value).ToBigFloat() : value;

    private static (int Column, BigFloat Value)[] NonzeroEntries(double[] row, bool asDecimals)
    {
        List<(int Column, BigFloat Value)> entries = [];
        for (int column = 0; column < row.Length; column++)
        {
            if (row[column] != 0)
            {
                entries.Add((column, Read(row[column], asDecimals)));
            }
        }

        return [.. entries];
    }

    private BigFloat[] Identity()
    {
        var identity = new BigFloat[n * n];
        for (int i = 0; i < n; i++)
        {
            identity[(i * n) + i] = 1;
        }

        return identity;
    }

    /// <summary>A times a matrix that is stored row by row.</summary>
    private BigFloat[] MultiplyByMatrix(BigFloat[] power)
    {
        var product = new BigFloat[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                foreach ((int column, BigFloat value) in rows[i])
                {
                    product[(i * n) + j] += value * power[(column * n) + j];
                }
            }
        }

        return product;
    }

    /// <summary>The partial sum of one entry, with the sizes of terms that its error depends on.</summary>
    private sealed class EntrySum
    {
        private BigFloat sum;

        /// <summary>log₂ of the largest term of all.</summary>
        private double peakLog2 = double.NegativeInfinity;

        /// <summary>log₂ of the largest term in the current run of negligible ones.</summary>
        private double recentLog2 = double.NegativeInfinity;

        public void Add(BigFloat term, bool startsRun)
        {
            sum += term;
            peakLog2 = Math.Max(peakLog2, term.Log2);
            recentLog2 = startsRun ? term.Log2 : Math.Max(recentLog2, term.Log2);
        }

        /// <summary>Whether the term is below the accuracy asked for, or below the rounding.</summary>
        public bool IsNegligible(BigFloat term, int bits) =>
            term.IsZero || term.Log2 < Math.Max(sum.Log2 - bits - TailBits, peakLog2 - BigFloat.Bits);

        public Interval<BigFloat> Enclose()
        {
            double tailLog2 = recentLog2 + TailBits;
            double roundingLog2 = peakLog2 - BigFloat.Bits + RoundingLossBits;
            return new RefereeValue(sum, Math.Max(tailLog2, roundingLog2)).Enclose(sum);
        }
    }
}
