using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Matrices;

internal static class MatrixSignLaws
{
    public static IEnumerable<Law> All =>
        [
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
                    new("stable", "no eigenvalue of A has a positive real part", lab =>
                        MatrixPremises.Decimals(lab.A) is var a
                            ? Evidence.Exactly(a[0, 0] + a[1, 1] <= 0 && a[0, 0] * a[1, 1] >= a[0, 1] * a[1, 0])
                            : Evidence.Exactly(false)
                    ),
                    new("diagonalizable", "A is diagonalizable", lab =>
                        Evidence.Exactly(
                            MatrixPremises.Discriminant(lab.A) != 0 || (lab.A[0, 1] == 0 && lab.A[1, 0] == 0)
                        )
                    ),
                ],
                Check = NonNegative,
            },
            new(
                "metzler",
                "E_{α,α}(A) has no negative entry for a Metzler matrix of any size, diagonalizable or not, stable or not.",
                "E_{α,α}(A) ≥ 0, and it agrees with the defining series"
            )
            {
                Source = $"The open question of {Sources.Almeida}, section 5",
                Note =
                    "It is true: with A = P − cI and P ≥ 0, E_{α,α}(A) = Σ E⁽ᵏ⁾_{α,α}(−c) Pᵏ/k!, and complete monotonicity makes every coefficient nonnegative. The function is not computed that way here, so the check can fail.",
                Tests = Subject.MatrixFunction,
                Over = [Ranges.Order(0.05)],
                Matrix = RandomMatrices.Metzler(2, 12),
                Given = [MatrixPremises.Metzler, MatrixPremises.Representable],
                Cases = 120,
                Check = NonNegative,
            },
            new("remark-2", "For α near 1, E_{α,α}(A) has no negative entry whatever the matrix A.", "E_{α,α}(A) ≥ 0")
            {
                Source = $"{Sources.Almeida}, Remark 2",
                Kind = "statement",
                Note =
                    "It fails for the exponential too. The sign pattern is what matters, and with it the claim is true at every order: see laws/matrices/metzler.",
                Expect = Verdict.Refuted,
                Over = [new("alpha", 0.99, 0.9999)],
                Matrix = RandomMatrices.General(2, 4),
                Check = lab => Signs(lab.Ml(lab["alpha"], lab["alpha"], lab.A)),
            },
        ];

    private static Evidence Signs(Real[,] value) =>
        Judge.EveryEntry(value.GetLength(0), (i, j, at) => Judge.NonNegative($"E_{{α,α}}(A){at}", value[i, j]));

    private static Evidence NonNegative(Lab lab)
    {
        Real[,] value = lab.Ml(lab["alpha"], lab["alpha"], lab.A);
        Evidence agreement =
            !lab.IsConfirming && lab.Series(lab["alpha"], lab["alpha"], lab.A) is { } series
                ? Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
                    Judge.Equal($"E_{{α,α}}(A){at}", value[i, j], "the series", series[i, j])
                )
                : Evidence.Exactly(true);

        // An entry that no path feeds is zero by structure, and would hide the margin of the others.
        var paths = new CouplingGraph(lab.A);
        Evidence signs = Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
            Judge.NonNegative($"E_{{α,α}}(A){at}", value[i, j]) is var sign && sign.IsMet && !paths.Reaches(i, j)
                ? Evidence.Exactly(true) with
                {
                    Margin = double.PositiveInfinity,
                }
                : sign
        );
        return agreement.Truth == Truth.False && signs.IsMet ? agreement : signs;
    }
}
