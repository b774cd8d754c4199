namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// A way to compute the Mittag-Leffler function. Each stands alone, so that they can check one another.
/// </summary>
public enum MittagLefflerMethod
{
    /// <summary>The cheapest method whose error estimate meets <see cref="MittagLeffler.RelativeAccuracy"/>.</summary>
    Automatic,

    /// <summary>The defining power series in doubles; accurate for small |z|^(1/α).</summary>
    Series,

    /// <summary>The inverse Laplace transform, as residues and an integral along the branch cut.</summary>
    Integral,

    /// <summary>The expansion in 1/z with its exponential terms; accurate for large |z|^(1/α).</summary>
    Asymptotic,

    /// <summary>Arbitrary-precision arithmetic, rounded at the end; takes milliseconds.</summary>
    HighPrecision,
}
