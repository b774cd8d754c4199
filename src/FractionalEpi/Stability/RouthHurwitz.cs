namespace FractionalEpi.Stability;

/// <summary>A case of the fractional Routh-Hurwitz conditions, and what it concludes.</summary>
/// <param name="Condition">The case, in terms of the coefficients and the discriminant D.</param>
/// <param name="Stability">The conclusion; undecided if no case applies, which leaves Matignon's test.</param>
public sealed record RouthHurwitzCase(string Condition, LocalStability Stability);

/// <summary>
/// Stability read off λⁿ + a₁λⁿ⁻¹ + … + aₙ, for n ≤ 3 (Ahmed, El-Sayed and El-Saka 2006). The comparisons are made on
/// the doubles given; <see cref="MatignonSector"/> is the test that knows its error.
/// </summary>
public static class RouthHurwitz
{
    /// <summary>The discriminant of λ³ + a₁λ² + a₂λ + a₃, positive when the roots are real and distinct.</summary>
    public static double Discriminant(double a1, double a2, double a3) =>
        (18 * a1 * a2 * a3) + (a1 * a1 * a2 * a2) - (4 * a3 * a1 * a1 * a1) - (4 * a2 * a2 * a2) - (27 * a3 * a3);

    /// <summary>The first case that applies to a₁, …, aₙ at an order in (0, 1].</summary>
    public static RouthHurwitzCase Classify(IReadOnlyList<double> coefficients, double order)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        return coefficients switch
        {
            [.., < 0] => new("the last coefficient is negative", LocalStability.Unstable),
            [.., 0] => new("the last coefficient is zero", LocalStability.Undecided),
            [_] => new("a1 > 0", LocalStability.Stable),
            [> 0, _] => new("a1 > 0 and a2 > 0", LocalStability.Stable),
            [var a1, var a2] => Quadratic(a1, a2, order),
            [var a1, var a2, var a3] => Cubic(a1, a2, a3, order),
            _ => new("the cases cover degrees up to 3", LocalStability.Undecided),
        };
    }

    /// <summary>For a₁ ≤ 0 and a₂ > 0.</summary>
    private static RouthHurwitzCase Quadratic(double a1, double a2, double order)
    {
        double margin = a1 + (2 * Math.Sqrt(a2) * double.CosPi(order / 2));
        return margin switch
        {
            > 0 => new("a1 > -2 sqrt(a2) cos(alpha pi/2)", LocalStability.Stable),
            < 0 => new("a1 < -2 sqrt(a2) cos(alpha pi/2)", LocalStability.Unstable),
            _ => new("the roots lie on the boundary", LocalStability.Undecided),
        };
    }

    /// <summary>For a₃ > 0.</summary>
    private static RouthHurwitzCase Cubic(double a1, double a2, double a3, double order)
    {
        if (a1 > 0 && a1 * a2 > a3)
        {
            return new("a1 > 0, a3 > 0 and a1 a2 > a3", LocalStability.Stable);
        }

        if (Discriminant(a1, a2, a3) > 0)
        {
            return new("D > 0 and the classical conditions fail", LocalStability.Unstable);
        }

        if (a1 >= 0 && a2 >= 0 && order < 2.0 / 3)
        {
            return new("D < 0, a1 >= 0, a2 >= 0, a3 > 0 and alpha < 2/3", LocalStability.Stable);
        }

        if (a1 < 0 && a2 < 0 && order > 2.0 / 3)
        {
            return new("D < 0, a1 < 0, a2 < 0 and alpha > 2/3", LocalStability.Unstable);
        }

        if (a1 > 0 && a1 * a2 == a3 && order < 1)
        {
            return new("D < 0, a1 > 0, a2 > 0, a1 a2 = a3 and alpha < 1", LocalStability.Stable);
        }

        return new("no case applies", LocalStability.Undecided);
    }
}
