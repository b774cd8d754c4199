using System.Numerics;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The contour s(u) = Vertex + Width·(2iu − u²) for Laplace inversion, with a trapezoidal step and a range of u that
/// make each source of error about e^−depth of the integrand at the vertex (after Weideman and Trefethen 2007).
/// </summary>
internal readonly record struct Parabola(double Vertex, double Width, double Step, double Range)
{
    /// <summary>The least gap is the depth over this: rounding then costs a twentieth of the digits.</summary>
    private const double DepthPerGap = 20;

    /// <summary>The natural log of a further factor by which a residue must be negligible to be left out.</summary>
    private const double ResidueMargin = 10;

    /// <summary>Added to |s| in the bound |s|^order on a residue's factor, so that it holds for small s too.</summary>
    private const double ResidueBase = 20;

    /// <summary>
    /// The ratio of successive widths that are tried. A smaller one searches longer to save few nodes.
    /// </summary>
    private const double WidthRatio = 1.3;

    /// <summary>Ends the search where no width encloses the singularities.</summary>
    private const double MaxWidth = 1e14;

    /// <summary>However far left an enclosed singularity lies, it is resolved to the depth over this.</summary>
    private const double DepthPerLeastDecay = 8;

    public double Nodes => Range / Step;

    /// <summary>The gap to keep from the singularities when no saddle point calls for a wider one.</summary>
    public static double LeastGap(double depth) => depth / DepthPerGap;

    /// <summary>
    /// For m > 0, |eˢ sᵐ| dips where the contour passes the origin and rises again to about (m/e)ᵐ at Re s = −m. Unless
    /// that hump is negligible beside the vertex, the range is extended to it, so that the sum does not end in the dip.
    /// </summary>
    /// <param name="power">m.</param>
    /// <param name="depth">The natural log of the accuracy wanted. It counts twice, as the height is rough.</param>
    public Parabola PastHump(double power, double depth)
    {
        if (!(power > 0 && Vertex > 0))
        {
            return this;
        }

        double logHumpOverVertex = (power * (Math.Log(power / Vertex) - 1)) - Vertex;
        if (!(logHumpOverVertex > -2 * depth))
        {
            return this;
        }

        double rangeToHump = Math.Sqrt((Vertex + power) / Width);
        return this with { Range = Math.Max(Range, rangeToHump) };
    }

    /// <summary>The cheapest parabola that passes <paramref name="gap"/> to the right of the singularities.</summary>
    /// <param name="singularities">Poles and branch points, the origin among them if there is a cut.</param>
    /// <param name="gap">Rounding errors grow by e^gap, and the number of nodes falls with it.</param>
    /// <param name="depth">The natural log of the accuracy wanted.</param>
    /// <param name="order">The highest order of a pole, or infinity if none may be left outside.</param>
    public static Parabola Around(IReadOnlyCollection<Complex> singularities, double gap, double depth, double order)
    {
        double vertex = singularities.Max(s => s.Real) + gap;
        double rightmost = vertex - gap;
        Complex[] enclosed = [.. singularities.Where(s => MustEnclose(s, rightmost, depth, order))];

        // A step of zero stands for infinitely many nodes, and remains if no width will do.
        Parabola best = new(vertex, Width: gap, Step: 0, Range: 1);
        for (double width = gap; width < MaxWidth; width *= WidthRatio)
        {
            // |eˢ| has fallen by e^−depth at the end of the range. The step is first limited by its growth outside.
            double range = Math.Sqrt(depth / width);
            double step = Math.PI / (width * (1 + range));
            if (range / step > best.Nodes)
            {
                // Singularities only add nodes, and so does a greater width.
                break;
            }

            foreach (Complex s in enclosed)
            {
                // A singularity at this distance from the real u-axis adds e^(−2π·distance/step) times its eˢ.
                double distance = 1 - Complex.Sqrt(1 + ((s - vertex) / width)).Real;
                double neededDecay = Math.Max(depth + gap - (vertex - s.Real), depth / DepthPerLeastDecay);
                step = Math.Min(step, Math.Tau * distance / neededDecay);
            }

            if (step > 0 && range / step < best.Nodes)
            {
                best = new(vertex, width, step, range);
            }
        }

        return best;
    }

    /// <summary>A pole so far left of the rightmost one that eˢ wipes out its residue need not be enclosed.</summary>
    private static bool MustEnclose(Complex s, double rightmost, double depth, double order) =>
        rightmost - s.Real < depth + ResidueMargin + (order * Math.Log(ResidueBase + s.Magnitude));
}
