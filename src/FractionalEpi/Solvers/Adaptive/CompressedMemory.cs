using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The past's share of the Caputo derivative, ∫₀^tₙ (t − τ)^−α y′(τ) dτ / Γ(1 − α), from modes zₖ = ∫ e^(−λₖ(tₙ−τ)) y′.
/// The kernel is (sin πα/π) ∫ λ^α e^(−λt) d(log λ), and the trapezoidal rule in log λ gives it to rounding.
/// </summary>
/// <remarks>
/// Only a window of rates is stored, so the size grows with log(t/h) and not with the number of steps. Slower modes
/// are linear in λ and are summed in closed form from two moments; that tail is most of the kernel for small α. Faster
/// modes have forgotten all but the last step and are rebuilt from it when the step shrinks.
/// </remarks>
internal sealed class CompressedMemory(RadauScheme scheme, IReadOnlyList<double> orders)
{
    /// <summary>The spacing in log λ. The rule's error is about e^(−π²/Spacing) = 7e-18.</summary>
    public const double Spacing = 0.25;

    /// <summary>log(λt) below which e^−λt = 1 − λt to rounding.</summary>
    private const double Slow = -18.5;

    /// <summary>λt above which a mode has decayed to rounding: e^−38 = 3e-17.</summary>
    private const double Decayed = 38;

    private readonly int n = orders.Count;
    private readonly bool forgets = orders.All(alpha => alpha == 1);
    private readonly double fast = Math.Log(Decayed / scheme.Nodes[0]);
    private readonly Func<double, ModeResponse> response = ModeResponse.For(scheme);
    private readonly List<double[]> modes = [];
    private readonly double[] change = new double[orders.Count];
    private readonly double[] changeIntegral = new double[orders.Count];
    private readonly double[] weights = new double[orders.Count];
    private readonly double[] growth = [.. orders.Select(alpha => Math.Exp(alpha * Spacing))];
    private double[]? lastCoefficients;
    private double lastLogStep;
    private double elapsed;
    private int lowest;

    public int Modes => modes.Count;

    /// <summary>h^α times the memory term at each node of the next step, at index i·s + m.</summary>
    public void Evaluate(double logStep, Span<double> result)
    {
        result.Clear();
        if (forgets)
        {
            return;
        }

        double h = Math.Exp(logStep);
        Cover(logStep, elapsed + h);
        int s = scheme.Stages;
        double logLowest = (lowest * Spacing) + logStep;
        double rate = Math.Exp(lowest * Spacing);
        for (int i = 0; i < n; i++)
        {
            double alpha = orders[i];
            weights[i] = Spacing * Gamma.SinPi(alpha) / Math.PI * Math.Exp(alpha * logLowest);
            double constant = weights[i] / Rounding.ExpM1(alpha * Spacing);
            double linear = weights[i] * rate / Rounding.ExpM1((alpha + 1) * Spacing);
            for (int m = 0; m < s; m++)
            {
                result[(i * s) + m] =
                    (constant * change[i]) - (linear * (changeIntegral[i] + (scheme.Nodes[m] * h * change[i])));
            }
        }

        for (int k = 0; k < modes.Count && logLowest + (k * Spacing) < fast; k++)
        {
            double[] decay = response(logLowest + (k * Spacing)).Decay;
            double[] mode = modes[k];
            for (int i = 0; i < n; i++)
            {
                Simd.AddScaled(result.Slice(i * s, s), weights[i] * mode[i], decay);
                weights[i] *= growth[i];
            }
        }
    }

    /// <summary>Takes in the step last evaluated, given by its Legendre coefficients at index i·s + k.</summary>
    public void Advance(double logStep, double[] coefficients)
    {
        if (forgets)
        {
            return;
        }

        int s = scheme.Stages;
        int kept = Math.Min(modes.Count, (int)Math.Ceiling((fast - logStep) / Spacing) - lowest);
        modes.RemoveRange(kept, modes.Count - kept);
        for (int k = 0; k < modes.Count; k++)
        {
            Absorb(modes[k], response(((lowest + k) * Spacing) + logStep), coefficients);
        }

        double h = Math.Exp(logStep);
        for (int i = 0; i < n; i++)
        {
            changeIntegral[i] += h * (change[i] + (coefficients[i * s] / 2) - (coefficients[(i * s) + 1] / 6));
            change[i] += coefficients[i * s];
        }

        lastCoefficients = coefficients;
        lastLogStep = logStep;
        elapsed += h;
    }

    private void Absorb(double[] mode, ModeResponse step, double[] coefficients)
    {
        for (int i = 0; i < n; i++)
        {
            mode[i] = (step.Decay[^1] * mode[i]) + Simd.Dot(step.Moments, coefficients.AsSpan(i * scheme.Stages));
        }
    }

    /// <summary>
    /// Widens the window of rates to serve a step of this size that ends at time <paramref name="end"/>.
    /// </summary>
    private void Cover(double logStep, double end)
    {
        int needed = (int)Math.Floor((Slow - Math.Log(end)) / Spacing);
        if (lastCoefficients is null)
        {
            modes.Clear();
            lowest = needed;
        }

        while (lowest > needed)
        {
            lowest--;
            double rate = Math.Exp(lowest * Spacing);
            modes.Insert(0, [.. change.Zip(changeIntegral, (total, integral) => total - (rate * integral))]);
        }

        while (((lowest + modes.Count) * Spacing) + logStep < fast)
        {
            double[] mode = new double[n];
            if (lastCoefficients is not null)
            {
                Absorb(mode, response(((lowest + modes.Count) * Spacing) + lastLogStep), lastCoefficients);
            }

            modes.Add(mode);
        }
    }
}
