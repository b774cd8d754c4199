using FftFlat;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>The weights of one rule for one order, by lag, and their spectra for block convolution.</summary>
internal sealed class LagKernel
{
    private readonly Dictionary<int, (RealFourierTransform Transform, double[] Spectrum)> spectra = [];

    /// <summary>By lag, the weight that a point gets from the interval that it starts.</summary>
    private readonly double[] first;

    public LagKernel(FixedStepMethod.Interpolant rule, double alpha, double h, int steps)
    {
        double scale = Math.Pow(h, alpha) * Gamma.Reciprocal(alpha);
        first = new double[steps + 1];
        Weights = new double[steps + 1];
        for (int lag = 0; lag <= steps; lag++)
        {
            (double far, double near) = ProductWeights.Of(rule, alpha, lag);
            Weights[lag] = first[lag] + (scale * near);
            if (lag < steps)
            {
                first[lag + 1] = scale * far;
            }
        }

        Reversed =
        [
            .. Enumerable
                .Range(0, RunningConvolution.Direct)
                .Select(k => Weights.ElementAtOrDefault(RunningConvolution.Direct - k)),
        ];
    }

    /// <summary>The weight of fⱼ in yₙ at index n − j, for j ≥ 1.</summary>
    public double[] Weights { get; }

    /// <summary>The weights of the shortest lags, longest first, to be dotted with the latest values.</summary>
    public double[] Reversed { get; }

    /// <summary>The weight of f₀ in yₙ: it belongs to one interval only.</summary>
    public double First(int n) => first[n];

    /// <summary>The transform of the first <paramref name="length"/> weights.</summary>
    public (RealFourierTransform Transform, double[] Spectrum) Spectrum(int length)
    {
        if (!spectra.TryGetValue(length, out (RealFourierTransform Transform, double[] Spectrum) entry))
        {
            // A real transform has length/2 + 1 complex values.
            entry = (new RealFourierTransform(length), new double[length + 2]);
            spectra[length] = entry;
            Weights.AsSpan(0, Math.Min(length, Weights.Length)).CopyTo(entry.Spectrum);
            entry.Transform.Forward(entry.Spectrum);
        }

        return entry;
    }
}
