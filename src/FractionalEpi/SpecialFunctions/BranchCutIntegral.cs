using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The two-parameter function by Laplace inversion with the contour folded onto the negative axis. For δ = β − α &lt; 1,
/// E = residues + (1/π) ∫₀^∞ e^−r r^−δ (w sin πβ − z sin πδ) / ((z − w e^(iπα))(z − w e^(−iπα))) dr, with w = r^α.
/// The sines that make E tiny for β near α or α near 1 stand outside the quadrature, so its error is relative.
/// </summary>
/// <remarks>
/// The rule is the trapezoidal one in u = log r. All poles share Re u = log ρ, which is put midway between two nodes;
/// a pole at angle d inside the cut then counts exactly with the weight 1/(1 + e^(−2πd/h)), however small d is.
/// </remarks>
internal static class BranchCutIntegral
{
    private const int MaxNodes = 20_000;

    /// <summary>
    /// The log of the largest w/|z|. Terms are divided by its fourth power, and vanish if that overflows.
    /// </summary>
    private const double MaxLogRatio = 140;

    public static Estimate<Complex> Evaluate(MittagLefflerParameters p, Complex z)
    {
        double steps = Math.Max(0, Math.Floor((p.Delta - 1).Hi / p.Alpha) + 1);
        if (z == 0 || steps > MaxNodes)
        {
            return MittagLeffler.Undetermined;
        }

        // E_{α,β}(z) = (E_{α,β−α}(z) − 1/Γ(β − α))/z brings δ below 1.
        Complex inverse = 1 / z,
            power = 1,
            head = 0;
        double headError = 0;
        for (int k = 0; k < steps || (p.Delta - 1).Hi >= 0; k++)
        {
            power *= inverse;
            Complex term = power * Gamma.Reciprocal(p.Delta);
            head -= term;
            headError += Rounding.Epsilon * ((term.Magnitude * (4 + k)) + head.Magnitude);
            p = new(p.Alpha, p.Gamma, p.Delta - p.Alpha);
        }

        (Complex value, double error) = Reduced(p, z);
        error = headError + (power.Magnitude * (error + (Rounding.Epsilon * steps * value.Magnitude)));
        return double.IsFinite(error) ? new(head + (power * value), error) : MittagLeffler.Undetermined;
    }

    private static Estimate<Complex> Reduced(MittagLefflerParameters p, Complex z)
    {
        // The rule's relative error on ∫ e^−r r^q du is 2|Γ(q + 2πi/h)|/Γ(q) ≈ 5 (2π/h)^(q−½) e^(−π²/h)/Γ(q): below 1e-18 here.
        double exponent = (1 - p.Delta).Hi,
            h = 1 / Math.Ceiling(4.5 + (0.45 * (exponent + p.Alpha)));
        double logRadius = Math.Log(z.Magnitude) / p.Alpha;
        double top = Math.Log(45 + (4 * (exponent + p.Alpha))),
            bottom = Math.Min(-4, logRadius - (1 / p.Alpha));
        double logLargestRatio = p.Alpha * (top - logRadius);
        if ((top - bottom) / h > MaxNodes || logLargestRatio > MaxLogRatio)
        {
            return MittagLeffler.Undetermined;
        }

        // Far above the nodes the poles' weights no longer depend on the alignment.
        double offset = logRadius > 20 ? 0 : Math.IEEERemainder(logRadius - (h / 2), h);
        double sinBeta = Gamma.SinPi(p.Beta),
            sinDelta = Gamma.SinPi(p.Delta),
            modulus = z.Magnitude;
        Complex edge = new(Gamma.SinPi((DoubleDouble)0.5 - p.Alpha), Gamma.SinPi(p.Alpha)),
            direction = z / modulus,
            sum = 0,
            lost = 0;
        double rounding = 0;
        int node = (int)Math.Ceiling(top / h);
        for (; offset + (node * h) > bottom; node--)
        {
            double u = offset + (node * h),
                r = Math.Exp(u),
                w = Math.Exp(p.Alpha * u) / modulus;
            Complex above = direction - (w * edge),
                below = direction - (w * Complex.Conjugate(edge)),
                product = above * below;
            double weight = Math.Exp((exponent * u) - r),
                norm = (product.Real * product.Real) + (product.Imaginary * product.Imaginary);

            // For small α there are thousands of nodes, so the sum is compensated (Kahan).
            Complex term =
                    (((w * sinBeta) - (direction * sinDelta)) * Complex.Conjugate(product) * (weight / norm)) + lost,
                next = sum + term;
            (sum, lost) = (next, term - (next - sum));

            // Near a pole the factors of the denominator cancel.
            double size = Math.Sqrt(norm),
                cancellation = 2 * w * (1 + w) / size;
            rounding +=
                weight
                * ((w * Math.Abs(sinBeta)) + Math.Abs(sinDelta))
                / size
                * (6 + r + Math.Abs(exponent * u) + (cancellation * (1 + Math.Abs(p.Alpha * u))));
        }

        (Complex tail, double tailRounding) = Tail(p, z, offset + (node * h), h);
        Complex value = ((sum / modulus) + tail) * (h / Math.PI);
        double error = Rounding.Epsilon * ((rounding / modulus) + tailRounding) * (h / Math.PI),
            rest = value.Magnitude;
        (int first, int last) = p.Branches(z.Phase, 1.5 * Math.PI);
        for (int j = first; j <= last; j++)
        {
            double inside = Math.PI - Math.Abs((z.Phase + (Math.Tau * j)) / p.Alpha),
                weight = 1 / (1 + Math.Exp(-Math.Tau * inside / h));
            Estimate<Complex> residue = ExponentialTerms.Evaluate(p, z, j, rest);
            value += weight * residue.Value;
            double misalignment =
                Rounding.Epsilon * (4 + Math.Abs(logRadius) + (1 / p.Alpha)) * (Math.Tau / h) * (1 - weight);
            error += weight * (residue.Error + (p.IsRational ? 0 : misalignment * residue.Value.Magnitude));
        }

        return new(value, error + (p.IsRational ? 16 * Rounding.Epsilon * value.Magnitude : 0));
    }

    /// <summary>
    /// The nodes u, u − h, … in closed form. Expanded in r and in w/z the integrand is a sum of terms e^(qu), and each
    /// of those is a geometric series over the nodes.
    /// </summary>
    private static (Complex Sum, double Rounding) Tail(MittagLefflerParameters p, Complex z, double u, double h)
    {
        double r = Math.Exp(u),
            rounding = 0;
        Complex ratio = Math.Exp(p.Alpha * u) / z,
            power = -Math.Exp((1 - p.Delta).Hi * u) / z,
            sum = 0;
        double negligible = 1e-18 * power.Magnitude * Math.Min(1, ratio.Magnitude);
        for (int k = 0; power.Magnitude > negligible; k++)
        {
            DoubleDouble argument = p.Delta - ((DoubleDouble)p.Alpha * k);
            double q = (1 - argument).Hi,
                inner = 0,
                factor = 1;
            for (int m = 0; Math.Abs(factor) > 1e-18; m++)
            {
                inner -= factor / Rounding.ExpM1(-(q + m) * h);
                factor *= -r / (m + 1);
            }

            Complex term = power * (inner * Gamma.SinPi(argument));
            sum += term;
            rounding += term.Magnitude * (6 + k + Math.Abs(q * u));
            power *= ratio;
        }

        return (sum, rounding);
    }
}
