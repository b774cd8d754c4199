using FractionalEpi.Matrices;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Matrices;

/// <summary>Hypotheses about a case's matrix, decided exactly.</summary>
internal static class MatrixPremises
{
    public static Premise Metzler { get; } =
        new("sign-pattern", "no entry of A off the diagonal is negative", lab =>
            Evidence.Exactly(SignPattern.IsMetzler(lab.A))
        );

    public static Premise Representable { get; } =
        new("representable", "the value does not overflow", lab =>
            Evidence.Exactly(
                Spectrum
                    .Eigenvalues(lab.A)
                    .All(value =>
                        Math.Abs(value.Phase) > 0.51 * Math.PI * lab["alpha"]
                        || Math.Pow(value.Magnitude, 1 / lab["alpha"]) < 100
                    )
            )
        );

    /// <summary>The entries as the decimals that they print as.</summary>
    public static Rational[,] Decimals(Matrix matrix)
    {
        var exact = new Rational[matrix.RowCount, matrix.RowCount];
        foreach ((int i, int j, double entry) in matrix.EnumerateIndexed())
        {
            exact[i, j] = Rational.FromDecimal(entry);
        }

        return exact;
    }

    /// <summary>(a − d)² + 4bc of a 2×2 matrix.</summary>
    public static Rational Discriminant(Matrix matrix) =>
        Decimals(matrix) is var a ? ((a[0, 0] - a[1, 1]) * (a[0, 0] - a[1, 1])) + (4 * a[0, 1] * a[1, 0]) : default;
}
