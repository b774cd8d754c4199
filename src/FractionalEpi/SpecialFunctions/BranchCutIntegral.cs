using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The two-parameter function by Laplace inversion with the contour folded onto the negative axis (compare Gorenflo,
/// Loutchko and Luchko 2002). For δ = β − α &lt; 1 and z ≠ 0,
/// E = residues + (1/π) ∫₀^∞ e^−r r^−δ (w sin πβ − z sin πδ) / ((z − w e^(iπα))(z − w e^(−iπα))) dr, with w = r^α.
/// The sines that make E tiny for β near α or α near 1 stand outside the quadrature, so its error is relative.
/// </summary>
/// <remarks>
/// The rule is the trapezoidal one in u = log r. All poles share Re u = log ρ, which is put midway between two nodes;
/// a pole at angle d inside the cut then counts exactly with the weight 1/(1 + e^(−2πd/h)), however small d is.
/// </remarks>
internal static class BranchCutIntegral
{
    /// <summary>Bounds the time for tiny α, where both the nodes and the steps that lower β grow like 1/α.</summary>
    private const int MaxNodes = 20_000;

    /// <summary>
    /// The log of the largest w/|z|. Terms are divided by its fourth power, and vanish if that overflows.
    /// </summary>
    private const double MaxLogRatio = 140;

    /// <summary>The relative size at which a term of the tail is dropped: a two-hundredth of a rounding.</summary>
    private const double Negligible = 1e-18;

    /// <summary>The tail starts at this u or below. There r ≤ 0.02, and the series of e^−r is short.</summary>
    private const double HighestTailStart = -4;

    /// <summary>Beyond this log ρ the poles lie so far above the nodes that the alignment does not matter.</summary>
    private const double MaxAlignedLogRadius = 20;

    /// <summary>
    /// The largest |arg s| of a pole that counts: a quarter turn past the cut, where eˢ stops decaying.
    /// </summary>
    private const double MaxPoleAngle = 1.5 * Math.PI;

    /// <summary>Roundings allowed for adding up the residues when they are the whole value.</summary>
    private const double RationalRoundings = 16;

    public static Estimate<Complex> Evaluate(MittagLefflerParameters p, Complex z)
    {
        double steps = Math.Max(0, Math.Floor((p.Delta - 1).Hi / p.Alpha) + 1);
        if (z == 0 || steps > MaxNodes)
        {
            return MittagLeffler.Undetermined;
        }

        // E_{α,β}(z) = (E_{α,β−α}(z) − 1/Γ(β − α))/z brings δ below 1. Rounding can leave the count of steps short.
        Complex inverse = 1 / z;
        Complex power = 1;
        Complex head = 0;
        double headError = 0;
        for (int k = 0; k < steps || (p.Delta - 1).Hi >= 0; k++)
        {
            power *= inverse;
            Complex term = power * Gamma.Reciprocal(p.Delta);
            head -= term;
            headError += Rounding.Epsilon * ((term.Magnitude * (4 + k)) + head.Magnitude);
            p = new(p.Alpha, p.Gamma, p.Delta - p.Alpha);
        }

        (Complex reduced, double reducedError) = Reduced(p, z);
        double error = headError + (power.Magnitude * (reducedError + (Rounding.Epsilon * steps * reduced.Magnitude)));
        return double.IsFinite(error) ? new(head + (power * reduced), error) : MittagLeffler.Undetermined;
    }

    /// <summary>The function for δ &lt; 1.</summary>
    private static Estimate<Complex> Reduced(MittagLefflerParameters p, Complex z)
    {
        double logRadius = Math.Log(z.Magnitude) / p.Alpha;
        Grid grid = PlaceNodes(p, logRadius);
        double logLargestRatio = p.Alpha * (grid.Top - logRadius);
        if (grid.Count > MaxNodes || logLargestRatio > MaxLogRatio)
        {
            return MittagLeffler.Undetermined;
        }

        double h = grid.Step;
        (Complex body, double bodyRounding, double tailStart) = SumNodes(p, z, grid);
        (Complex tail, double tailRounding) = Tail(p, z, tailStart, h);
        Complex value = (body + tail) * (h / Math.PI);
        double error = Rounding.Epsilon * (bodyRounding + tailRounding) * (h / Math.PI);
        return AddResidues(new(value, error), p, z, logRadius, h);
    }

    private static Grid PlaceNodes(MittagLefflerParameters p, double logRadius)
    {
        // For large r the integrand in u is at most a multiple of e^−r r^q.
        double q = (1 - p.Delta).Hi + p.Alpha;

        // The rule's relative error on ∫ e^−r r^q du is 2|Γ(q + 2πi/h)|/Γ(q) ≈ 5 (2π/h)^(q−½) e^(−π²/h)/Γ(q).
        // This step keeps it below 1e-18.
        double h = 1 / Math.Ceiling(4.5 + (0.45 * q));

        // Above the top, e^−r r^q is negligible beside its peak at r = q. Below the bottom, w/|z| ≤ 1/e.
        double top = Math.Log(45 + (4 * q));
        double bottom = Math.Min(HighestTailStart, logRadius - (1 / p.Alpha));
        double offset = logRadius > MaxAlignedLogRadius ? 0 : Math.IEEERemainder(logRadius - (h / 2), h);
        return new(h, offset, top, bottom);
    }

    /// <summary>
    /// The sum of the integrand over the grid, its rounding in units of ε, and the first node that is left to the tail.
    /// </summary>
    private static (Complex Sum, double Rounding, double TailStart) SumNodes(
        MittagLefflerParameters p,
        Complex z,
        Grid grid
    )
    {
        double exponent = (1 - p.Delta).Hi;
        double sinBeta = Gamma.SinPi(p.Beta);
        double sinDelta = Gamma.SinPi(p.Delta);

        // z and w are both divided by |z|, so that their powers stay in range.
        double modulus = z.Magnitude;
        Complex direction = z / modulus;

        // e^(iπα), the direction of s^α on the upper edge of the cut.
        Complex edge = new(Gamma.SinPi((DoubleDouble)0.5 - p.Alpha), Gamma.SinPi(p.Alpha));
        Complex sum = 0;
        Complex lost = 0;
        double rounding = 0;
        int node = (int)Math.Ceiling(grid.Top / grid.Step);
        for (; grid.At(node) > grid.Bottom; node--)
        {
            double u = grid.At(node);
            double r = Math.Exp(u);
            double w = Math.Exp(p.Alpha * u) / modulus;
            double weight = Math.Exp((exponent * u) - r);
            Complex numerator = (w * sinBeta) - (direction * sinDelta);
            Complex denominator = (direction - (w * edge)) * (direction - (w * Complex.Conjugate(edge)));
            double norm = (denominator.Real * denominator.Real) + (denominator.Imaginary * denominator.Imaginary);
            Complex term = numerator * Complex.Conjugate(denominator) * (weight / norm);

            // For small α there are thousands of nodes, so the sum is compensated (Kahan 1965).
            Complex compensated = term + lost;
            Complex next = sum + compensated;
            lost = compensated - (next - sum);
            sum = next;

            // Near a pole the factors of the denominator cancel.
            double denominatorSize = Math.Sqrt(norm);
            double cancellation = 2 * w * (1 + w) / denominatorSize;
            double termSize = weight * ((w * Math.Abs(sinBeta)) + Math.Abs(sinDelta)) / denominatorSize;
            double roundings = 6 + r + Math.Abs(exponent * u) + (cancellation * (1 + Math.Abs(p.Alpha * u)));
            rounding += termSize * roundings;
        }

        return (sum / modulus, rounding / modulus, grid.At(node));
    }

    /// <summary>
    /// The nodes u, u − h, … in closed form. Expanded in r and in w/z the integrand is a sum of terms e^(qu), and each
    /// of those is a geometric series over the nodes.
    /// </summary>
    private static (Complex Sum, double Rounding) Tail(MittagLefflerParameters p, Complex z, double u, double h)
    {
        double r = Math.Exp(u);
        Complex ratio = Math.Exp(p.Alpha * u) / z;
        Complex power = -Math.Exp((1 - p.Delta).Hi * u) / z;
        Complex sum = 0;
        double rounding = 0;

        // The first term's sine may vanish, so the cutoff is relative to the second term.
        double cutoff = Negligible * power.Magnitude * Math.Min(1, ratio.Magnitude);
        for (int k = 0; power.Magnitude > cutoff; k++)
        {
            DoubleDouble argument = p.Delta - ((DoubleDouble)p.Alpha * k);
            double q = (1 - argument).Hi;
            Complex term = power * (SumOverTailNodes(q, r, h) * Gamma.SinPi(argument));
            sum += term;
            rounding += term.Magnitude * (6 + k + Math.Abs(q * u));
            power *= ratio;
        }

        return (sum, rounding);
    }

    /// <summary>Σₙ exp(−r e^(−nh)) e^(−qnh) = Σₘ (−r)ᵐ/(m! (1 − e^(−(q+m)h))), both sums from 0.</summary>
    private static double SumOverTailNodes(double q, double r, double h)
    {
        double sum = 0;
        double factor = 1;
        for (int m = 0; Math.Abs(factor) > Negligible; m++)
        {
            sum -= factor / Rounding.ExpM1(-(q + m) * h);
            factor *= -r / (m + 1);
        }

        return sum;
    }

    /// <summary>Adds each pole's residue, with the weight that the trapezoidal rule of step h leaves to it.</summary>
    private static Estimate<Complex> AddResidues(
        Estimate<Complex> integral,
        MittagLefflerParameters p,
        Complex z,
        double logRadius,
        double h
    )
    {
        (Complex value, double error) = integral;
        double integralSize = value.Magnitude;
        (int first, int last) = p.Branches(z.Phase, MaxPoleAngle);
        for (int branch = first; branch <= last; branch++)
        {
            double angleInsideCut = Math.PI - Math.Abs((z.Phase + (Math.Tau * branch)) / p.Alpha);
            double weight = 1 / (1 + Math.Exp(-Math.Tau * angleInsideCut / h));
            Estimate<Complex> residue = ExponentialTerms.Evaluate(p, z, branch, integralSize);
            value += weight * residue.Value;

            // Rounding moves the pole off the midpoint between two nodes, which changes its weight.
            double positionError = Rounding.Epsilon * (4 + Math.Abs(logRadius) + (1 / p.Alpha));
            double misalignment = positionError * (Math.Tau / h) * (1 - weight);
            double weightError = p.IsRational ? 0 : misalignment * residue.Value.Magnitude;
            error += weight * (residue.Error + weightError);
        }

        double summationError = p.IsRational ? RationalRoundings * Rounding.Epsilon * value.Magnitude : 0;
        return new(value, error + summationError);
    }

    /// <summary>The nodes u = Offset + n·Step that are summed one by one, from about Top down to Bottom.</summary>
    private readonly record struct Grid(double Step, double Offset, double Top, double Bottom)
    {
        public double Count => (Top - Bottom) / Step;

        public double At(int node) => Offset + (node * Step);
    }
}
