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

    /// <summary>The first step is already meant to suffice, and each halving doubles the cost.</summary>
    private const int MaxHalvings = 4;

    /// <summary>
    /// Past the contour's range, a sum ends once its rounding error is this many times the last term.
    /// </summary>
    private const double RoundingPerLastTerm = 16;

    /// <summary>Two sums agree if they differ by at most this many times the estimated rounding error.</summary>
    private const double AgreementFactor = 16;

    /// <summary>The integrals of the <paramref name="count"/> entries of the integrand.</summary>
    public static Estimate<T>[] Integrate<T>(Parabola contour, int count, ContourIntegrand<T> integrand)
        where T : struct, IReal<T>
    {
        var rule = new TrapezoidalRule<T>(contour, count, integrand);
        double step = contour.Step;
        rule.AddNodes(step, first: 0, stride: 1);
        rule.UpdateEstimates(step);
        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            // The even nodes of the halved step are in the sums already.
            step /= 2;
            rule.AddNodes(step, first: 1, stride: 2);
            bool settled = rule.UpdateEstimates(step);
            if (settled)
            {
                break;
            }
        }

        return rule.Estimates;
    }

    /// <summary>
    /// With ds = 2i·Width·(1 + iu) du, the integral is (2·Width·step/π) Σ Re(g(s)(1 + iu)) over u = k·step ≥ 0, where
    /// the node at 0 counts half.
    /// </summary>
    private sealed class TrapezoidalRule<T>(Parabola contour, int count, ContourIntegrand<T> integrand)
        where T : struct, IReal<T>
    {
        private readonly double unit = Math.ScaleB(1, -T.Bits);
        private readonly Complex<T>[] values = new Complex<T>[count];
        private readonly double[] noise = new double[count];
        private readonly T[] sums = new T[count];

        /// <summary>The rounding error of each sum, in units of 2^−Bits.</summary>
        private readonly double[] rounding = new double[count];

        public Estimate<T>[] Estimates { get; } = new Estimate<T>[count];

        /// <summary>Adds the nodes k = first, first + stride, … until they are out of range and negligible.</summary>
        public void AddNodes(double step, int first, int stride)
        {
            for (long k = first; ; k += stride)
            {
                bool isNegligible = AddNode(step, k);
                if (isNegligible && k * step > contour.Range)
                {
                    return;
                }
            }
        }

        /// <summary>Turns the sums into estimates, and says whether all agree with the previous ones.</summary>
        public bool UpdateEstimates(double step)
        {
            T weight = (T)step * (2 * contour.Width) / T.Pi;
            bool settled = true;
            for (int i = 0; i < count; i++)
            {
                T value = sums[i] * weight;
                double change = Math.Abs((value - Estimates[i].Value).ToDouble());
                double roundingError = unit * rounding[i] * weight.ToDouble();
                if (change > AgreementFactor * roundingError)
                {
                    settled = false;
                }

                Estimates[i] = new(value, change + roundingError);
            }

            return settled;
        }

        /// <summary>Adds one node, and says whether it is negligible in every entry. A NaN counts as such.</summary>
        private bool AddNode(double step, long k)
        {
            T u = (T)step * k;
            var s = new Complex<T>(contour.Vertex - (u * u * contour.Width), u * (2 * contour.Width));
            integrand(s, values, noise);

            Complex<T> slope = k == 0 ? (T)0.5 : new Complex<T>(1, u);
            bool isNegligible = true;
            for (int i = 0; i < count; i++)
            {
                sums[i] += (values[i] * slope).Re;
                rounding[i] += (noise[i] + (2 * values[i].Size)) * slope.Size;
                if (values[i].Size * slope.Size > unit * rounding[i] / RoundingPerLastTerm)
                {
                    isNegligible = false;
                }
            }

            return isNegligible;
        }
    }
}
