using FractionalEpi.Verification.Cases;
using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Generators;

/// <summary>
/// Random matrices that lean toward repeated eigenvalues, zero entries, weak couplings, stiffness and bad scaling.
/// </summary>
internal static class RandomMatrices
{
    /// <summary>The largest rate of a stiff matrix, by default. The slowest is eight decades below it.</summary>
    public const double Stiff = 1e6;

    private const double SlowestRate = 0.01;

    /// <summary>The largest rates of the matrices that are not stiff: half are mild, and a quarter are brisk.</summary>
    private const double Mild = 3;
    private const double Brisk = 60;

    /// <summary>The least coupling, as a share of a rate. A third of the matrices are nearly reducible.</summary>
    private const double UsualCoupling = 0.3;
    private const double FaintCoupling = 1e-8;

    /// <summary>The units of two states differ by up to twice this many decades.</summary>
    private const int UnitDecades = 4;

    private enum Shape
    {
        Dense,
        Sparse,
        Triangular,
        Chain,
        Cycle,
    }

    /// <summary>
    /// Metzler matrices with a spectral bound of at most about 1. One in eight has the sign of a coupling flipped, so
    /// that a law's sign hypothesis has something to exclude and can be dropped.
    /// </summary>
    public static MatrixVariable Metzler(int minSize, int maxSize, double stiffest = Stiff)
    {
        Gen<Matrix> matrices =
            from matrix in Structured(minSize, maxSize, stiffest, sign: Gen.Constant(1.0))
            from die in Gen.Choose(0, 7)
            from scaled in BadlyScaled(matrix)
            select die > 0 ? scaled : WithFirstCouplingFlipped(scaled);
        string description =
            $"Metzler, {Sizes(minSize, maxSize)}: dense, sparse, triangular, Jordan chains and cycles, "
            + $"with rates up to {DecimalText.Of(stiffest)} and bad scaling";
        return new(description, minSize, _ => matrices);
    }

    /// <summary>The same with no sign flipped.</summary>
    public static Gen<Matrix> OnlyMetzler(int minSize, int maxSize) =>
        Structured(minSize, maxSize, Stiff, sign: Gen.Constant(1.0)).SelectMany(BadlyScaled);

    /// <summary>
    /// Nonsingular M-matrices, as the V of a compartment model is one: each stage loses what it passes on, and a
    /// positive rate besides. That makes the columns diagonally dominant before the scaling.
    /// </summary>
    public static Gen<Matrix> NonsingularM(int minSize, int maxSize) =>
        Structured(minSize, maxSize, Stiff, sign: Gen.Constant(1.0)).Select(AsTransitions).SelectMany(BadlyScaled);

    /// <summary>Couplings of either sign, with a spectrum of moderate size.</summary>
    public static MatrixVariable General(int minSize, int maxSize, double largest = Mild)
    {
        // By the circular law, dividing by √n keeps the spectrum at the size of an entry.
        Gen<Matrix> dense =
            from n in Gen.Choose(minSize, maxSize)
            from entries in Draw.Uniform(-largest, largest).ArrayOf(n * n)
            select Matrix.Build.Dense(n, n, entries) / Math.Sqrt(n);
        Gen<Matrix> matrices = Gen.OneOf(Structured(minSize, maxSize, largest, Draw.Sign), dense);
        string description = $"real, {Sizes(minSize, maxSize)}: dense, sparse, triangular, Jordan chains and rotations";
        return new(description, minSize, _ => matrices);
    }

    /// <summary>
    /// One time in four, DAD⁻¹ for a diagonal D of powers of ten, as when states have different units.
    /// </summary>
    public static Gen<Matrix> BadlyScaled(Matrix matrix)
    {
        Gen<Matrix> scaled =
            from powers in Gen.Choose(-UnitDecades, UnitDecades).ArrayOf(matrix.RowCount)
            select matrix.MapIndexed((i, j, entry) => entry * Math.Pow(10, powers[i] - powers[j]));
        return Gen.Frequency((3, Gen.Constant(matrix)), (1, scaled));
    }

    /// <summary>The lesser of two draws, so that the cheap sizes are the more frequent.</summary>
    public static Gen<int> Size(int least, int most) =>
        Gen.Choose(least, most).Two().Select(sizes => Math.Min(sizes.Item1, sizes.Item2 + 1));

    private static string Sizes(int least, int most) => $"{least}×{least} to {most}×{most}";

    private static Matrix WithFirstCouplingFlipped(Matrix matrix) =>
        matrix.MapIndexed((i, j, entry) => i == 0 && j == 1 ? -entry : entry);

    private static Matrix AsTransitions(Matrix metzler)
    {
        double Outflow(int stage) => metzler.Column(stage).L1Norm();
        return metzler.MapIndexed((i, j, entry) => i == j ? Outflow(j) : 0 - entry);
    }

    /// <summary>Few distinct rates give repeated eigenvalues, and in a chain they give Jordan blocks.</summary>
    private static Gen<Matrix> Structured(int minSize, int maxSize, double stiffest, Gen<double> sign)
    {
        double mild = Math.Min(Mild, stiffest);
        return from n in Size(minSize, maxSize)
            from shape in Gen.Elements(Enum.GetValues<Shape>())
            from fastest in Gen.Elements(mild, mild, Math.Min(Brisk, stiffest), stiffest)
            from distinctRates in Gen.Elements(1, 2, n, n)
            from rates in Draw.LogUniform(SlowestRate, fastest).ArrayOf(distinctRates)
            from weakest in Gen.Elements(UsualCoupling, UsualCoupling, FaintCoupling)
            from shares in Draw.LogUniform(weakest, 1).Zip(sign, (share, s) => share * s).ArrayOf(n * n)
            from dice in Gen.Choose(0, 2).ArrayOf(n * n)
            select Assemble(n, shape, rates, shares, dice);
    }

    /// <summary>The couplings of a column add up to at most its rate plus 1, which bounds the spectrum by 1.</summary>
    private static Matrix Assemble(int n, Shape shape, double[] rates, double[] shares, int[] dice)
    {
        int couplingsPerColumn = shape is Shape.Chain or Shape.Cycle ? 1 : n - 1;
        double Entry(int i, int j)
        {
            double rate = rates[j % rates.Length];
            if (i == j)
            {
                return -rate;
            }

            bool isCoupled = shape switch
            {
                Shape.Sparse => dice[(i * n) + j] == 0,
                Shape.Triangular => j > i,
                Shape.Chain => j == i + 1,
                Shape.Cycle => j == (i + 1) % n,
                _ => true,
            };
            return isCoupled ? shares[(i * n) + j] * (rate + 1) / couplingsPerColumn : 0;
        }

        return Matrix.Build.Dense(n, n, Entry);
    }
}
