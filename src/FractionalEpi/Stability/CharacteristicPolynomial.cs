using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.Stability.Spectra;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability;

/// <summary>det(λI − A) = λⁿ + a₁λⁿ⁻¹ + … + aₙ.</summary>
public static class CharacteristicPolynomial
{
    /// <summary>a₁ to aₙ, computed in high precision and then rounded, since they cancel badly for stiff matrices.</summary>
    public static double[] Coefficients(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        return
        [
            .. Of(IntervalMatrix<BigFloat>.From(matrix)).Skip(1).Select(a => a.Contains(0) ? 0 : a.Middle.ToDouble()),
        ];
    }

    /// <summary>1, a₁, …, aₙ by Berkowitz's method, which never divides.</summary>
    internal static Interval<T>[] Of<T>(IntervalMatrix<T> a)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T>[] coefficients = [1];
        for (int k = 0; k < a.Size; k++)
        {
            // With B the leading k×k block: 1, −aₖₖ, then −(row k)·Bʲ·(column k).
            List<Interval<T>> terms = [1, -a[k, k]];
            Interval<T>[] column = [.. Enumerable.Range(0, k).Select(i => a[i, k])];
            for (int j = 0; j < k; j++)
            {
                Interval<T>[] image =
                [
                    .. Enumerable.Range(0, k + 1).Select(i => Interval<T>.Sum(column.Select((x, m) => a[i, m] * x))),
                ];
                terms.Add(-image[k]);
                column = image[..k];
            }

            coefficients =
            [
                .. Enumerable
                    .Range(0, k + 2)
                    .Select(i => Interval<T>.Sum(coefficients.Take(i + 1).Select((c, j) => c * terms[i - j]))),
            ];
        }

        return coefficients;
    }
}
