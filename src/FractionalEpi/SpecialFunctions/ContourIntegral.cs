using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E^γ_{α,β}(z) = (1/2πi) ∫ eˢ s^−β (1 − z s^−α)^−γ ds on a parabola around every singularity. It serves all
/// parameters, but its error is relative to the integrand, so a tiny value needs a wider arithmetic.
/// </summary>
internal static class ContourIntegral
{
    private const double MaxNodes = 4000;

    public static Estimate<Complex> Evaluate<T>(MittagLefflerParameters p, Complex z)
        where T : struct, IReal<T>
    {
        if (Scaled(p.In<T>(), Complex<T>.From(z)) is not var (scaled, logScale))
        {
            return MittagLeffler.Undetermined;
        }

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
        double depth = T.Bits * Rounding.Ln2;

        // eˢ s^−β has its saddle at β. A branch point's cut runs to the origin, so it cannot be left outside.
        double order = double.IsInteger(rounded.Gamma)
            ? Math.Abs(rounded.Gamma) + Math.Abs(rounded.Delta.Hi)
            : double.PositiveInfinity;
        double saddle = rounded.Radius(point) > rounded.Beta.Hi ? rounded.Delta.Hi : rounded.Beta.Hi;
        var contour = Parabola
            .Around([0, .. rounded.Singularities(point)], Math.Max(depth / 20, saddle), depth, order)
            .PastHump(-Math.Min(rounded.Beta.Hi, rounded.Delta.Hi), depth);
        if (!(contour.Nodes < MaxNodes) || contour.Vertex > 1e12 || T.Bits > ContourQuadrature.MaxBits)
        {
            return null;
        }

        T beta = p.Beta;
        double logScale =
            contour.Vertex
            - (rounded.Beta.Hi * Math.Log(contour.Vertex))
            - (rounded.Gamma * Math.Log((1 - (point * Math.Pow(contour.Vertex, -rounded.Alpha))).Magnitude));
        Complex<T>[] arguments = point.Imaginary == 0 ? [z] : [z, z.Conjugate];
        Estimate<T>[] parts = ContourQuadrature.Integrate<T>(contour, arguments.Length, (s, values, noise) =>
        {
            Complex<T> logS = s.Log(),
                power = (logS * -p.Alpha).Exp(),
                common = s - (logS * beta) - (T)logScale;
            for (int i = 0; i < arguments.Length; i++)
            {
                Complex<T> ratio = arguments[i] * power,
                    factor = (T)1.0 - ratio,
                    logFactor = factor.Log() * p.Gamma;
                values[i] = (common - logFactor).Exp();
                double cancellation =
                    Math.Abs(rounded.Gamma) * (1 + (ratio.Size / factor.Size * (2 + (rounded.Alpha * logS.Size))));
                noise[i] =
                    values[i].Size
                    * (2 + s.Size + (Math.Abs(rounded.Beta.Hi) * logS.Size) + logFactor.Size + cancellation);
            }

            if (arguments.Length == 2)
            {
                // The integrands of Re E and Im E, each with the symmetry that the quadrature needs.
                (values[0], values[1]) = (
                    (values[0] + values[1]) * (T)0.5,
                    (values[0] - values[1]) * new Complex<T>(0, -0.5)
                );
                noise[0] = noise[1] = (noise[0] + noise[1]) / 2;
            }
        });
        return (
            new(new(parts[0].Value, parts.Length == 2 ? parts[1].Value : default), parts.Sum(part => part.Error)),
            logScale
        );
    }
}
