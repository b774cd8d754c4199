using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The Mittag-Leffler function E_{α,β}(z) = Σ zᵏ/Γ(αk + β) for α > 0 and real β, its derivatives and its
/// three-parameter form. A value too large for a double is infinite; one that cannot be determined is NaN.
/// </summary>
public static class MittagLeffler
{
    /// <summary>The relative error that results stay within, down to the underflow threshold.</summary>
    public const double RelativeAccuracy = 1e-13;

    internal static readonly Estimate<Complex> Undetermined = new(new(double.NaN, double.NaN), double.PositiveInfinity);

    /// <summary>E_{α,β}(x).</summary>
    public static double Evaluate(double alpha, double beta, double x) => Evaluate(alpha, beta, (Complex)x).Real;

    /// <summary>E_{α,β}(z).</summary>
    public static Complex Evaluate(double alpha, double beta, Complex z) => Estimate(alpha, beta, z).Value;

    /// <summary>E_{α,β}(z) by one method, with its error estimate, which is large or infinite outside that method's domain.</summary>
    public static Estimate<Complex> Estimate(double alpha, double beta, Complex z, MittagLefflerMethod method = MittagLefflerMethod.Automatic) =>
        Estimate(MittagLefflerParameters.Of(alpha, beta), z, method);

    /// <summary>The derivative of E_{α,β} of the given order at x.</summary>
    public static double Derivative(double alpha, double beta, double x, int order) => Derivative(alpha, beta, (Complex)x, order).Real;

    /// <summary>The derivative of E_{α,β} of the given order at z, which is order!·E^(order+1)_{α,β+α·order}(z).</summary>
    public static Complex Derivative(double alpha, double beta, Complex z, int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, 170);
        MittagLefflerParameters p = MittagLefflerParameters.Of(alpha, beta) with { Gamma = order + 1 };
        Complex value = Estimate(p, z, MittagLefflerMethod.Automatic).Value;

        // The factorial may lift a value that had underflowed back into range.
        return value.Magnitude < Rounding.Underflow && order > 1 && MittagLefflerReferee.Evaluate(p, z, 56) is { } precise
            ? (precise.Value * (BigFloat)Gamma.Of(order + 1)).ToComplex()
            : value * Gamma.Of(order + 1);
    }

    /// <summary>Prabhakar's function E^γ_{α,β}(x) = Σ (γ)ₖ xᵏ/(k! Γ(αk + β)).</summary>
    public static double ThreeParameter(double alpha, double beta, double gamma, double x) => ThreeParameter(alpha, beta, gamma, (Complex)x).Real;

    /// <summary>Prabhakar's function E^γ_{α,β}(z) = Σ (γ)ₖ zᵏ/(k! Γ(αk + β)).</summary>
    public static Complex ThreeParameter(double alpha, double beta, double gamma, Complex z) =>
        Estimate(MittagLefflerParameters.Of(alpha, beta, gamma), z, MittagLefflerMethod.Automatic).Value;

    internal static Estimate<Complex> Estimate(MittagLefflerParameters p, Complex z, MittagLefflerMethod method)
    {
        if (!Complex.IsFinite(z))
        {
            return Undetermined;
        }

        // A negative zero would put a real argument on the other side of the cut.
        z = new(z.Real, z.Imaginary + 0.0);
        Estimate<Complex> result = method switch
        {
            MittagLefflerMethod.Automatic => Automatic(p, z),
            MittagLefflerMethod.Series => PowerSeries.Evaluate(p, z),
            MittagLefflerMethod.Integral => Integral(p, z),
            MittagLefflerMethod.Asymptotic => AsymptoticExpansion.Evaluate(p, z),
            MittagLefflerMethod.HighPrecision => HighPrecision(p, z),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        return z.Imaginary == 0 ? result with { Value = result.Value.Real } : result;
    }

    private static Estimate<Complex> Automatic(MittagLefflerParameters p, Complex z)
    {
        double radius = p.Radius(z);
        Estimate<Complex> result;

        // The series cancels by about e^(ρ − Re s), where s is the leading singularity; a large β damps that.
        double cancellation = radius * (1 - Math.Max(0, Math.Cos(Math.Min(Math.Abs(z.Phase) / p.Alpha, Math.PI))));
        bool polynomial = p.Gamma <= 0 && double.IsInteger(p.Gamma);
        if ((polynomial || (radius < 30 + p.Beta.Hi && cancellation < 2.5 + Math.Max(0, p.Beta.Hi))) && IsAccurate(result = PowerSeries.Evaluate(p, z)))
        {
            return result;
        }

        // The expansion leaves e^−ρ, or nothing at all if the function is elementary.
        if ((radius > 28 || p.IsRational) && IsAccurate(result = AsymptoticExpansion.Evaluate(p, z)))
        {
            return result;
        }

        // What doubles miss lies near a zero, has extreme parameters or is out of their range.
        return IsAccurate(result = Integral(p, z)) || IsAccurate(result = ContourIntegral.Evaluate<DoubleDouble>(p, z)) ? result : HighPrecision(p, z);
    }

    private static Estimate<Complex> Integral(MittagLefflerParameters p, Complex z) =>
        p.Gamma == 1 ? BranchCutIntegral.Evaluate(p, z) : ContourIntegral.Evaluate<Float64>(p, z);

    private static Estimate<Complex> HighPrecision(MittagLefflerParameters p, Complex z)
    {
        if (MittagLefflerReferee.Evaluate(p, z, 60) is not { } precise)
        {
            return z.Imaginary == 0 && z.Real > 1 && p.Gamma > 0 && p.Radius(z) > 1e12 ? new(double.PositiveInfinity, double.PositiveInfinity) : Undetermined;
        }

        Complex value = precise.Value.ToComplex();
        double error = double.Exp2(precise.ErrorLog2);
        return precise.CorrectBits > 50 || error < Rounding.Underflow || (precise.Value.Size == 0 && error < 1e-100) || precise.ErrorLog2 < -300
            ? new(precise.CorrectBits > 1 ? value : 0, (2 * error) + (Rounding.Epsilon * value.Magnitude))
            : Undetermined;
    }

    /// <summary>The estimates are not bounds, so they must meet the promise with a factor of two to spare.</summary>
    private static bool IsAccurate(Estimate<Complex> result) =>
        Complex.IsFinite(result.Value) && result.Error <= RelativeAccuracy / 2 * Math.Max(result.Value.Magnitude, Rounding.Underflow);
}
