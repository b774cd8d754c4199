using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

// The formula of AsymptoticExpansion at the working precision. Sizes and errors are held as logarithms to base 2,
// since they leave the range of doubles.
internal static partial class MittagLefflerReferee
{
    /// <summary>A remainder bound this many bits above the one before shows that the series diverges.</summary>
    private const double DivergenceBits = 2;

    /// <summary>log₂ of a bound on an exponential term that has saturated to zero, with Re s &lt; −1e12.</summary>
    private const double SaturatedTermLog2 = -1e11;

    /// <summary>Bits added to an error that is an estimate and not a bound.</summary>
    private const double EstimateSlackBits = 2;

    private static RefereeValue? Asymptotic(MittagLefflerParameters<BigFloat> p, Complex<BigFloat> z, int bits)
    {
        MittagLefflerParameters rounded = p.Rounded;
        Complex<BigFloat> logZ = z.Log();
        double logModulus = logZ.Re.ToDouble();
        (Complex<BigFloat> sum, double errorLog2) = AlgebraicPart(p, z, logModulus, bits);
        if (!IsRational(p))
        {
            errorLog2 = Math.Max(errorLog2, AsymptoticExpansion.LogStokesTerm(rounded, logModulus) / Rounding.Ln2);
        }

        (int first, int last) = rounded.Branches(logZ.Im.ToDouble());
        for (int branch = first; branch <= last; branch++)
        {
            if (ExponentialTerms.Saturation(rounded, z.ToComplex(), branch) < 0)
            {
                errorLog2 = Math.Max(errorLog2, SaturatedTermLog2);
                continue;
            }

            RefereeValue term = ExponentialTerm(p, logZ, branch);
            sum += term.Value;
            errorLog2 = Math.Max(errorLog2, term.ErrorLog2);
        }

        if (!(errorLog2 < double.PositiveInfinity))
        {
            return null;
        }

        // The errors add up to at most the largest times their number: one for each branch and one for the series.
        int parts = 2 + last - first;
        return new(sum, errorLog2 + EstimateSlackBits + Math.Log2(parts));
    }

    /// <summary>The series in 1/z, summed until it ends, diverges or is accurate to so many bits.</summary>
    private static RefereeValue AlgebraicPart(
        MittagLefflerParameters<BigFloat> p,
        Complex<BigFloat> z,
        double logModulus,
        int bits
    )
    {
        MittagLefflerParameters rounded = p.Rounded;
        bool isRational = IsRational(p);
        Complex<BigFloat> inverse = z.Reciprocal();
        Complex<BigFloat> power = ((-z).Log() * -p.Gamma).Exp();
        Complex<BigFloat> sum = default;
        double peakLog2 = double.NegativeInfinity;
        double remainderLog2 = double.PositiveInfinity;
        for (int k = 0; k < MaxTerms; k++)
        {
            BigFloat argument = Shifted(p, offset: 0, -k);
            bool onlyPolesRemain = isRational && argument.Sign <= 0;
            if (onlyPolesRemain)
            {
                remainderLog2 = double.NegativeInfinity;
                break;
            }

            double? logFactor = AsymptoticExpansion.LogRemainderFactor(rounded, logModulus, k);
            if (logFactor is null)
            {
                break;
            }

            double boundLog2 = Log2Modulus(power) + (logFactor.Value / Rounding.Ln2);
            bool diverges = boundLog2 > remainderLog2 + DivergenceBits && argument.Sign < 0;
            if (diverges)
            {
                break;
            }

            // NaN is a zero power times an infinite factor: the series has ended.
            remainderLog2 = double.IsNaN(boundLog2) ? double.NegativeInfinity : boundLog2;
            if (remainderLog2 < peakLog2 - bits)
            {
                break;
            }

            Complex<BigFloat> term = power * BigGamma.Reciprocal(argument);
            sum += term;
            peakLog2 = Math.Max(peakLog2, Log2Modulus(term));
            power *= inverse * ((p.Gamma + k) / (k + 1));
        }

        return new(sum, Math.Max(remainderLog2, peakLog2 - bits));
    }

    private static RefereeValue ExponentialTerm(MittagLefflerParameters<BigFloat> p, Complex<BigFloat> logZ, int branch)
    {
        var factors = ExponentialTerms.Factors(p, logZ, branch);
        Complex<BigFloat> term = factors.Exponent.Exp() * factors.Sum * BigGamma.Reciprocal(p.Gamma);
        return new(term, Log2Modulus(term) + factors.RelativeErrorLog2 + EstimateSlackBits);
    }
}
