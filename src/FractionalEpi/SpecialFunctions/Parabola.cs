using System.Numerics;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The contour s(u) = Vertex + Width·(2iu − u²) for Laplace inversion, with a trapezoidal step and a range of u that
/// make each source of error about e^−depth of the integrand at the vertex (after Weideman and Trefethen 2007).
/// </summary>
internal readonly record struct Parabola(double Vertex, double Width, double Step, double Range)
{
    public double Nodes => Range / Step;

    /// <summary>
    /// For m > 0, |eˢ sᵐ| dips where the contour passes the origin and rises again to about (m/e)ᵐ at Re s = −m. Unless
    /// that hump is negligible beside the vertex, the range is extended to it, so that the sum does not end in the dip.
    /// </summary>
    /// <param name="power">m.</param>
    /// <param name="depth">The natural log of the accuracy wanted. It counts twice, as the height is rough.</param>
    public Parabola PastHump(double power, double depth)
    {
        bool matters = power > 0 && Vertex > 0 && (power * (Math.Log(power / Vertex) - 1)) - Vertex > -2 * depth;
        return matters ? this with { Range = Math.Max(Range, Math.Sqrt((Vertex + power) / Width)) } : this;
    }

    /// <summary>The cheapest parabola that passes <paramref name="gap"/> to the right of the singularities.</summary>
    /// <param name="singularities">Poles and branch points, the origin among them if there is a cut.</param>
    /// <param name="gap">Rounding errors grow by e^gap, and the number of nodes falls with it.</param>
    /// <param name="depth">The natural log of the accuracy wanted.</param>
    /// <param name="order">The highest order of a pole, or infinity if none may be left outside.</param>
    public static Parabola Around(IReadOnlyCollection<Complex> singularities, double gap, double depth, double order)
    {
        double vertex = singularities.Max(s => s.Real) + gap;

        // A pole so far left that eˢ wipes out its residue need not be enclosed.
        Complex[] enclosed =
        [
            .. singularities.Where(s => vertex - gap - s.Real < depth + 10 + (order * Math.Log(20 + s.Magnitude))),
        ];
        Parabola best = new(vertex, gap, 0, 1);
        for (double width = gap; width < 1e14; width *= 1.3)
        {
            double range = Math.Sqrt(depth / width),
                step = Math.PI / (width * (1 + range));
            if (range / step > best.Nodes)
            {
                break;
            }

            foreach (Complex s in enclosed)
            {
                double distance = 1 - Complex.Sqrt(1 + ((s - vertex) / width)).Real;
                step = Math.Min(step, Math.Tau * distance / Math.Max(depth + gap - (vertex - s.Real), depth / 8));
            }

            if (step > 0 && range / step < best.Nodes)
            {
                best = new(vertex, width, step, range);
            }
        }

        return best;
    }
}
