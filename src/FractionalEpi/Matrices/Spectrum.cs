using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>
/// Eigenvalues of real matrices, computed on balanced irreducible blocks so that the units of the states do not matter.
/// </summary>
public static class Spectrum
{
    /// <summary>The eigenvalues, by falling real part. Those of a triangular matrix are exact.</summary>
    /// <exception cref="ArithmeticException">Neither of two bounded iterations converged.</exception>
    public static IReadOnlyList<Complex> Eigenvalues(Matrix<double> matrix)
    {
        SquareMatrix.Require(matrix);
        IEnumerable<int[]> blocks = new CouplingGraph(matrix).Components();
        IEnumerable<Complex> values = blocks.SelectMany(block => OfIrreducible(matrix.Principal(block)));
        return [.. values.OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)];
    }

    /// <summary>m(A), the largest real part of an eigenvalue.</summary>
    public static double Bound(Matrix<double> matrix) => Eigenvalues(matrix)[0].Real;

    /// <summary>ρ(A), the largest modulus of an eigenvalue.</summary>
    public static double Radius(Matrix<double> matrix) => Eigenvalues(matrix).Max(value => value.Magnitude);

    private static IEnumerable<Complex> OfIrreducible(Matrix<double> block)
    {
        if (block.RowCount == 1)
        {
            return [block[0, 0]];
        }

        // The similarity is never undone here, so its factors need not be within the range of doubles.
        Matrix<double> balanced = block.Balance(maxExponent: int.MaxValue).Matrix;
        int exponent = balanced.BinaryExponent();
        return OfScaled(balanced.ScaleB(-exponent)).Select(value => value * Math.ScaleB(1, exponent));
    }

    /// <summary>
    /// MathNet's real iteration is the faster, and is bounded. Its double shifts stall on some benign matrices, such as
    /// two like blocks with a weak coupling, and single complex shifts do not.
    /// </summary>
    private static IEnumerable<Complex> OfScaled(Matrix<double> block)
    {
        try
        {
            Complex[] values = [.. block.Evd(Symmetricity.Asymmetric).EigenValues];
            if (Array.TrueForAll(values, Complex.IsFinite))
            {
                return values;
            }
        }
        catch (NonConvergenceException)
        {
            // The complex iteration takes over.
        }

        return InConjugatePairs(ComplexSchur.Of(block).Eigenvalues);
    }

    /// <summary>
    /// Restores the symmetry of a real matrix's spectrum, which complex arithmetic keeps only up to rounding. A value
    /// is paired with the one nearest to its mirror image, and is real if it is itself the nearest.
    /// </summary>
    private static IEnumerable<Complex> InConjugatePairs(Complex[] values)
    {
        List<Complex> unpaired = [.. values.OrderByDescending(value => Math.Abs(value.Imaginary))];
        while (unpaired.Count > 0)
        {
            Complex value = unpaired[0];
            Complex mirror = Complex.Conjugate(value);
            int partner = unpaired.Index().MinBy(other => (other.Item - mirror).Magnitude).Index;
            if (partner == 0)
            {
                yield return value.Real;
            }
            else
            {
                Complex mean = (mirror + unpaired[partner]) / 2;
                yield return mean;
                yield return Complex.Conjugate(mean);
                unpaired.RemoveAt(partner);
            }

            unpaired.RemoveAt(0);
        }
    }
}
