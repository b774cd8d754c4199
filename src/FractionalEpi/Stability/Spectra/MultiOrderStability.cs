using System.Numerics;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// With one order per equation, stability means that Δ(s) = det(diag(s^αᵢ) − A) has no zero with Re s ≥ 0 (Deng, Li
/// and Lü 2007). By the argument principle there are (Σαᵢ·π/2 − the turn of Δ(iω) over 0 &lt; ω &lt; ∞)/π of them.
/// </summary>
internal static class MultiOrderStability
{
    /// <summary>The budget of steps in log ω for one block. Past it the result is undecided.</summary>
    private const int MaxSteps = 20_000;

    /// <summary>With a larger condition number A may be singular, so that s = 0 is a zero.</summary>
    private const double MaxCondition = 1e12;

    /// <summary>The sweep starts where n·ω^α·‖A⁻¹‖ is below this, so that Δ is within a small angle of Δ(0).</summary>
    private const double StartRatio = 0.1;

    /// <summary>It ends where ω^α/(n‖A‖) is above this, so that Δ is within a small angle of Π(iω)^αᵢ.</summary>
    private const double EndRatio = 10;

    /// <summary>The bound on √n‖M⁻¹ΔM‖ in one step, with M = diag(s^αᵢ) − A: so small that no turn is missed.</summary>
    private const double MaxMatrixChange = 0.4;

    /// <summary>The most that any ω^α grows in one step, as a multiple of itself.</summary>
    private const double MaxPowerGrowth = 2;

    /// <summary>Where M changes faster, a zero lies too near the imaginary axis to tell its side.</summary>
    private const double MaxSpeed = 1e10;

    public static LocalStability Test(Matrix<double> matrix, IReadOnlyList<double> orders)
    {
        List<LocalStability> outcomes = [];
        foreach (int[] block in new CouplingGraph(matrix).Components())
        {
            Matrix<double> balanced = matrix.Principal(block).Balance().Matrix;
            outcomes.Add(TestBlock(balanced, [.. block.Select(i => orders[i])]));
        }

        if (outcomes.Contains(LocalStability.Unstable))
        {
            return LocalStability.Unstable;
        }

        return outcomes.Contains(LocalStability.Undecided) ? LocalStability.Undecided : LocalStability.Stable;
    }

    private static LocalStability TestBlock(Matrix<double> matrix, double[] orders)
    {
        double? turn = Turn(matrix, orders);
        if (turn is null)
        {
            return LocalStability.Undecided;
        }

        double unstableZeros = Math.Round(((orders.Sum() * Math.PI / 2) - turn.Value) / Math.PI);
        return unstableZeros == 0 ? LocalStability.Stable : LocalStability.Unstable;
    }

    /// <summary>The change of arg Δ(iω) from ω = 0 to ∞, in radians; null if it cannot be followed.</summary>
    private static double? Turn(Matrix<double> matrix, double[] orders)
    {
        int n = orders.Length;
        double norm = matrix.FrobeniusNorm();
        double inverseNorm = matrix.Inverse().FrobeniusNorm();
        if (!(norm * inverseNorm < MaxCondition))
        {
            return null;
        }

        double logOmega = orders.Min(alpha => Math.Log(StartRatio / (n * inverseNorm)) / alpha);
        double lastLogOmega = orders.Max(alpha => Math.Log(EndRatio * n * norm) / alpha);
        double phase = (-matrix / norm).Determinant() > 0 ? 0 : Math.PI;
        double turn = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            // Positive scales of the rows leave the phase as it is, and keep the determinant in range.
            Complex[] powers = [.. orders.Select(alpha => PowerOnAxis(logOmega, alpha))];
            double[] scales = [.. powers.Select(power => power.Magnitude + norm)];
            Complex Entry(int i, int j) => ((i == j ? powers[i] : 0) - matrix[i, j]) / scales[i];
            var lu = Matrix<Complex>.Build.Dense(n, n, Entry).LU();
            turn += Math.IEEERemainder(lu.Determinant.Phase - phase, Math.Tau);
            phase = lu.Determinant.Phase;
            if (logOmega > lastLogOmega)
            {
                return turn;
            }

            // If no power grows by more than the share g, then √n‖M⁻¹ΔM‖ ≤ speed·g.
            Matrix<Complex> response = lu.Inverse().MapIndexed((_, j, entry) => entry * powers[j] / scales[j]);
            double speed = Math.Sqrt(n) * response.FrobeniusNorm();
            if (!(speed < MaxSpeed))
            {
                return null;
            }

            double growth = Math.Min(MaxMatrixChange / speed, MaxPowerGrowth);
            logOmega += Math.Log(1 + growth) / orders.Max();
        }

        return null;
    }

    /// <summary>(iω)^α.</summary>
    private static Complex PowerOnAxis(double logOmega, double alpha) =>
        Complex.FromPolarCoordinates(Math.Exp(alpha * logOmega), alpha * Math.PI / 2);
}
