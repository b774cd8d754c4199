using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>Fills in an integrand's entries at s, and the rounding error of each in units of 2^−Bits.</summary>
internal delegate void ContourIntegrand<T>(Complex<T> s, Complex<T>[] values, double[] noise)
    where T : struct, IReal<T>;

/// <summary>
/// (1/2πi) ∫ g(s) ds along a <see cref="Parabola"/>, by the trapezoidal rule, halving the step until two sums differ by
/// no more than their rounding. g(s̄) must be the conjugate of g(s): the integral is real and half the nodes suffice.
/// </summary>
internal static class ContourQuadrature
{
    /// <summary>Errors are tracked in doubles, whose range limits the precision that this can serve.</summary>
    public const int MaxBits = 900;

    private const int MaxHalvings = 4;

    public static Estimate<T>[] Integrate<T>(Parabola contour, int count, ContourIntegrand<T> integrand)
        where T : struct, IReal<T>
    {
        var values = new Complex<T>[count];
        var sums = new T[count];
        double[] noise = new double[count],
            rounding = new double[count];
        var result = new Estimate<T>[count];
        double unit = Math.ScaleB(1, -T.Bits),
            step = contour.Step;
        for (int level = 0; level <= MaxHalvings; level++, step /= 2)
        {
            bool truncated = false;
            for (long k = level == 0 ? 0 : 1; !truncated; k += level == 0 ? 1 : 2)
            {
                T u = (T)step * k;
                integrand(new(contour.Vertex - (u * u * contour.Width), u * (2 * contour.Width)), values, noise);
                Complex<T> slope = k == 0 ? (T)0.5 : new Complex<T>(1, u);
                truncated = k * step > contour.Range;
                for (int i = 0; i < count; i++)
                {
                    sums[i] += (values[i] * slope).Re;
                    rounding[i] += (noise[i] + (2 * values[i].Size)) * slope.Size;
                    truncated &= !(values[i].Size * slope.Size > unit * rounding[i] / 16);
                }
            }

            T weight = (T)step * (2 * contour.Width) / T.Pi;
            bool settled = level > 0;
            for (int i = 0; i < count; i++)
            {
                T value = sums[i] * weight;
                double change = Math.Abs((value - result[i].Value).ToDouble()),
                    floor = unit * rounding[i] * weight.ToDouble();
                settled &= !(change > 16 * floor);
                result[i] = new(value, change + floor);
            }

            if (settled)
            {
                break;
            }
        }

        return result;
    }
}
