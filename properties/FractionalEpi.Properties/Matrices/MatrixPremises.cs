using FractionalEpi.Matrices;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Matrices;

/// <summary>Hypotheses about a case's matrix, decided exactly.</summary>
internal static class MatrixPremises
{
    /// <summary>E_α(λ) grows like exp(λ^(1/α)) for |arg λ| &lt; απ/2. This is that ½, with room to spare.</summary>
    private const double GrowthSector = 0.51;

    /// <summary>The largest |λ|^(1/α) in that sector. e^100 leaves room in a double for products of entries.</summary>
    private const double LargestExponent = 100;

    public static Premise Metzler { get; } =
        new("sign-pattern", "no entry of A off the diagonal is negative", lab =>
            Evidence.Exactly(SignPattern.IsMetzler(lab.A))
        );

    public static Premise Representable { get; } =
        new("representable", "the value does not overflow", lab =>
            Evidence.Exactly(Spectrum.Eigenvalues(lab.A).All(eigenvalue => StaysInRange(eigenvalue, lab["alpha"])))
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
    public static Rational Discriminant(Matrix matrix)
    {
        Rational[,] a = Decimals(matrix);
        Rational diagonalGap = a[0, 0] - a[1, 1];
        return (diagonalGap * diagonalGap) + (4 * a[0, 1] * a[1, 0]);
    }

    private static bool StaysInRange(Complex eigenvalue, double alpha) =>
        Math.Abs(eigenvalue.Phase) > GrowthSector * Math.PI * alpha
        || Math.Pow(eigenvalue.Magnitude, 1 / alpha) < LargestExponent;
}
