using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Matrices;

/// <summary>When E_{α,α}(A) has no negative entry.</summary>
internal static class MatrixSignLaws
{
    public static IEnumerable<Law> All => [Lemma4, Metzler, Remark2];

    private static Law Lemma4 =>
        new(
            "lemma-4",
            "If a 2×2 matrix A is diagonalizable and −A is an M-matrix, then E_{α,α}(A) has no negative entry.",
            "E_{α,α}(A) ≥ 0, and it agrees with the defining series"
        )
        {
            Source = $"{Sources.Almeida}, Lemma 4",
            Tests = Subject.MatrixFunction,
            Over = [Ranges.Order(0.05)],
            Matrix = RandomMatrices.Metzler(2, 2),
            Given =
            [
                MatrixPremises.Metzler,
                new("stable", "no eigenvalue of A has a positive real part", IsStable),
                new("diagonalizable", "A is diagonalizable", IsDiagonalizable),
            ],
            Check = NonNegativeAndRight,
        };

    /// <summary>For a 2×2 matrix: trace ≤ 0 and determinant ≥ 0.</summary>
    private static Evidence IsStable(Lab lab)
    {
        Rational[,] a = MatrixPremises.Decimals(lab.A);
        return Evidence.Exactly(a[0, 0] + a[1, 1] <= 0 && a[0, 0] * a[1, 1] >= a[0, 1] * a[1, 0]);
    }

    /// <summary>For a 2×2 matrix: the eigenvalues are distinct, or it is diagonal already.</summary>
    private static Evidence IsDiagonalizable(Lab lab)
    {
        bool hasDistinctEigenvalues = MatrixPremises.Discriminant(lab.A) != 0;
        bool isDiagonal = lab.A[0, 1] == 0 && lab.A[1, 0] == 0;
        return Evidence.Exactly(hasDistinctEigenvalues || isDiagonal);
    }

    private static Law Metzler =>
        new(
            "metzler",
            "E_{α,α}(A) has no negative entry for a Metzler matrix of any size, diagonalizable or not, stable or not.",
            "E_{α,α}(A) ≥ 0, and it agrees with the defining series"
        )
        {
            Source = $"The open question of {Sources.Almeida}, section 5",
            Note =
                "It is true: with A = P − cI and P ≥ 0, E_{α,α}(A) = Σ E⁽ᵏ⁾_{α,α}(−c) Pᵏ/k!, "
                + "and complete monotonicity makes every coefficient nonnegative. "
                + "The function is not computed that way here, so the check can fail.",
            Tests = Subject.MatrixFunction,
            Over = [Ranges.Order(0.05)],
            Matrix = RandomMatrices.Metzler(2, 12),
            Given = [MatrixPremises.Metzler, MatrixPremises.Representable],
            Cases = 120,
            Check = NonNegativeAndRight,
        };

    private static Law Remark2 =>
        new("remark-2", "For α near 1, E_{α,α}(A) has no negative entry whatever the matrix A.", "E_{α,α}(A) ≥ 0")
        {
            Source = $"{Sources.Almeida}, Remark 2",
            Kind = "statement",
            Note =
                "It fails for the exponential too. The sign pattern is what matters, "
                + "and with it the claim is true at every order: see laws/matrices/metzler.",
            Expect = Verdict.Refuted,
            Over = [new("alpha", 0.99, 0.9999)],
            Matrix = RandomMatrices.General(2, 4),
            Check = lab =>
            {
                Real[,] value = lab.Ml(lab["alpha"], lab["alpha"], lab.A);
                return Judge.EveryEntry(value.GetLength(0), (i, j, at) => Judge.NonNegative(Entry(at), value[i, j]));
            },
        };

    /// <summary>The margin is that of the signs, unless they are right and the value is wrong.</summary>
    private static Evidence NonNegativeAndRight(Lab lab)
    {
        Real[,] value = lab.Ml(lab["alpha"], lab["alpha"], lab.A);
        Evidence agreement = AgreesWithSeries(lab, value);
        Evidence signs = NonNegative(lab.A, value);
        return agreement.Truth == Truth.False && signs.IsMet ? agreement : signs;
    }

    /// <summary>True in a confirmation, whose value is the referee's, and where the series takes too long.</summary>
    private static Evidence AgreesWithSeries(Lab lab, Real[,] value)
    {
        Real[,]? series = lab.IsConfirming ? null : lab.Series(lab["alpha"], lab["alpha"], lab.A);
        if (series is null)
        {
            return Evidence.Exactly(true);
        }

        return Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
            Judge.Equal(Entry(at), value[i, j], "the series", series[i, j])
        );
    }

    private static Evidence NonNegative(Matrix matrix, Real[,] value)
    {
        var paths = new CouplingGraph(matrix);
        return Judge.EveryEntry(matrix.RowCount, (i, j, at) =>
        {
            Evidence sign = Judge.NonNegative(Entry(at), value[i, j]);

            // An entry that no path feeds is zero by structure, and would hide the margin of the others.
            bool isStructuralZero = sign.IsMet && !paths.Reaches(i, j);
            return isStructuralZero ? Evidence.Exactly(true) with { Margin = double.PositiveInfinity } : sign;
        });
    }

    private static string Entry(string at) => $"E_{{α,α}}(A){at}";
}
