using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>The weights of the two ends of a unit interval that lies a distance d before the time in question.</summary>
internal static class ProductWeights
{
    /// <summary>∫₀¹ (d + x)^(α−1) x dx for the far end, and the same with 1 − x for the near one.</summary>
    public static (double Far, double Near) Linear(double alpha, double d)
    {
        double total = 0,
            far = 0;
        if (d < 4)
        {
            total = d == 0 ? 1 / alpha : Math.Pow(d, alpha) * Rounding.ExpM1(alpha * Rounding.Log1P(1 / d)) / alpha;
            far = ((Math.Pow(d + 1, alpha + 1) - Math.Pow(d, alpha + 1)) / (alpha + 1)) - (d * total);
            return (far, total - far);
        }

        // The closed form cancels by d², so the binomial series is used instead.
        double term = Math.Pow(d, alpha - 1),
            inverse = 1 / d;
        for (int k = 0; Math.Abs(term) > Rounding.Epsilon * far; k++)
        {
            double share = term / (k + 1);
            total += share;
            far += term / (k + 2);
            term = share * (alpha - 1 - k) * inverse;
        }

        return (far, total - far);
    }

    public static (double Far, double Near) Of(FixedStepMethod.Interpolant rule, double alpha, double d)
    {
        (double far, double near) = Linear(alpha, d);
        return rule switch
        {
            FixedStepMethod.Interpolant.LeftValue => (far + near, 0),
            FixedStepMethod.Interpolant.RightValue => (0, far + near),
            _ => (far, near),
        };
    }
}
