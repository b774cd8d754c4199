using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Properties.Solvers;

/// <summary>A problem and its exact solution.</summary>
internal sealed record SolvedProblem(CaputoProblem Problem, Func<double, double[]> Exact);

internal static class TestProblems
{
    /// <summary>D^α y = Ay + forcing(t) in every component.</summary>
    public static CaputoProblem Linear(
        double alpha,
        Matrix matrix,
        double[] start,
        Func<double, double>? forcing = null
    )
    {
        double[][] rows = matrix.ToRowArrays();
        return new(alpha, start, (t, y, f) =>
        {
            for (int i = 0; i < rows.Length; i++)
            {
                f[i] = Simd.Dot(rows[i], y) + (forcing?.Invoke(t) ?? 0);
            }
        }) { IsAutonomous = forcing is null };
    }

    /// <summary>D^α y = −λy, whose solution E_α(−λt^α) has the usual t^α start.</summary>
    public static SolvedProblem Relaxation(double alpha, double rate) =>
        new(new(alpha, [1], (_, y, f) => f[0] = -rate * y[0]) { IsAutonomous = true }, t =>
            [MittagLeffler.Evaluate(alpha, 1, -rate * Math.Pow(t, alpha))]
        );

    /// <summary>
    /// A nonlinear, coupled pair made to have the solution yᵢ = yᵢ(0) + sᵢ t^(pᵢ + αᵢ)/Γ(pᵢ + αᵢ + 1), so that D^α yᵢ = sᵢ t^pᵢ/Γ(pᵢ + 1)
    /// along it. With y(0) = (1, 0.05) and s = (1, −½), the second component changes sign before t = 1 if p ≤ 2.
    /// </summary>
    public static SolvedProblem Manufactured(double[] orders, double power, double rate)
    {
        double[] start = [1, 0.05],
            signs = [1, -0.5],
            factors = [.. orders.Select(alpha => Gamma.Reciprocal(power + alpha + 1))];
        double forcing = Gamma.Reciprocal(power + 1);
        double Exact(int i, double t) => start[i] + (signs[i] * Math.Pow(t, power + orders[i]) * factors[i]);
        return new(new(orders, start, (t, y, f) =>
            {
                (double u, double v, double drive) = (Exact(0, t), Exact(1, t), Math.Pow(t, power) * forcing);
                f[0] = (signs[0] * drive) - (rate * ((y[0] * y[0]) - (u * u)) / 2) + (0.3 * Math.Sin(y[1] - v));
                f[1] = (signs[1] * drive) - (rate * (y[1] - v)) - (0.3 * (y[0] - u));
            }), t => [Exact(0, t), Exact(1, t)]);
    }
}
