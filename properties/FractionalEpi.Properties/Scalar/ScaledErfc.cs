namespace FractionalEpi.Properties.Scalar;

/// <summary>Encloses exp(x²) erfc(x) for real x, by methods that the Mittag-Leffler function does not use.</summary>
internal static class ScaledErfc
{
    /// <summary>The series cancels about x²·log₂e bits, 92 at this x. Above it the fraction converges fast.</summary>
    private const double LargestForSeries = 8;

    /// <summary>Levels of the continued fraction. The rest is enclosed, so more would only narrow the result.</summary>
    private const int Depth = 100;

    /// <summary>The series ends at a term this many bits below both 1 and the sum. An endpoint has 256.</summary>
    private const int SeriesBits = 240;

    public static Real Of(Real x) => x.Low.ToDouble() > LargestForSeries ? ByContinuedFraction(x) : BySeries(x);

    /// <summary>Laplace's √π exp(x²) erfc(x) = 1/(x + ½/(x + 1/(x + (3/2)/(x + …)))), x > 0 (DLMF 7.9).</summary>
    private static Real ByContinuedFraction(Real x)
    {
        // Every denominator is at least x, and the first numerator left out is (Depth + 1)/2.
        const int NextNumeratorBound = (Depth / 2) + 1;
        Real tail = x + Real.Hull(0, NextNumeratorBound / x);
        for (int k = Depth; k >= 1; k--)
        {
            tail = x + (k / 2.0 / tail);
        }

        return 1 / (Real.Pi.Sqrt() * tail);
    }

    /// <summary>exp(x²) erf(x) = (2/√π) Σ 2ᵏ x^(2k+1)/(1·3···(2k + 1)), for any x (DLMF 7.6.2).</summary>
    private static Real BySeries(Real x)
    {
        // From k = 4x² on, each term is below a quarter of the one before, so the rest is below twice its first term.
        double leastTerms = 4 * (x * x).High.ToDouble();
        Real term = x;
        Real sum = 0;
        for (int k = 1; Matters(term, sum) || k < leastTerms; k++)
        {
            sum += term;
            term = term * 2 * x * x / ((2 * k) + 1);
        }

        return (x * x).Exp() - (2 * sum.Widen(term.Magnitude * 2) / Real.Pi.Sqrt());
    }

    private static bool Matters(Real term, Real sum) =>
        term.Magnitude.Log2 > Math.Min(sum.Magnitude.Log2 - SeriesBits, -SeriesBits);
}
