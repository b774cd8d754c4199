using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>A high-precision value, and log₂ of its absolute error.</summary>
internal readonly record struct RefereeValue(Complex<BigFloat> Value, double ErrorLog2)
{
    public double SizeLog2 => Math.Max(Value.Re.Log2, Value.Im.Log2);

    public double CorrectBits => double.IsNegativeInfinity(ErrorLog2) ? double.PositiveInfinity : SizeLog2 - ErrorLog2;

    /// <summary>The real or the imaginary part, widened by the error.</summary>
    public Interval<BigFloat> Enclose(BigFloat part) =>
        double.IsNegativeInfinity(ErrorLog2) ? new(part, part)
        : double.IsFinite(ErrorLog2) ? Interval<BigFloat>.Around(part, new(1, (long)Math.Ceiling(ErrorLog2)))
        : default;
}

/// <summary>
/// E^γ_{α,β}(z) to any number of bits, slowly. It is the defining series wherever that is affordable, the asymptotic
/// expansion where e^−ρ is below the accuracy asked for, and the contour integral for the tiny α between them.
/// </summary>
internal static class MittagLefflerReferee
{
    /// <summary>Past this many terms the series yields to the contour integral, if that applies.</summary>
    private const int CheapTerms = 1200;

    private const int MaxTerms = 50_000;

    /// <summary>For x beyond this, e^−x times any polynomial that can be summed is below 2^−x.</summary>
    private const double VanishingDecay = 1e12;

    /// <summary>
    /// Attempts at rising precision. With no correct bit each doubles it, so these reach 8 times the first.
    /// </summary>
    private const int UsualRounds = 4;

    /// <summary>
    /// From 84 bits these reach 2688: the whole range of doubles, from the largest term down to underflow.
    /// </summary>
    private const int RoundsToUnderflow = 6;

    /// <summary>Null if no method reaches the point. Near a zero of the function the error may be only absolute.</summary>
    /// <param name="p">The parameters.</param>
    /// <param name="z">The argument.</param>
    /// <param name="bits">The correct bits to aim for.</param>
    /// <param name="negligibleLog2">If given, a tiny value is pursued until log₂ of its error is below this.</param>
    public static RefereeValue? Evaluate(
        MittagLefflerParameters<BigFloat> p,
        Complex<BigFloat> z,
        int bits,
        double? negligibleLog2 = null
    )
    {
        RefereeValue? best = null;
        int rounds = negligibleLog2 is null ? UsualRounds : RoundsToUnderflow;
        try
        {
            for (int round = 0, working = bits + 24; round < rounds; round++)
            {
                best = Attempt(p, z, working) ?? best;
                if (best is not { } value || value.CorrectBits >= bits || value.ErrorLog2 <= negligibleLog2)
                {
                    break;
                }

                working += value.CorrectBits > 4 ? (int)(bits - value.CorrectBits) + 16 : working;
            }
        }
        catch (ArithmeticException)
        {
            // The value, or a term of it, is beyond even a 64-bit exponent.
            return null;
        }

        return best;
    }

    public static RefereeValue? Evaluate(MittagLefflerParameters p, Complex z, int bits, double? negligibleLog2 = null)
    {
        // Wide enough to hold δ exactly.
        using BigFloat.PrecisionScope exact = BigFloat.Precision(2200);
        return Evaluate(p.Exactly(), Complex<BigFloat>.From(z), bits, negligibleLog2);
    }

    /// <summary>How many terms of the series fall to 2^−bits of the first, and log₂ of the largest over the first.</summary>
    public static (int Terms, double GrowthLog2) SeriesCost(MittagLefflerParameters p, double modulus, int bits)
    {
        double start = Math.Max(1, p.Beta.Hi),
            peak = 0;
        for (int k = 1; k < MaxTerms; k += 1 + (k / 16))
        {
            double size =
                (k * Math.Log2(modulus))
                + ((Math.Abs(p.Gamma) - 1) * Math.Log2(k + 1))
                - ((Gamma.Log(start + (p.Alpha * k)) - Gamma.Log(start)) / Rounding.Ln2);
            peak = Math.Max(peak, size);
            if (size < -bits)
            {
                return (k, peak);
            }
        }

        return (int.MaxValue, peak);
    }

    private static RefereeValue? Attempt(MittagLefflerParameters<BigFloat> p, Complex<BigFloat> z, int bits)
    {
        MittagLefflerParameters rounded = p.Rounded;
        Complex point = z.ToComplex();
        double radius = rounded.Radius(point);
        bool rational = p.Alpha.IsInteger && p.Gamma.IsInteger && p.Delta.IsInteger;
        bool isExponentiallySmall = (p.Alpha - 1).IsZero && p.Delta.IsInteger && p.Delta.Sign <= 0 && z.Re.Sign < 0;
        if (isExponentiallySmall && !rational && Kummer(p, z, bits) is { } transformed)
        {
            return transformed;
        }

        if (radius > (rational ? 8 : bits * Rounding.Ln2) + (2 * (Math.Abs(rounded.Beta.Hi) + Math.Abs(rounded.Gamma))))
        {
            using BigFloat.PrecisionScope scope = BigFloat.Precision(
                bits + 16 + (int)Math.Min(Math.Log2(radius), 1100)
            );
            if (Asymptotic(p, z, bits, rational) is { } far && (far.CorrectBits > bits - 24 || radius > 4 * bits))
            {
                return far;
            }
        }

        (int terms, double growth) = SeriesCost(rounded, point.Magnitude, bits);
        if (terms > CheapTerms)
        {
            using BigFloat.PrecisionScope scope = BigFloat.Precision(bits + 16);
            if (ContourIntegral.Scaled(p, z) is var (scaled, logScale))
            {
                return new(scaled.Value * BigFloat.Exp(logScale), Math.Log2(scaled.Error) + (logScale / Rounding.Ln2));
            }
        }

        using BigFloat.PrecisionScope wide = BigFloat.Precision(bits + 16 + (int)growth);
        return terms < MaxTerms && growth < 4000 ? Series(p, z) : null;
    }

    /// <summary>
    /// Kummer's transformation E^γ_{1,β}(z) = eᶻ E^δ_{1,β}(−z) (DLMF 13.2.39). If δ is 0, −1, −2, … the second factor
    /// is a polynomial and the function has no algebraic tail: every other method would have to cancel down to eᶻ.
    /// </summary>
    private static RefereeValue? Kummer(MittagLefflerParameters<BigFloat> p, Complex<BigFloat> z, int bits)
    {
        double decay = z.Re.ToDouble();
        if (decay < -VanishingDecay)
        {
            return new(default, -VanishingDecay);
        }

        // eᶻ loses as many bits as z has before the point.
        int lost = (int)Math.Max(0, Log2Modulus(z));
        using BigFloat.PrecisionScope scope = BigFloat.Precision(bits + 16 + lost);
        if (Series(p with { Gamma = p.Delta, Delta = p.Gamma }, -z) is not { } polynomial)
        {
            return null;
        }

        double errorLog2 = Math.Max(polynomial.ErrorLog2, polynomial.SizeLog2 - bits) + 1;
        return new(z.Exp() * polynomial.Value, errorLog2 + (decay / Rounding.Ln2));
    }

    private static RefereeValue? Series(MittagLefflerParameters<BigFloat> p, Complex<BigFloat> z)
    {
        Complex<BigFloat> sum = default,
            power = (BigFloat)1;
        double peak = double.NegativeInfinity,
            previous = double.NaN,
            gamma = p.Gamma.ToDouble();
        for (int k = 0; k < 2 * MaxTerms; k++)
        {
            BigFloat argument = Shifted(p, p.Gamma, k);
            Complex<BigFloat> term = power * BigGamma.Reciprocal(argument);
            sum += term;
            power *= z * ((p.Gamma + k) / (k + 1));
            double size = Log2Modulus(term);
            peak = Math.Max(peak, size);

            // As in PowerSeries, the rest is below a geometric series.
            double ratio = double.Exp2(size - previous) * Math.Max(1, k / Math.Abs(gamma + k - 1));
            bool falling = (argument - p.Alpha).Sign > 0 && k > 1 - gamma && ratio < 1;
            if ((power.Re.IsZero && power.Im.IsZero) || (falling && size - Math.Log2(1 - ratio) < peak - BigFloat.Bits))
            {
                return new(sum, peak - BigFloat.Bits + 6 + (2 * Math.Log2(k + 2)));
            }

            previous = size;
        }

        return null;
    }

    private static RefereeValue? Asymptotic(
        MittagLefflerParameters<BigFloat> p,
        Complex<BigFloat> z,
        int bits,
        bool rational
    )
    {
        MittagLefflerParameters rounded = p.Rounded;
        Complex<BigFloat> logZ = z.Log(),
            inverse = z.Reciprocal(),
            power = ((-z).Log() * -p.Gamma).Exp(),
            sum = default;
        double logModulus = logZ.Re.ToDouble(),
            peak = double.NegativeInfinity,
            error = double.PositiveInfinity;
        for (int k = 0; k < MaxTerms; k++)
        {
            BigFloat argument = Shifted(p, 0, -k);
            if (rational && argument.Sign <= 0)
            {
                error = double.NegativeInfinity;
                break;
            }

            if (AsymptoticExpansion.LogRemainderFactor(rounded, logModulus, k) is not { } factor)
            {
                break;
            }

            double bound = Log2Modulus(power) + (factor / Rounding.Ln2);
            if (bound > error + 2 && argument.Sign < 0)
            {
                break;
            }

            error = double.IsNaN(bound) ? double.NegativeInfinity : bound;
            if (error < peak - bits)
            {
                break;
            }

            Complex<BigFloat> term = power * BigGamma.Reciprocal(argument);
            sum += term;
            peak = Math.Max(peak, Log2Modulus(term));
            power *= inverse * ((p.Gamma + k) / (k + 1));
        }

        error = Math.Max(
            Math.Max(error, peak - bits),
            rational ? double.NegativeInfinity : AsymptoticExpansion.LogStokesTerm(rounded, logModulus) / Rounding.Ln2
        );
        (int first, int last) = rounded.Branches(logZ.Im.ToDouble());
        for (int j = first; j <= last; j++)
        {
            if (ExponentialTerms.Saturation(rounded, z.ToComplex(), j) < 0)
            {
                // The term is below e^−1e11.
                error = Math.Max(error, -1e11);
                continue;
            }

            (Complex<BigFloat> exponent, Complex<BigFloat> series, double relative) = ExponentialTerms.Factors(
                p,
                logZ,
                j
            );
            Complex<BigFloat> term = exponent.Exp() * series * BigGamma.Reciprocal(p.Gamma);
            sum += term;
            error = Math.Max(error, Log2Modulus(term) + relative + 2);
        }

        return error < double.PositiveInfinity ? new(sum, error + 2 + Math.Log2(2 + last - first)) : null;
    }

    /// <summary>δ + α(offset + k), without rounding: it may lie arbitrarily near a pole of Γ.</summary>
    private static BigFloat Shifted(MittagLefflerParameters<BigFloat> p, BigFloat offset, int k)
    {
        using BigFloat.PrecisionScope exact = BigFloat.Precision((2 * BigFloat.Bits) + 2200);
        return p.Delta + (p.Alpha * (offset + k));
    }

    private static double Log2Modulus(Complex<BigFloat> z) => ((z.Re * z.Re) + (z.Im * z.Im)).Log2 / 2;
}
