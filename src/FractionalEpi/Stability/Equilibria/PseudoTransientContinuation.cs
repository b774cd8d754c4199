using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// Implicit Euler steps (d·I − J)·Δx = f(x) that lengthen until they are Newton's (Kelley and Keyes 1998). The damping
/// d is one over the length of the step. The equation of a conserved total is not damped.
/// </summary>
internal static class PseudoTransientContinuation
{
    /// <summary>The budget of steps, rejected ones included.</summary>
    private const int MaxSteps = 600;

    /// <summary>Added to the fastest rate, so that the damping is positive where the Jacobian is zero.</summary>
    private const double LeastRate = 1e-30;

    /// <summary>In fastest rates: the first step is a tenth of the shortest time scale.</summary>
    private const double FirstDamping = 10;

    /// <summary>In fastest rates. A smaller damping is lost in rounding, so the step is Newton's.</summary>
    private const double NoDamping = 1e-16;

    /// <summary>The least scale of the whole state beside the population, and of one state beside the whole.</summary>
    private const double LeastScale = 1e-6;

    /// <summary>As a share of the scale. A state that is negative by less may be a rounded zero.</summary>
    private const double NegativeSlack = 1e-9;

    /// <summary>In scales. A larger change no longer follows the flow, and is rejected.</summary>
    private const double MaxChange = 10;

    /// <summary>As a share of the scale. After a smaller change the steps lengthen fast.</summary>
    private const double SmallChange = 0.01;

    /// <summary>As a share of the scale: the last change, with room for the rounding of the solve.</summary>
    private const double Converged = 1e-12;

    /// <summary>The factor by which a rejected step is shortened.</summary>
    private const double Shortening = 4;

    /// <summary>The factor by which the step lengthens while the state still moves.</summary>
    private const double SlowLengthening = 2;

    /// <summary>The same once it is nearly at rest.</summary>
    private const double FastLengthening = 16;

    /// <summary>Moves x to an equilibrium. False if the budget runs out.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="x">The start, and then the result.</param>
    /// <param name="keepsSign">Whether a step to a negative state is rejected.</param>
    public static bool Settle(EquilibriumSystem system, double[] x, bool keepsSign)
    {
        int[] unknowns = system.Unknowns;
        var lu = new BlockLu(unknowns.Length, unknowns.Length);
        double[] residual = new double[x.Length];
        double[] finiteSlopes = [.. system.Linearize(x, residual).Where(double.IsFinite)];
        double fastestRate = MaxNorm.Of(finiteSlopes) + LeastRate;
        double damping = FirstDamping * fastestRate;
        for (int step = 0; step < MaxSteps; step++)
        {
            double[] jacobian = system.Linearize(x, residual);
            SetMatrix(lu, system, jacobian, damping);
            double scale = Math.Max(MaxNorm.Of(x), LeastScale * system.Model.Scale);
            double[] scales = [.. unknowns.Select(i => Math.Abs(x[i]) + (LeastScale * scale))];
            double[] change = [.. unknowns.Select(i => residual[i])];
            bool isSolved = EquilibriumSystem.Solve(lu, change, scales);
            if (!isSolved || Overshoots(unknowns, x, change, scale, keepsSign))
            {
                damping *= Shortening;
                continue;
            }

            for (int k = 0; k < unknowns.Length; k++)
            {
                x[unknowns[k]] += change[k];
            }

            double moved = MaxNorm.Of(change);
            if (damping < NoDamping * fastestRate && moved <= Converged * scale)
            {
                return true;
            }

            damping /= moved < SmallChange * scale ? FastLengthening : SlowLengthening;
        }

        return false;
    }

    /// <summary>d·I − J, among the unknowns.</summary>
    private static void SetMatrix(BlockLu lu, EquilibriumSystem system, double[] jacobian, double damping)
    {
        int n = system.Model.Dimension;
        int size = system.Unknowns.Length;
        for (int k = 0; k < size * size; k++)
        {
            int i = system.Unknowns[k / size];
            int j = system.Unknowns[k % size];
            double diagonal = i == j && !system.IsPivot(i) ? damping : 0;
            lu.Entries[k] = diagonal - jacobian[(i * n) + j];
        }
    }

    private static bool Overshoots(int[] unknowns, double[] x, double[] change, double scale, bool keepsSign)
    {
        for (int k = 0; k < unknowns.Length; k++)
        {
            bool turnsNegative = x[unknowns[k]] + change[k] < -NegativeSlack * scale;
            if ((keepsSign && turnsNegative) || Math.Abs(change[k]) > MaxChange * scale)
            {
                return true;
            }
        }

        return false;
    }
}
