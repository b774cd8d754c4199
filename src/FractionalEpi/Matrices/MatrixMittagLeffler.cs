using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>The matrix Mittag-Leffler function E_{α,β}(A) = Σ Aᵏ/Γ(αk + β) of any real square matrix.</summary>
public static class MatrixMittagLeffler
{
    /// <summary>The error that results stay within, relative to the largest entry.</summary>
    public const double NormAccuracy = 1e-11;

    /// <summary>The relative error that each entry stays within when A is Metzler, α ≤ 1 and β ≥ α.</summary>
    public const double EntryAccuracy = 1e-10;

    /// <summary>
    /// E_{α,β}(A), to <see cref="NormAccuracy"/>, and to <see cref="EntryAccuracy"/> where that applies.
    /// </summary>
    /// <exception cref="ArithmeticException">
    /// The value overflows, or is too ill-conditioned to compute to that accuracy.
    /// </exception>
    public static Matrix<double> Evaluate(double alpha, double beta, Matrix<double> matrix)
    {
        MatrixRefinement refinement = Refine(alpha, beta, matrix);
        (Matrix<double> value, Matrix<double> error) = refinement.Best;
        if (refinement.IsWithin(share: 1))
        {
            return value;
        }

        if (refinement.Overflows)
        {
            throw new ArithmeticException(
                "The matrix function overflows: an eigenvalue lies too far inside the sector of growth."
            );
        }

        throw new ArithmeticException(
            "The matrix function is too ill-conditioned here: "
                + $"the error may be {error.LargestEntry():G2} where the largest entry is {value.LargestEntry():G2}."
        );
    }

    /// <summary>
    /// E_{α,β}(A) with an error estimate for each entry, whether or not the usual accuracy could be reached.
    /// </summary>
    public static MatrixEstimate Estimate(double alpha, double beta, Matrix<double> matrix) =>
        Refine(alpha, beta, matrix).Best;

    private static MatrixRefinement Refine(double alpha, double beta, Matrix<double> matrix)
    {
        var parameters = MittagLefflerParameters.Of(alpha, beta);
        SquareMatrix.Require(matrix);
        bool entrywise = parameters.Alpha <= 1 && beta >= alpha && SignPattern.IsMetzler(matrix);
        return new MatrixRefinement(alpha, beta, matrix, entrywise, parts: []).Run();
    }
}
