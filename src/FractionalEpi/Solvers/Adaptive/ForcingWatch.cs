using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>Looks between the nodes of a step for jumps and pulses in the explicit time dependence of f, with the state held fixed.</summary>
internal sealed class ForcingWatch
{
    private const int Probes = 48;

    private readonly CaputoProblem problem;
    private readonly RadauScheme scheme;
    private readonly double[] fractions;
    private readonly double[][] interpolation;
    private readonly double[][] samples;
    private readonly double[][] nodeValues;
    private readonly double[] times;
    private readonly double[] gap;

    public ForcingWatch(CaputoProblem problem, RadauScheme scheme)
    {
        (this.problem, this.scheme) = (problem, scheme);
        fractions = [.. Enumerable.Range(0, Probes + 1).Select(k => Math.Max(1e-14, (double)k / Probes))];
        interpolation = [.. fractions.Select(scheme.Lagrange)];
        samples = [.. fractions.Select(_ => new double[problem.Dimension])];
        nodeValues = [.. scheme.Nodes.Select(_ => new double[problem.Dimension])];
        (times, gap) = (new double[fractions.Length], new double[problem.Dimension]);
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
            problem.Field(times[k] = time(fractions[k]), y, samples[k]);
            worst = Math.Max(worst, Gap(samples[k], interpolation[k], weights));
        }

        (double from, double to) = (times[0], times[^1]);
        foreach (double t in worst <= 1 && to > from && problem.Pulses is { } pulses ? pulses(from, to) : [])
        {
            problem.Field(t, y, gap);
            worst = Math.Max(worst, Gap(gap, scheme.Lagrange((t - from) / (to - from)), weights));
        }

        return worst;
    }

    /// <summary>The time of the largest jump in the step last probed, found by bisection down to neighbouring doubles.</summary>
    public double? FindJump(double[] y, double[] weights)
    {
        double Change(double[] a, double[] b) =>
            Enumerable.Range(0, y.Length).Max(i => Math.Abs(a[i] - b[i]) * weights[i]);

        int k = Enumerable.Range(0, Probes).MaxBy(j => Change(samples[j], samples[j + 1]));
        (double low, double high, double[] before, double[] after) = (
            times[k],
            times[k + 1],
            samples[k],
            samples[k + 1]
        );
        double initial = Change(before, after);

        // On a fine enough scale every function is a staircase of roundings.
        bool matters =
            initial > 0.01
            && before.Zip(after).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-12 * Math.Abs(pair.First));
        if (!matters || high - low < 1000 * Rounding.Epsilon * high)
        {
            return null;
        }

        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
        {
            double[] value = new double[y.Length];
            problem.Field(middle, y, value);
            if (!double.IsFinite(MaxNorm.Of(value)))
            {
                // (t − b)/|t − b| is 0/0 at its jump.
                return middle;
            }

            (low, high, before, after) =
                Change(before, value) > Change(value, after)
                    ? (low, middle, before, value)
                    : (middle, high, value, after);
            if (Change(before, after) < initial / 16)
            {
                return null;
            }
        }

        return DecimalText.Shorter(low, high);
    }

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
