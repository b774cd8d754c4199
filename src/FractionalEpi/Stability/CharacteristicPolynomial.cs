using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.Stability.Spectra;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability;

/// <summary>det(λI − A) = λⁿ + a₁λⁿ⁻¹ + … + aₙ.</summary>
public static class CharacteristicPolynomial
{
    /// <summary>
    /// a₁ to aₙ, computed in high precision and then rounded, since they cancel badly for stiff matrices.
    /// </summary>
    public static double[] Coefficients(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        Interval<BigFloat>[] enclosures = Of(IntervalMatrix<BigFloat>.From(matrix));
        return [.. enclosures.Skip(1).Select(a => a.Contains(0) ? 0 : a.Middle.ToDouble())];
    }

    /// <summary>
    /// 1, a₁, …, aₙ, without any division (Berkowitz 1984). The polynomial of each leading block is a lower triangular
    /// Toeplitz matrix times that of the block before it.
    /// </summary>
    internal static Interval<T>[] Of<T>(IntervalMatrix<T> a)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T>[] coefficients = [1];
        for (int k = 0; k < a.Size; k++)
        {
            List<Interval<T>> toeplitz = ToeplitzColumn(a, k);
            var next = new Interval<T>[k + 2];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = Interval<T>.Sum(coefficients.Take(i + 1).Select((c, j) => c * toeplitz[i - j]));
            }

            coefficients = next;
        }

        return coefficients;
    }

    /// <summary>With B the leading k×k block: 1, −aₖₖ, then −(row k)·Bʲ·(column k) for j from 0 to k − 1.</summary>
    private static List<Interval<T>> ToeplitzColumn<T>(IntervalMatrix<T> a, int k)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T> RowTimes(int i, Interval<T>[] vector) => Interval<T>.Sum(vector.Select((x, j) => a[i, j] * x));

        List<Interval<T>> terms = [1, -a[k, k]];
        Interval<T>[] column = [.. Enumerable.Range(0, k).Select(i => a[i, k])];
        for (int power = 0; power < k; power++)
        {
            terms.Add(-RowTimes(k, column));
            column = [.. Enumerable.Range(0, k).Select(i => RowTimes(i, column))];
        }

        return terms;
    }
}
