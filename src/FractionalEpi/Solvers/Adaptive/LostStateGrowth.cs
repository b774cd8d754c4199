using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Estimates how the logarithm of a state that has underflowed changes over a step, as ∫ρ dt. Here ρ is the spectral
/// bound of the state's block of the Jacobian, taken with all the lost states at zero.
/// </summary>
internal static class LostStateGrowth
{
    /// <summary>Decay counts a little less than growth, so that quadrature error makes a return early.</summary>
    private const double DecayShare = 0.98;

    /// <summary>Two rules agree if they differ by this share of ∫|ρ|; well within the discount on decay.</summary>
    private const double Agreement = 1e-3;

    /// <summary>Refinement ends once a rule has this many samples, each of which costs a Jacobian.</summary>
    private const int MaxSamples = 2048;

    /// <summary>
    /// The growth of each lost state. The step size takes no account of ρ, which may oscillate within the step, so the
    /// rule is refined until two agree. Successive counts of samples are coprime, so that they do not alias alike.
    /// </summary>
    public static Growth[] Over(CaputoProblem problem, Segment segment, int[] lost)
    {
        int samples = 2;
        Growth[] coarse = MidpointRule(problem, segment, lost, samples);
        while (true)
        {
            samples = (2 * samples) + 1;
            Growth[] fine = MidpointRule(problem, segment, lost, samples);
            if (samples >= MaxSamples || !Disagree(fine, coarse))
            {
                return fine;
            }

            coarse = fine;
        }
    }

    private static bool Disagree(Growth[] fine, Growth[] coarse) =>
        fine.Zip(coarse).Any(pair => Math.Abs(pair.First.Net - pair.Second.Net) > Agreement * pair.First.Gross);

    private static Growth[] MidpointRule(CaputoProblem problem, Segment segment, int[] lost, int samples)
    {
        int n = problem.Dimension;
        double h = (segment.End - segment.Start).Hi / samples;
        double[] y = new double[n];
        double[] value = new double[n];
        double[] jacobian = new double[n * n];
        Func<int, int, double> entry = (i, j) => jacobian[(lost[i] * n) + lost[j]];
        var growth = new Growth[lost.Length];
        for (int k = 0; k < samples; k++)
        {
            DoubleDouble t = segment.Start + ((k + 0.5) * h);
            segment.At(t, y);
            foreach (int state in lost)
            {
                y[state] = 0;
            }

            problem.Field(t.Hi, y, value);
            problem.Linearize(t.Hi, y, value, jacobian);
            foreach (int[] block in new CouplingGraph(lost.Length, (i, j) => entry(i, j) != 0).Components())
            {
                double change = h * SpectralBound(block, entry);
                double counted = change < 0 ? DecayShare * change : change;
                int[] states = [.. block.Select(i => lost[i])];
                foreach (int i in block)
                {
                    growth[i] = growth[i].Add(counted, states);
                }
            }
        }

        return growth;
    }

    private static double SpectralBound(int[] block, Func<int, int, double> entry)
    {
        if (block is [int only])
        {
            return entry(only, only);
        }

        Matrix<double> matrix = Matrix<double>.Build.Dense(block.Length, block.Length, (i, j) =>
            entry(block[i], block[j])
        );
        return Spectrum.Bound(matrix);
    }
}

/// <summary>The change in the logarithm of a lost state over a step.</summary>
/// <param name="Net">∫ρ over the step.</param>
/// <param name="Peak">The largest value that the integral takes on the way.</param>
/// <param name="Gross">∫|ρ|.</param>
/// <param name="Block">The largest block of states that ρ belonged to.</param>
internal readonly record struct Growth(double Net, double Peak, double Gross, int[]? Block)
{
    public Growth Add(double change, int[] block) =>
        new(
            Net: Net + change,
            Peak: Math.Max(Peak, Net + change),
            Gross: Gross + Math.Abs(change),
            Block: Block?.Length >= block.Length ? Block : block
        );
}
