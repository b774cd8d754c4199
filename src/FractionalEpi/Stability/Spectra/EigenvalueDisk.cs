using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;

namespace FractionalEpi.Stability.Spectra;

/// <summary>
/// An eigenvalue and its uncertainty. The disks of a matrix cover its spectrum, and each is wide enough to hold at
/// least one eigenvalue.
/// </summary>
internal readonly record struct EigenvalueDisk(Complex Centre, double Radius)
{
    /// <summary>
    /// The most rows of a block whose disks are proved. The polynomial takes n⁴ operations, so above this size the
    /// radius is estimated from perturbations instead.
    /// </summary>
    public const int MaxEnclosedBlock = 16;

    /// <summary>The disks of all irreducible blocks, by falling real part.</summary>
    public static EigenvalueDisk[] Of<T>(IntervalMatrix<T> matrix)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        var couplings = new CouplingGraph(matrix.Size, (i, j) => !matrix[i, j].Is(0));
        List<EigenvalueDisk> disks = [];
        foreach (int[] members in couplings.Components())
        {
            IntervalMatrix<T> block = matrix.Principal(members);
            disks.AddRange(block.Size > MaxEnclosedBlock ? PerturbationDisks.Of(block) : SmithDisks.Of(block));
        }

        return [.. disks.OrderByDescending(disk => (disk.Centre.Real, disk.Centre.Imaginary))];
    }
}
