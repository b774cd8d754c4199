using FractionalEpi.Arithmetic;
using FractionalEpi.Solvers.Adaptive;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Solvers;

/// <summary>Fractional integrals and derivatives, from time 0, of a function given as a delegate.</summary>
public static class FractionalCalculus
{
    /// <summary>The Riemann-Liouville integral (1/Γ(α)) ∫₀ᵗ (t − τ)^(α−1) f(τ) dτ, for α > 0. f may be singular at 0.</summary>
    public static Estimate<double> Integral(Func<double, double> f, double order, double t)
    {
        ArgumentNullException.ThrowIfNull(f);
        if (!(order > 0 && t >= 0 && double.IsFinite(order + t)))
        {
            throw new ArgumentOutOfRangeException(
                order > 0 ? nameof(t) : nameof(order),
                $"The order must be positive and t nonnegative, but they are {order} and {t}."
            );
        }

        if (t == 0)
        {
            return default;
        }

        // Near τ = t the value f(t) is integrated exactly, which leaves a bounded integrand however small the order.
        double half = t / 2,
            last = f(t),
            scale = Gamma.Reciprocal(order),
            exact = last * Math.Pow(half, order) / order;
        Estimate<double> early = Quadrature.Integrate(tau => f(tau) * Math.Pow(t - tau, order - 1), 0, half);
        Estimate<double> late = Quadrature.Integrate(lag => (f(t - lag) - last) * Math.Pow(lag, order - 1), 0, half);
        return new(
            (early.Value + late.Value + exact) * scale,
            (early.Error + late.Error + (16 * Rounding.Epsilon * Math.Abs(exact))) * scale
        );
    }

    /// <summary>
    /// The Caputo derivative (1/Γ(1 − α)) ∫₀ᵗ (t − τ)^−α f′(τ) dτ, for 0 &lt; α ≤ 1 and t > 0, from values of f alone.
    /// f must be continuous, and smooth just before t.
    /// </summary>
    public static Estimate<double> CaputoDerivative(Func<double, double> f, double order, double t) =>
        CaputoDerivative(f, order, t, Quadrature.Tightest, 0);

    /// <summary>The same for an f that is itself known only to the relative <paramref name="accuracy"/>, and has a kink at <paramref name="smoothSince"/>.</summary>
    internal static Estimate<double> CaputoDerivative(
        Func<double, double> f,
        double order,
        double t,
        double accuracy,
        double smoothSince
    )
    {
        ArgumentNullException.ThrowIfNull(f);
        if (!(CaputoProblem.IsOrder(order) && t > 0 && double.IsFinite(t)))
        {
            throw new ArgumentOutOfRangeException(
                CaputoProblem.IsOrder(order) ? nameof(t) : nameof(order),
                $"The order must be in (0, 1] and t positive, but they are {order} and {t}."
            );
        }

        // The last stretch is differentiated as a polynomial: shorter stretches fit better and round worse.
        (double start, Estimate<double> recent) = Enumerable
            .Range(1, 24)
            .Select(k => t - Math.ScaleB(t - smoothSince, -k))
            .Select(from => (Start: from, Part: Recent(f, order, from, t)))
            .MinBy(candidate => candidate.Part.Error is >= 0 and var error ? error : double.PositiveInfinity);

        // The rest is integrated by parts.
        double pivot = f(start),
            first = f(0),
            scale = Gamma.Reciprocal(1 - order),
            boundary = (pivot - first) * Math.Pow(t, -order);
        Estimate<double> earlier = Quadrature.Integrate(
            tau => (pivot - f(tau)) * Math.Pow(t - tau, -order - 1),
            0,
            start,
            accuracy
        );
        double rounding = 4 * Rounding.Epsilon * (Math.Abs(pivot) + Math.Abs(first)) * Math.Pow(t, -order);
        return new(
            recent.Value + (scale * (boundary + (order * earlier.Value))),
            recent.Error + (scale * (rounding + (order * earlier.Error)))
        );
    }

    private static Estimate<double> Recent(Func<double, double> f, double order, double start, double t)
    {
        double h = t - start,
            origin = f(start),
            rounding = 0;
        double Derivative(int stages)
        {
            var scheme = RadauScheme.WithStages(stages);
            double[] row = scheme.CaputoMatrix(order)[^stages..],
                increments = [.. scheme.Nodes.Select(c => f(start + (c * h)) - origin)];

            // Rounding in f, and in its argument.
            double noise = Rounding.Epsilon * (Math.Abs(origin) + (MaxNorm.Of(increments) * t / h));
            rounding = 2 * noise * row.Sum(Math.Abs);
            return Simd.Dot(row, increments);
        }

        double coarse = Derivative(8),
            fine = Derivative(12),
            scale = Math.Pow(h, -order);
        return new(fine * scale, (Math.Abs(fine - coarse) + rounding) * scale);
    }
}
