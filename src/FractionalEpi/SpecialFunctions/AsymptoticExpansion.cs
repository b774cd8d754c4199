using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E^γ_{α,β}(z) ~ (−z)^−γ Σ (γ)ₖ z^−k / (k! Γ(δ − αk)) plus the <see cref="ExponentialTerms"/>, for large
/// ρ = |z|^(1/α). The series diverges: its least term, about e^−ρ, limits the accuracy.
/// </summary>
internal static class AsymptoticExpansion
{
    private const int MaxTerms = 20_000;

    public static Estimate<Complex> Evaluate(MittagLefflerParameters p, Complex z)
    {
        if (z == 0)
        {
            return MittagLeffler.Undetermined;
        }

        (Complex value, double error) = Algebraic(p, z);
        double rest = value.Magnitude;
        (int first, int last) = p.Branches(z.Phase);
        for (int j = first; j <= last; j++)
        {
            Estimate<Complex> term = ExponentialTerms.Evaluate(p, z, j, rest);
            value += term.Value;
            error += term.Error;
        }

        error += p.IsRational ? 0 : Math.Exp(LogStokesTerm(p, Math.Log(z.Magnitude)));
        return double.IsFinite(error) ? new(value, error) : MittagLeffler.Undetermined;
    }

    /// <summary>The log of what a singularity on the branch cut contributes; no truncation does better.</summary>
    public static double LogStokesTerm(MittagLefflerParameters p, double logModulus)
    {
        double logRadius = logModulus / p.Alpha,
            gamma = Math.Max(p.Gamma, 1),
            shift = Math.Abs(p.Beta.Hi) + Math.Abs(p.Gamma);

        // The terms after the leading one in the exponential series grow like (γ·shift/ρ)^k/k!.
        double corrections = p.Gamma == 1 ? 0 : gamma * Math.Log(1 + (shift * Math.Exp(-logRadius)));
        return 1
            - Math.Exp(logRadius)
            + ((p.Gamma - p.Beta.Hi) * logRadius)
            - (p.Gamma * Math.Log(p.Alpha))
            + (p.Gamma > 0 ? -Gamma.Log(p.Gamma) : Gamma.Log(1 - p.Gamma))
            + corrections;
    }

    /// <summary>
    /// The log of the remainder from term k on, over that term's power of z. |1/Γ(x)| ≤ Γ(1 − x)/π drops the sine that
    /// makes single terms vanish; the terms then fall by a ratio that tends to 1 at the least one. Null past that.
    /// </summary>
    public static double? LogRemainderFactor(MittagLefflerParameters p, double logModulus, int k)
    {
        double reflected = 1 - p.Delta.Hi + (p.Alpha * k);
        if (reflected < 0.5)
        {
            return double.PositiveInfinity;
        }

        double ratio = Math.Exp((p.Alpha * Math.Log(reflected + p.Alpha)) - logModulus);
        double growth = ratio * Math.Max(1, Math.Abs(p.Gamma + k) / (k + 1));
        return ratio >= 1 ? null
            : growth >= 1 ? double.PositiveInfinity
            : Gamma.Log(reflected) - Math.Log(1 - growth);
    }

    private static Estimate<Complex> Algebraic(MittagLefflerParameters p, Complex z)
    {
        Complex inverse = 1 / z,
            power = p.Gamma == 1
                ? -inverse
                : (Complex<DoubleDouble>.From(-z).Log() * (DoubleDouble)(-p.Gamma)).Exp().ToComplex();
        DoubleDouble re = 0,
            im = 0;
        double logModulus = Math.Log(z.Magnitude),
            rounding = 0,
            remainder = double.PositiveInfinity;
        for (int k = 0; k < MaxTerms; k++)
        {
            DoubleDouble argument = p.Delta - ((DoubleDouble)p.Alpha * k);
            if (power == 0 || (p.IsRational && argument.Hi <= 0))
            {
                remainder = argument.Hi < -20 && !p.IsRational ? remainder : 0;
                break;
            }

            Complex term = power * Gamma.Reciprocal(argument);
            double size = Math.Abs(term.Real) + Math.Abs(term.Imaginary);
            if (!double.IsFinite(size) || LogRemainderFactor(p, logModulus, k) is not { } factor)
            {
                remainder = p.IsRational ? double.PositiveInfinity : remainder;
                break;
            }

            double bound = power.Magnitude * Math.Exp(factor);
            if (bound > 4 * remainder && argument.Hi < -1)
            {
                break;
            }

            remainder = bound;
            if (remainder <= Rounding.Epsilon * rounding / 64)
            {
                break;
            }

            re += term.Real;
            im += term.Imaginary;
            rounding += size * (5 + k);
            power *= p.Gamma == 1 ? inverse : inverse * ((p.Gamma + k) / (k + 1));
        }

        return new(new(re.Hi, im.Hi), remainder + (Rounding.Epsilon * rounding));
    }
}
