using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// Estimates the uncertainty of eigenvalues from how far they move when the entries are perturbed at random. It is no
/// proof, and serves for blocks that are too large for <see cref="SmithDisks"/>.
/// </summary>
internal static class PerturbationDisks
{
    /// <summary>
    /// Perturbed matrices. Each costs one more eigenvalue problem, and one could move little by chance.
    /// </summary>
    private const int Trials = 2;

    /// <summary>The width of a perturbation as a share of the entry: well above the solver's own rounding.</summary>
    private const double RelativeWidth = 1e-13;

    /// <summary>What is added to that width, in radii of the entry: twice the width of its interval.</summary>
    private const double WidthInRadii = 4;

    /// <summary>A radius in largest movements seen, since a random perturbation is not the worst one.</summary>
    private const double Safety = 10;

    /// <summary>As a share of the spectral radius: the rounding that every eigenvalue has.</summary>
    private const double LeastRadius = 1e-14;

    public static EigenvalueDisk[] Of<T>(IntervalMatrix<T> block)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        var random = new Random(1);
        double Perturb(int i, int j, double entry)
        {
            double width = (RelativeWidth * Math.Abs(entry)) + (WidthInRadii * block[i, j].Radius.ToDouble());
            return entry + ((random.NextDouble() - 0.5) * width);
        }

        Matrix<double> middle = block.Middle;
        List<IReadOnlyList<Complex>> perturbed = [];
        for (int trial = 0; trial < Trials; trial++)
        {
            perturbed.Add(Spectrum.Eigenvalues(middle.MapIndexed(Perturb)));
        }

        IReadOnlyList<Complex> values = Spectrum.Eigenvalues(middle);
        double floor = LeastRadius * values.Max(z => z.Magnitude);
        double Movement(Complex z) => perturbed.Max(spectrum => spectrum.Min(other => (other - z).Magnitude));
        return [.. values.Select(z => new EigenvalueDisk(z, floor + (Safety * Movement(z))))];
    }
}
