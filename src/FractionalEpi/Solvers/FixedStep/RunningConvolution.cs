using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>
/// The memory term Σ_{j&lt;n} w_{n−j} fⱼ of one equation while f is still being computed, in O(N log² N): each finished
/// block of 2ᵏ values is passed on to the next 2ᵏ sums by one FFT (Hairer, Lubich and Schlichte 1985).
/// </summary>
/// <param name="kernel">The weights.</param>
/// <param name="values">f so far.</param>
/// <param name="distant">
/// Zeros, in which the sums for later steps gather. Entry n is free again after step n, so the array can be one that
/// the run fills.
/// </param>
internal sealed class RunningConvolution(LagKernel kernel, double[] values, double[] distant)
{
    /// <summary>Within blocks of this size the sum is taken directly, which is cheaper than an FFT.</summary>
    public const int Direct = 128;

    /// <summary>The weight of fₙ itself.</summary>
    public double Current => kernel.Weights[0];

    /// <summary>
    /// The sum for step n. Must be called once for each n = 1, 2, … with the values before n in place.
    /// </summary>
    public double Sum(int n)
    {
        int recent = n % Direct;
        if (recent == 0)
        {
            // The block that ends at n is as long as the largest power of two that divides n.
            PassOn(n, block: n & -n);
        }

        int count = Math.Min(recent, n - 1);
        return distant[n]
            + (kernel.First(n) * values[0])
            + Simd.Dot(values.AsSpan(n - count, count), kernel.Reversed.AsSpan(Direct - count));
    }

    /// <summary>Adds the block of values before n to the sums of as many steps from n on.</summary>
    private void PassOn(int n, int block)
    {
        // With 2ᵏ steps, the largest transform of all would serve only the last one.
        if (n == distant.Length - 1)
        {
            PassOnToLastStep(n, block);
        }
        else
        {
            PassOnByTransform(n, block);
        }
    }

    private void PassOnToLastStep(int n, int block)
    {
        DoubleDouble sum = distant[n];
        for (int j = Math.Max(1, n - block); j < n; j++)
        {
            sum += kernel.Weights[n - j] * values[j];
        }

        distant[n] = sum.Hi;
    }

    private void PassOnByTransform(int n, int block)
    {
        var (transform, spectrum) = kernel.Spectrum(2 * block);
        double[] rented = ArrayPool<double>.Shared.Rent(spectrum.Length);
        Span<double> buffer = rented.AsSpan(0, spectrum.Length);
        values.AsSpan(n - block, block).CopyTo(buffer);
        buffer[block..].Clear();
        if (n == block)
        {
            // f₀ has weights of its own.
            buffer[0] = 0;
        }

        Span<Complex> product = transform.Forward(buffer);
        Span<Complex> factors = MemoryMarshal.Cast<double, Complex>(spectrum.AsSpan());
        for (int k = 0; k < product.Length; k++)
        {
            product[k] *= factors[k];
        }

        Span<double> sums = transform.Inverse(product)[block..];
        int stepsServed = Math.Min(block, distant.Length - n);
        Simd.AddScaled(distant.AsSpan(n, stepsServed), 1, sums);
        ArrayPool<double>.Shared.Return(rented);
    }
}
