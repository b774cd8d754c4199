using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// Encloses eigenvalues as the roots of the characteristic polynomial p. For distinct zᵢ, the disks of radius
/// n|p(zᵢ)/Π(zᵢ − zⱼ)| cover the roots of p, and a connected group of k holds k of them (Smith 1970).
/// </summary>
internal static class SmithDisks
{
    /// <summary>As a share of the spectral radius: about √ε, by which rounding splits a double root.</summary>
    private const double Spread = 1e-8;

    /// <summary>Added to the spread, so that guesses that are all zero are spread too.</summary>
    private const double LeastSpread = 1e-150;

    /// <summary>In radians. It keeps spread guesses from being mirror images in the real axis.</summary>
    private const double SpreadAngle = 0.4;

    /// <summary>The budget of Weierstrass's iteration, which converges only linearly at a multiple root.</summary>
    private const int MaxSweeps = 60;

    /// <summary>A relative step below this no longer changes the double that the centre is rounded to.</summary>
    private const double Converged = 1e-18;

    /// <summary>The factor that covers the rounding of the radius itself.</summary>
    private const double RadiusMargin = 1.01;

    public static EigenvalueDisk[] Of<T>(IntervalMatrix<T> block)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T>[] polynomial = CharacteristicPolynomial.Of(block);
        Complex[] guesses = MakeDistinct([.. Spectrum.Eigenvalues(block.Middle)]);
        Complex<T>[] roots = [.. guesses.Select(z => Complex<T>.From(z))];
        if (T.Bits > Float64.Bits)
        {
            Improve(polynomial, roots);
        }

        return Merge([.. roots.Select((_, i) => Disk(polynomial, roots, i))]);
    }

    /// <summary>
    /// Equal guesses are spread over a small circle, and not symmetrically, so that they can become a real pair or a
    /// complex one.
    /// </summary>
    private static Complex[] MakeDistinct(Complex[] guesses)
    {
        double spread = (Spread * guesses.Max(z => z.Magnitude)) + LeastSpread;
        Complex Moved(Complex z, int i)
        {
            bool isRepeated = guesses.Count(other => (other - z).Magnitude < spread) > 1;
            double angle = SpreadAngle + (Math.Tau * i / guesses.Length);
            return isRepeated ? z + Complex.FromPolarCoordinates(spread, angle) : z;
        }

        return [.. guesses.Select(Moved)];
    }

    /// <summary>Weierstrass's iteration zᵢ ← zᵢ − p(zᵢ)/Π(zᵢ − zⱼ) (Kerner 1966), in place.</summary>
    private static void Improve<T>(Interval<T>[] polynomial, Complex<T>[] roots)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        bool moving = true;
        for (int sweep = 0; moving && sweep < MaxSweeps; sweep++)
        {
            moving = false;
            for (int i = 0; i < roots.Length; i++)
            {
                (Interval<T> re, Interval<T> im) = Evaluate(polynomial, roots[i]);
                Complex<T> step = new Complex<T>(re.Middle, im.Middle) * Spacing(roots, i).Reciprocal();
                roots[i] -= step;
                moving |= step.Size > Converged * roots[i].Size;
            }
        }
    }

    /// <summary>
    /// The disk round zᵢ, widened by the rounding of its centre. It is infinite if there is no bound.
    /// </summary>
    private static EigenvalueDisk Disk<T>(Interval<T>[] polynomial, Complex<T>[] roots, int i)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Complex<T> z = roots[i];
        (Interval<T> re, Interval<T> im) = Evaluate(polynomial, z);
        Interval<T> size = re.Abs() + im.Abs();
        if (!size.IsDefined)
        {
            return new(z.ToComplex(), double.PositiveInfinity);
        }

        double quotientLog2 = size.High.Log2 - Math.Log2(Spacing(roots, i).ToComplex().Magnitude);
        double radius = RadiusMargin * roots.Length * double.Exp2(quotientLog2);
        return new(
            z.ToComplex(),
            double.IsNaN(radius) ? double.PositiveInfinity : radius + (Rounding.Epsilon * z.Size)
        );
    }

    /// <summary>p(z), by Horner's rule.</summary>
    private static (Interval<T> Re, Interval<T> Im) Evaluate<T>(Interval<T>[] polynomial, Complex<T> z)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T> x = Interval<T>.Point(z.Re);
        Interval<T> y = Interval<T>.Point(z.Im);
        Interval<T> re = 0;
        Interval<T> im = 0;
        foreach (Interval<T> coefficient in polynomial)
        {
            Interval<T> nextRe = (re * x) - (im * y) + coefficient;
            im = (re * y) + (im * x);
            re = nextRe;
        }

        return (re, im);
    }

    /// <summary>Π(zᵢ − zⱼ) over j ≠ i.</summary>
    private static Complex<T> Spacing<T>(Complex<T>[] roots, int i)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        var product = (Complex<T>)(T)1.0;
        for (int j = 0; j < roots.Length; j++)
        {
            if (j != i)
            {
                product *= roots[i] - roots[j];
            }
        }

        return product;
    }

    /// <summary>Widens each disk over the group that it touches, so that it certainly holds a root.</summary>
    private static EigenvalueDisk[] Merge(EigenvalueDisk[] disks)
    {
        bool Touch(int i, int j) => (disks[i].Centre - disks[j].Centre).Magnitude <= disks[i].Radius + disks[j].Radius;
        var groups = new CouplingGraph(disks.Length, Touch);
        double GroupRadius(int i) =>
            groups.Between(i, i).Max(j => (disks[j].Centre - disks[i].Centre).Magnitude + disks[j].Radius);
        return [.. disks.Select((disk, i) => disk with { Radius = GroupRadius(i) })];
    }
}
