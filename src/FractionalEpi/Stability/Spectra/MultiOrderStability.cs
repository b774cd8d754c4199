using System.Numerics;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// With one order per equation, stability means that Δ(s) = det(diag(s^αᵢ) − A) has no zero with Re s ≥ 0 (Deng, Li and
/// Lü 2007). By the argument principle there are (Σαᵢ·π/2 − the turn of Δ(iω) over 0 &lt; ω &lt; ∞)/π of them.
/// </summary>
internal static class MultiOrderStability
{
    private const int MaxSteps = 20_000;

    public static LocalStability Test(Matrix<double> matrix, IReadOnlyList<double> orders)
    {
        LocalStability[] blocks =
        [
            .. new CouplingGraph(matrix)
                .Components()
                .Select(block =>
                    TestBlock(matrix.Principal(block).Balance().Matrix, [.. block.Select(i => orders[i])])
                ),
        ];
        return blocks.Contains(LocalStability.Unstable) ? LocalStability.Unstable
            : blocks.Contains(LocalStability.Undecided) ? LocalStability.Undecided
            : LocalStability.Stable;
    }

    private static LocalStability TestBlock(Matrix<double> matrix, double[] orders)
    {
        int n = orders.Length;
        double norm = matrix.FrobeniusNorm(),
            inverseNorm = matrix.Inverse().FrobeniusNorm();
        if (!(norm * inverseNorm < 1e12))
        {
            return LocalStability.Undecided;
        }

        // Outside this range of log ω, Δ stays within a small angle of its limit.
        double logOmega = orders.Min(alpha => Math.Log(0.1 / (n * inverseNorm)) / alpha),
            end = orders.Max(alpha => Math.Log(10 * n * norm) / alpha);
        double turn = 0,
            phase = (-matrix / norm).Determinant() > 0 ? 0 : Math.PI;
        for (int step = 0; step < MaxSteps; step++)
        {
            Complex[] powers =
            [
                .. orders.Select(alpha =>
                    Complex.FromPolarCoordinates(Math.Exp(alpha * logOmega), alpha * Math.PI / 2)
                ),
            ];
            double[] scales = [.. powers.Select(power => power.Magnitude + norm)];
            var lu = Matrix<Complex>
                .Build.Dense(n, n, (i, j) => ((i == j ? powers[i] : 0) - matrix[i, j]) / scales[i])
                .LU();
            turn += Math.IEEERemainder(lu.Determinant.Phase - phase, Math.Tau);
            phase = lu.Determinant.Phase;
            if (logOmega > end)
            {
                return Math.Round(((orders.Sum() * Math.PI / 2) - turn) / Math.PI) == 0
                    ? LocalStability.Stable
                    : LocalStability.Unstable;
            }

            // The step keeps ‖M⁻¹ΔM‖ so small that no turn can be missed.
            double speed =
                Math.Sqrt(n) * lu.Inverse().MapIndexed((_, j, entry) => entry * powers[j] / scales[j]).FrobeniusNorm();
            if (!(speed < 1e10))
            {
                break;
            }

            logOmega += Math.Log(1 + Math.Min(0.4 / speed, 2)) / orders.Max();
        }

        return LocalStability.Undecided;
    }
}
