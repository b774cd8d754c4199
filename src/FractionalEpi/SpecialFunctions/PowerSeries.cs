using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E^γ_{α,β}(z) = Σ (γ)ₖ zᵏ / (k! Γ(αk + β)). It converges everywhere, but the terms reach e^ρ, so in doubles it is
/// accurate only for small ρ = |z|^(1/α) or near the positive axis.
/// </summary>
internal static class PowerSeries
{
    private const int MaxTerms = 20_000;

    public static Estimate<Complex> Evaluate(MittagLefflerParameters p, Complex z)
    {
        DoubleDouble beta = p.Beta,
            re = 0,
            im = 0;
        Complex power = 1;
        double rounding = 0,
            previous = double.NaN;
        for (int k = 0; k < MaxTerms; k++)
        {
            DoubleDouble argument = beta + ((DoubleDouble)p.Alpha * k);
            Complex term = power * Gamma.Reciprocal(argument);
            double size = Math.Abs(term.Real) + Math.Abs(term.Imaginary);
            if (!double.IsFinite(size) || argument.Hi > 170)
            {
                break;
            }

            re += term.Real;
            im += term.Imaginary;

            // 1/Γ is good to three roundings. Those in zᵏ can all go the same way, as they do just off the real axis.
            rounding += size * (3 + (k * (p.Gamma == 1 ? 0.75 : 1.5)));
            power *= p.Gamma == 1 ? z : z * ((p.Gamma + k) / (k + 1));

            // log Γ is convex on the positive axis, so from here on the terms fall faster than a geometric series.
            double ratio = size / previous * Math.Max(1, k / Math.Abs(p.Gamma + k - 1));
            double tail =
                power == 0 ? 0
                : argument.Hi > p.Alpha && k > 1 - p.Gamma && ratio < 1 ? size * ratio / (1 - ratio)
                : double.PositiveInfinity;
            if (tail <= Rounding.Epsilon * rounding / 64)
            {
                return new(new(re.Hi, im.Hi), tail + (Rounding.Epsilon * rounding));
            }

            previous = size;
        }

        return MittagLeffler.Undetermined;
    }
}
