using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FractionalEpi.Arithmetic;

/// <summary>
/// Vector kernels of a fixed width of four, so that results do not depend on the processor's register size.
/// </summary>
internal static class Simd
{
    /// <summary>The doubles in one vector.</summary>
    private const int Width = 4;

    /// <summary>Σ aᵢbᵢ over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // The slice is the one bounds check; the loads below stay inside it.
        b = b[..a.Length];
        Vector256<double> lanes = default;
        int i = 0;
        for (; i + Width <= a.Length; i += Width)
        {
            lanes += Load(a, i) * Load(b, i);
        }

        double sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        int i = 0;
        for (; i + Width <= target.Length; i += Width)
        {
            Vector256<double> sum = Load(target, i) + (Load(source, i) * factor);
            sum.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>target −= factor · source, two numbers at a time if they are doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractScaled<T>(Span<Complex<T>> target, Complex<T> factor, ReadOnlySpan<Complex<T>> source)
        where T : struct, IReal<T>
    {
        int i = 0;
        if (typeof(T) == typeof(Float64))
        {
            Span<Vector256<double>> pairs = MemoryMarshal.Cast<Complex<T>, Vector256<double>>(target);
            ReadOnlySpan<Vector256<double>> others = MemoryMarshal.Cast<Complex<T>, Vector256<double>>(source);

            // (x, y)·(a + bi) = (x, y)·a + (y, x)·(−b, b), lane by lane.
            Vector256<double> re = Vector256.Create(factor.Re.ToDouble());
            Vector256<double> im = Vector256.Create(-1.0, 1, -1, 1) * factor.Im.ToDouble();
            for (int k = 0; k < pairs.Length; k++)
            {
                Vector256<double> swapped = Vector256.Shuffle(others[k], Vector256.Create(1, 0, 3, 2));
                pairs[k] -= (others[k] * re) + (swapped * im);
            }

            i = 2 * pairs.Length;
        }

        for (; i < target.Length; i++)
        {
            target[i] -= factor * source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ReadOnlySpan<double> values, int i) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i);
}
