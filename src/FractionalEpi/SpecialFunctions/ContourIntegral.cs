using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E^γ_{α,β}(z) = (1/2πi) ∫ eˢ s^−β (1 − z s^−α)^−γ ds on a parabola around every singularity. It serves all
/// parameters, but its error is relative to the integrand, so a tiny value needs a wider arithmetic. Compare
/// Garrappa 2015.
/// </summary>
internal static class ContourIntegral
{
    /// <summary>Bounds the time: the nodes of the first trapezoidal sum, before any halving of the step.</summary>
    private const double MaxNodes = 4000;

    /// <summary>
    /// Further right, a double no longer resolves the gap between the singularity and the contour well.
    /// </summary>
    private const double MaxVertex = 1e12;

    public static Estimate<Complex> Evaluate<T>(MittagLefflerParameters p, Complex z)
        where T : struct, IReal<T>
    {
        var integral = Scaled(p.In<T>(), Complex<T>.From(z));
        if (integral is null)
        {
            return MittagLeffler.Undetermined;
        }

        (Estimate<Complex<T>> scaled, double logScale) = integral.Value;
        double scale = Math.Exp(logScale);
        Complex value = scaled.Value.ToComplex() * scale;
        return new(value, (scaled.Error * scale) + (2 * Rounding.Epsilon * value.Magnitude));
    }

    /// <summary>The value over e^LogScale; null if the singularities lie too far apart for a contour.</summary>
    public static (Estimate<Complex<T>> Scaled, double LogScale)? Scaled<T>(MittagLefflerParameters<T> p, Complex<T> z)
        where T : struct, IReal<T>
    {
        MittagLefflerParameters rounded = p.Rounded;
        Complex point = z.ToComplex();
        Parabola contour = PlaceContour(rounded, point, T.Bits);
        if (!(contour.Nodes < MaxNodes) || contour.Vertex > MaxVertex || T.Bits > ContourQuadrature.MaxBits)
        {
            return null;
        }

        double logScale = LogIntegrandSize(rounded, point, contour.Vertex);
        bool isReal = point.Imaginary == 0;
        Complex<T>[] arguments = isReal ? [z] : [z, z.Conjugate];
        var integrand = new Integrand<T>(p, arguments, logScale);
        Estimate<T>[] parts = ContourQuadrature.Integrate<T>(contour, arguments.Length, integrand.Evaluate);

        var value = new Complex<T>(parts[0].Value, isReal ? default : parts[1].Value);
        double error = parts.Sum(part => part.Error);
        return (new Estimate<Complex<T>>(value, error), logScale);
    }

    private static Parabola PlaceContour(MittagLefflerParameters p, Complex z, int bits)
    {
        double depth = bits * Rounding.Ln2;

        // For fractional γ the singularities are branch points. Their cuts run to the origin, so none may stay outside.
        double order = double.IsInteger(p.Gamma) ? Math.Abs(p.Gamma) + Math.Abs(p.Delta.Hi) : double.PositiveInfinity;

        // The integrand is like eˢ s^−δ for |s| < ρ and like eˢ s^−β for |s| > ρ, and eˢ s^−b has its saddle at b.
        double saddle = p.Radius(z) > p.Beta.Hi ? p.Delta.Hi : p.Beta.Hi;
        double gap = Math.Max(Parabola.LeastGap(depth), saddle);
        Parabola contour = Parabola.Around([0, .. p.Singularities(z)], gap, depth, order);
        return contour.PastHump(-Math.Min(p.Beta.Hi, p.Delta.Hi), depth);
    }

    /// <summary>log |eˢ s^−β (1 − z s^−α)^−γ| at a positive s.</summary>
    private static double LogIntegrandSize(MittagLefflerParameters p, Complex z, double s)
    {
        Complex factor = 1 - (z * Math.Pow(s, -p.Alpha));
        return s - (p.Beta.Hi * Math.Log(s)) - (p.Gamma * Math.Log(factor.Magnitude));
    }

    /// <summary>
    /// The integrand over e^logScale. The arguments are a real z alone, or z and its conjugate; the two entries are
    /// then the integrands of Re E and Im E, each with the symmetry that the quadrature needs.
    /// </summary>
    private sealed class Integrand<T>(MittagLefflerParameters<T> p, Complex<T>[] arguments, double logScale)
        where T : struct, IReal<T>
    {
        private readonly MittagLefflerParameters rounded = p.Rounded;
        private readonly T beta = p.Beta;

        public void Evaluate(Complex<T> s, Complex<T>[] values, double[] noise)
        {
            Complex<T> logS = s.Log();
            Complex<T> power = (logS * -p.Alpha).Exp();
            Complex<T> commonExponent = s - (logS * beta) - (T)logScale;
            for (int i = 0; i < arguments.Length; i++)
            {
                Complex<T> ratio = arguments[i] * power;
                Complex<T> factor = (T)1.0 - ratio;
                Complex<T> logFactor = factor.Log() * p.Gamma;
                values[i] = (commonExponent - logFactor).Exp();

                // The absolute error of each part of the exponent is a relative error of the value.
                double factorRoundings = ratio.Size / factor.Size * (2 + (rounded.Alpha * logS.Size));
                double cancellation = Math.Abs(rounded.Gamma) * (1 + factorRoundings);
                double roundings = 2 + s.Size + (Math.Abs(rounded.Beta.Hi) * logS.Size) + logFactor.Size + cancellation;
                noise[i] = values[i].Size * roundings;
            }

            if (arguments.Length == 2)
            {
                SeparateRealAndImaginary(values, noise);
            }
        }

        /// <summary>Re E(z) = (E(z) + E(z̄))/2 and Im E(z) = (E(z) − E(z̄))/2i.</summary>
        private static void SeparateRealAndImaginary(Complex<T>[] values, double[] noise)
        {
            Complex<T> atZ = values[0];
            Complex<T> atConjugate = values[1];
            values[0] = (atZ + atConjugate) * (T)0.5;
            values[1] = (atZ - atConjugate) * new Complex<T>(0, -0.5);

            double meanNoise = (noise[0] + noise[1]) / 2;
            noise[0] = meanNoise;
            noise[1] = meanNoise;
        }
    }
}
