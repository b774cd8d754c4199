using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FractionalEpi.Solvers;

/// <summary>Vector kernels of a fixed width of four, so that results do not depend on the processor's register size.</summary>
internal static class Simd
{
    /// <summary>Σ aᵢbᵢ over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector256<double> lanes = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            lanes += Vector256.Create(a.Slice(i, 4)) * Vector256.Create(b.Slice(i, 4));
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
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
        {
            Span<double> part = target.Slice(i, 4);
            (Vector256.Create<double>(part) + (Vector256.Create(source.Slice(i, 4)) * factor)).CopyTo(part);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
