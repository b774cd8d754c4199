using FractionalEpi.Verification.Cases;
using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Generators;

/// <summary>Random matrices that lean toward repeated eigenvalues, zero entries, weak couplings, stiffness and bad scaling.</summary>
internal static class RandomMatrices
{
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
    public static MatrixVariable Metzler(int minSize, int maxSize, double stiffest = 1e6) =>
        new(
            $"Metzler, {minSize}×{minSize} to {maxSize}×{maxSize}: dense, sparse, triangular, Jordan chains and cycles, with rates up to {DecimalText.Of(stiffest)} and bad scaling",
            minSize,
            _ =>
                from matrix in Structured(minSize, maxSize, stiffest, Gen.Constant(1.0))
                from spoil in Gen.Choose(0, 7)
                from scaled in BadlyScaled(matrix)
                select spoil > 0 ? scaled : scaled.MapIndexed((i, j, entry) => i == 0 && j == 1 ? -entry : entry)
        );

    /// <summary>Couplings of either sign, with a spectrum of moderate size.</summary>
    public static MatrixVariable General(int minSize, int maxSize, double largest = 3) =>
        new(
            $"real, {minSize}×{minSize} to {maxSize}×{maxSize}: dense, sparse, triangular, Jordan chains and rotations",
            minSize,
            _ =>
                Gen.OneOf(
                    Structured(minSize, maxSize, largest, Draw.Sign),
                    Gen.Choose(minSize, maxSize)
                        .SelectMany(n =>
                            Draw.Uniform(-largest, largest)
                                .ArrayOf(n * n)
                                .Select(entries => Matrix.Build.Dense(n, n, entries) / Math.Sqrt(n))
                        )
                )
        );

    /// <summary>DAD⁻¹ for a diagonal D of powers of ten, as when states have different units.</summary>
    public static Gen<Matrix> BadlyScaled(Matrix matrix) =>
        Gen.Frequency(
            (3, Gen.Constant(matrix)),
            (
                1,
                Gen.Choose(-4, 4)
                    .ArrayOf(matrix.RowCount)
                    .Select(powers => matrix.MapIndexed((i, j, entry) => entry * Math.Pow(10, powers[i] - powers[j])))
            )
        );

    private static Gen<Matrix> Structured(int minSize, int maxSize, double stiffest, Gen<double> sign) =>
        from n in Gen.Choose(minSize, maxSize).Two().Select(sizes => Math.Min(sizes.Item1, sizes.Item2 + 1))
        from shape in Gen.Elements(Enum.GetValues<Shape>())
        from top in Gen.Elements(Math.Min(3, stiffest), Math.Min(3, stiffest), Math.Min(60, stiffest), stiffest)
        from distinct in Gen.Elements(1, 2, n, n)
        from rates in Draw.LogUniform(0.01, top).ArrayOf(distinct)
        from weakest in Gen.Elements(0.3, 0.3, 1e-8)
        from shares in Draw.LogUniform(weakest, 1).Zip(sign, (share, s) => share * s).ArrayOf(n * n)
        from kept in Gen.Choose(0, 2).ArrayOf(n * n)
        select Matrix.Build.Dense(n, n, (i, j) => i == j ? -rates[i % distinct]
            : !IsCoupled(shape, i, j, n, kept[(i * n) + j] == 0) ? 0
            : shares[(i * n) + j] * (rates[j % distinct] + 1) / (shape is Shape.Chain or Shape.Cycle ? 1 : n - 1));

    private static bool IsCoupled(Shape shape, int i, int j, int n, bool byChance) =>
        shape switch
        {
            Shape.Sparse => byChance,
            Shape.Triangular => j > i,
            Shape.Chain => j == i + 1,
            Shape.Cycle => j == (i + 1) % n,
            _ => true,
        };
}
