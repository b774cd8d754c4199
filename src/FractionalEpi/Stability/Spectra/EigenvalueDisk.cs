using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// An eigenvalue and its uncertainty. The disks of a matrix cover its spectrum, and each is wide enough to hold at
/// least one eigenvalue.
/// </summary>
internal readonly record struct EigenvalueDisk(Complex Centre, double Radius)
{
    /// <summary>The polynomial takes n⁴ operations, so above this size the radius is estimated from perturbations instead.</summary>
    public const int MaxEnclosedBlock = 16;

    public static EigenvalueDisk[] Of<T>(IntervalMatrix<T> matrix)
        where T : struct, IReal<T>, IEndpoint<T> =>
        [
            .. new CouplingGraph(matrix.Size, (i, j) => !matrix[i, j].Is(0))
                .Components()
                .Select(matrix.Principal)
                .SelectMany(block => block.Size > MaxEnclosedBlock ? ByPerturbation(block) : ByPolynomial(block))
                .OrderByDescending(disk => (disk.Centre.Real, disk.Centre.Imaginary)),
        ];

    /// <summary>
    /// For distinct zᵢ, the disks of radius n|p(zᵢ)/Π(zᵢ − zⱼ)| cover the roots of p, and a connected group of k holds
    /// k of them (Smith 1970).
    /// </summary>
    private static EigenvalueDisk[] ByPolynomial<T>(IntervalMatrix<T> block)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        int n = block.Size;
        Interval<T>[] polynomial = CharacteristicPolynomial.Of(block);
        Complex[] guesses = [.. Spectrum.Eigenvalues(block.Middle)];

        // Equal guesses are spread over a small circle, and not symmetrically, so that they can become a real pair or a complex one.
        double spread = 1e-8 * guesses.Max(z => z.Magnitude) + 1e-150;
        Complex<T>[] roots =
        [
            .. guesses.Select(
                (z, i) =>
                    Complex<T>.From(
                        guesses.Count(other => (other - z).Magnitude < spread) > 1
                            ? z + Complex.FromPolarCoordinates(spread, 0.4 + (Math.Tau * i / n))
                            : z
                    )
            ),
        ];
        (Interval<T> Re, Interval<T> Im) Value(Complex<T> z) =>
            polynomial.Aggregate((Re: (Interval<T>)0, Im: (Interval<T>)0), (p, a) =>
                (
                    (p.Re * Interval<T>.Point(z.Re)) - (p.Im * Interval<T>.Point(z.Im)) + a,
                    (p.Re * Interval<T>.Point(z.Im)) + (p.Im * Interval<T>.Point(z.Re))
                )
            );
        Complex<T> Spacing(int i) =>
            roots.Where((_, j) => j != i).Aggregate((Complex<T>)(T)1.0, (product, z) => product * (roots[i] - z));

        // In high precision the guesses are first improved by Weierstrass's iteration.
        bool moving = T.Bits > Float64.Bits;
        for (int sweep = 0; moving && sweep < 60; sweep++)
        {
            moving = false;
            for (int i = 0; i < n; i++)
            {
                (Interval<T> re, Interval<T> im) = Value(roots[i]);
                Complex<T> step = new Complex<T>(re.Middle, im.Middle) * Spacing(i).Reciprocal();
                roots[i] -= step;
                moving |= step.Size > 1e-18 * roots[i].Size;
            }
        }

        return Merge([
            .. roots.Select(
                (z, i) =>
                {
                    (Interval<T> re, Interval<T> im) = Value(z);
                    Interval<T> size = re.Abs() + im.Abs();
                    double radius = size.IsDefined
                        ? 1.01 * n * double.Exp2(size.High.Log2 - Math.Log2(Spacing(i).ToComplex().Magnitude))
                        : double.NaN;
                    return new EigenvalueDisk(
                        z.ToComplex(),
                        double.IsNaN(radius) ? double.PositiveInfinity : radius + (Rounding.Epsilon * z.Size)
                    );
                }
            ),
        ]);
    }

    /// <summary>Widens each disk over the group that it touches.</summary>
    private static EigenvalueDisk[] Merge(EigenvalueDisk[] disks)
    {
        var groups = new CouplingGraph(disks.Length, (i, j) =>
            (disks[i].Centre - disks[j].Centre).Magnitude <= disks[i].Radius + disks[j].Radius
        );
        return
        [
            .. disks.Select(
                (disk, i) =>
                    disk with
                    {
                        Radius = groups
                            .Between(i, i)
                            .Max(j => (disks[j].Centre - disk.Centre).Magnitude + disks[j].Radius),
                    }
            ),
        ];
    }

    private static IEnumerable<EigenvalueDisk> ByPerturbation<T>(IntervalMatrix<T> block)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        var random = new Random(1);
        Matrix<double> middle = block.Middle;
        IReadOnlyList<Complex>[] others =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ =>
                    Spectrum.Eigenvalues(
                        middle.MapIndexed(
                            (i, j, entry) =>
                                entry
                                + (
                                    (random.NextDouble() - 0.5)
                                    * ((1e-13 * entry) + (4 * block[i, j].Radius.ToDouble()))
                                )
                        )
                    )
                ),
        ];
        IReadOnlyList<Complex> values = Spectrum.Eigenvalues(middle);
        double floor = 1e-14 * values.Max(z => z.Magnitude);
        return values.Select(z => new EigenvalueDisk(
            z,
            floor + (10 * others.Max(spectrum => spectrum.Min(other => (other - z).Magnitude)))
        ));
    }
}
