using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// What a singularity s of the Laplace transform (s^α = z) adds to E^γ_{α,β}(z):
/// eˢ s^(γ−β) α^−γ Σ cₖ s^−k / Γ(γ − k), where Σ cₖ wᵏ = (1 + w)^−δ (((1 + w)^α − 1)/(αw))^−γ.
/// For whole γ the sum ends and this is a residue; otherwise it is asymptotic in s.
/// </summary>
internal static class ExponentialTerms
{
    private const int MaxTerms = 400;

    /// <summary>The term of one branch in doubles, redone in double-double if its rounding would show beside <paramref name="rest"/>.</summary>
    public static Estimate<Complex> Evaluate(MittagLefflerParameters p, Complex z, int branch, double rest)
    {
        Estimate<Complex> term = Evaluate<Float64>(p, z, branch);
        return term.Error <= 40 * Rounding.Epsilon * Math.Max(rest, term.Value.Magnitude)
            ? term
            : Evaluate<DoubleDouble>(p, z, branch);
    }

    /// <summary>
    /// The term as exp(Exponent) · Sum / Γ(γ), so that the caller deals with overflow. RelativeError covers both parts.
    /// </summary>
    public static (Complex<T> Exponent, Complex<T> Sum, double RelativeErrorLog2) Factors<T>(
        MittagLefflerParameters<T> p,
        Complex<T> logZ,
        int branch
    )
        where T : struct, IReal<T>
    {
        Complex<T> logS = new(logZ.Re / p.Alpha, (logZ.Im + (T.Pi * (2.0 * branch))) / p.Alpha),
            s = logS.Exp();
        Complex<T> exponent = s + (logS * (p.Gamma - p.Beta)) - (p.Gamma * T.Log(p.Alpha));
        (Complex<T> sum, double sumErrorLog2) = LocalExpansion(p, (-logS).Exp());

        // An error in log s is multiplied by |s| in the exponent.
        double amplification =
            ((s.Size + Math.Abs((p.Gamma - p.Beta).ToDouble())) * (2 + logS.Size)) + (exponent - s).Size + 4;
        return (exponent, sum, Math.Max(Math.Log2(amplification) - T.Bits, sumErrorLog2) + 0.5);
    }

    /// <summary>±∞ when |s| = ρ is so large that the sign of Re s settles the term; otherwise zero.</summary>
    public static double Saturation(MittagLefflerParameters p, Complex z, int branch)
    {
        double cos = Math.Cos((z.Phase + (Math.Tau * branch)) / p.Alpha);
        return Math.Abs(cos) > 1e-9 && p.Radius(z) * Math.Abs(cos) > 1e12 ? cos * double.PositiveInfinity : 0;
    }

    private static Estimate<Complex> Evaluate<T>(MittagLefflerParameters p, Complex z, int branch)
        where T : struct, IReal<T>
    {
        double saturation = Saturation(p, z, branch);
        if (saturation != 0)
        {
            return saturation < 0 ? default : new(double.PositiveInfinity, double.PositiveInfinity);
        }

        (Complex<T> exponent, Complex<T> sum, double errorLog2) = Factors(p.In<T>(), Complex<T>.From(z).Log(), branch);
        Complex value = (exponent.Exp() * sum).ToComplex() * Gamma.Reciprocal(p.Gamma);
        return new(
            value,
            errorLog2 < -4
                ? value.Magnitude * (double.Exp2(errorLog2) + (3 * Rounding.Epsilon))
                : double.PositiveInfinity
        );
    }

    /// <summary>Σ cₖ (γ − 1)(γ − 2)…(γ − k) s^−k, and log₂ of its relative error.</summary>
    private static (Complex<T> Sum, double ErrorLog2) LocalExpansion<T>(
        MittagLefflerParameters<T> p,
        Complex<T> inverse
    )
        where T : struct, IReal<T>
    {
        Complex<T> sum = (T)1.0,
            factor = sum;
        if ((p.Gamma - 1).ToDouble() == 0)
        {
            return (sum, double.NegativeInfinity);
        }

        List<T> quotient = [1],
            power = [1],
            binomial = [1];
        double total = 1,
            previous = 1,
            tail = double.PositiveInfinity;
        for (int k = 1; k < MaxTerms; k++)
        {
            factor = factor * inverse * (p.Gamma - k);
            if ((p.Gamma - k).ToDouble() == 0)
            {
                tail = 0;
                break;
            }

            // J. C. P. Miller's recurrence raises the series of the quotient to the power −γ.
            quotient.Add(quotient[k - 1] * (p.Alpha - k) / (k + 1));
            binomial.Add(binomial[k - 1] * (-p.Delta - (k - 1)) / k);
            T next = 0,
                coefficient = binomial[k];
            for (int j = 1; j <= k; j++)
            {
                next += (((1 - p.Gamma) * j) - k) * quotient[j] * power[k - j];
            }

            power.Add(next / k);
            double envelope = Math.Abs(coefficient.ToDouble());
            for (int j = 1; j <= k; j++)
            {
                T product = power[j] * binomial[k - j];
                coefficient += product;
                envelope += Math.Abs(product.ToDouble());
            }

            sum += factor * coefficient;
            double size = factor.Size * envelope;
            total += size * (k + 1);
            tail = 4 * Math.Max(size, previous);
            previous = size;
            if (Math.Log2(tail / total) < -T.Bits || (k - p.Gamma.ToDouble()) * inverse.Size > 1)
            {
                break;
            }
        }

        return (sum, Math.Max(Math.Log2(tail), Math.Log2(total) - T.Bits) + 1 - Math.Log2(sum.Size));
    }
}
