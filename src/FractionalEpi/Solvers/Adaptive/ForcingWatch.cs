using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Looks between the nodes of a step for jumps and pulses in the explicit time dependence of f, with the state held
/// fixed.
/// </summary>
internal sealed class ForcingWatch
{
    /// <summary>Equal parts into which a step is cut. More would find shorter pulses, at one call of f each.</summary>
    private const int Probes = 48;

    /// <summary>The first probe lies this share into the step, so that it is after a jump at the start.</summary>
    private const double FirstFraction = 1e-14;

    /// <summary>A change in f below this share of the allowance is not worth a stop.</summary>
    private const double MinWeightedJump = 0.01;

    // On a fine enough scale every function is a staircase of roundings. So a jump must exceed this share of f, and
    // lie in an interval that is at least this many roundings of t wide.
    private const double MinRelativeJump = 1e-12;
    private const double MinWidthInRoundings = 1000;

    /// <summary>A jump keeps its height under bisection. A change that shrinks by this factor is a slope.</summary>
    private const double SlopeShrinkage = 16;

    private readonly CaputoProblem problem;
    private readonly RadauScheme scheme;

    // For each probe: its place in the step, the weights that interpolate the nodes to it, its time, and f there.
    private readonly double[] fractions;
    private readonly double[][] interpolation;
    private readonly double[] times;
    private readonly double[][] samples;

    private readonly double[][] nodeValues;
    private readonly double[] gap;

    public ForcingWatch(CaputoProblem problem, RadauScheme scheme)
    {
        this.problem = problem;
        this.scheme = scheme;
        fractions = [.. Enumerable.Range(0, Probes + 1).Select(k => Math.Max(FirstFraction, (double)k / Probes))];
        interpolation = [.. fractions.Select(scheme.Lagrange)];
        times = new double[fractions.Length];
        samples = [.. fractions.Select(_ => new double[problem.Dimension])];
        nodeValues = [.. scheme.Nodes.Select(_ => new double[problem.Dimension])];
        gap = new double[problem.Dimension];
    }

    /// <summary>The largest weighted gap between f and its interpolant through the nodes.</summary>
    /// <param name="time">The time at a fraction of the step.</param>
    /// <param name="y">The state.</param>
    /// <param name="weights">What a unit gap in each fᵢ counts for.</param>
    public double Mismatch(Func<double, double> time, double[] y, double[] weights)
    {
        for (int m = 0; m < scheme.Stages; m++)
        {
            problem.Field(time(scheme.Nodes[m]), y, nodeValues[m]);
        }

        double worst = 0;
        for (int k = 0; k < fractions.Length; k++)
        {
            times[k] = time(fractions[k]);
            problem.Field(times[k], y, samples[k]);
            worst = Math.Max(worst, Gap(samples[k], interpolation[k], weights));
        }

        // A step that has passed so far is also probed where the problem expects pulses.
        double from = times[0];
        double to = times[^1];
        if (worst <= 1 && to > from && problem.Pulses is not null)
        {
            foreach (double t in problem.Pulses(from, to))
            {
                problem.Field(t, y, gap);
                worst = Math.Max(worst, Gap(gap, scheme.Lagrange((t - from) / (to - from)), weights));
            }
        }

        return worst;
    }

    /// <summary>The time of the largest jump in the step last probed; null if there is none.</summary>
    public double? FindJump(double[] y, double[] weights)
    {
        int steepest = Enumerable.Range(0, Probes).MaxBy(k => Change(samples[k], samples[k + 1], weights));
        double[] before = samples[steepest];
        double[] after = samples[steepest + 1];
        bool matters = Change(before, after, weights) > MinWeightedJump && DiffersBeyondRounding(before, after);
        double width = times[steepest + 1] - times[steepest];
        bool isTooNarrow = width < MinWidthInRoundings * Rounding.Epsilon * times[steepest + 1];
        if (!matters || isTooNarrow)
        {
            return null;
        }

        return BisectJump(steepest, y, weights);
    }

    private static double Change(double[] before, double[] after, double[] weights) =>
        Enumerable.Range(0, weights.Length).Max(i => Math.Abs(before[i] - after[i]) * weights[i]);

    private static bool DiffersBeyondRounding(double[] before, double[] after) =>
        before.Zip(after).Any(pair => Math.Abs(pair.First - pair.Second) > MinRelativeJump * Math.Abs(pair.First));

    /// <summary>Narrows the change after a probe down to neighbouring doubles; null if it is only a slope.</summary>
    private double? BisectJump(int probe, double[] y, double[] weights)
    {
        double low = times[probe];
        double high = times[probe + 1];
        double[] before = samples[probe];
        double[] after = samples[probe + 1];
        double initialChange = Change(before, after, weights);
        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
        {
            double[] value = new double[y.Length];
            problem.Field(middle, y, value);
            if (!double.IsFinite(MaxNorm.Of(value)))
            {
                // (t − b)/|t − b| is 0/0 at its jump.
                return middle;
            }

            if (Change(before, value, weights) > Change(value, after, weights))
            {
                high = middle;
                after = value;
            }
            else
            {
                low = middle;
                before = value;
            }

            if (Change(before, after, weights) < initialChange / SlopeShrinkage)
            {
                return null;
            }
        }

        return DecimalText.Shorter(low, high);
    }

    /// <summary>The largest weighted distance of a value of f from the interpolant with these weights.</summary>
    private double Gap(double[] value, double[] lagrange, double[] weights)
    {
        value.CopyTo(gap, 0);
        for (int m = 0; m < scheme.Stages; m++)
        {
            Simd.AddScaled(gap, -lagrange[m], nodeValues[m]);
        }

        // A NaN here says nothing: the state is held where the solution no longer is.
        double worst = 0;
        for (int i = 0; i < gap.Length; i++)
        {
            worst = double.MaxNumber(worst, Math.Abs(gap[i]) * weights[i]);
        }

        return worst;
    }
}
