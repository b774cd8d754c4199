using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Solvers;

/// <summary>
/// Looks after states that have decayed below the range of doubles. They are set to zero, which is harmless unless they
/// would grow again, as an infection does between two waves at order 1. So the logarithm of each is followed, by the
/// spectral bound of its block of the Jacobian, to find when it would be back.
/// </summary>
internal sealed class UnderflowWatch(CaputoProblem problem)
{
    /// <summary>Below this the error allowed to a state is about as large as the state.</summary>
    public const double Floor = 1e3 * Rounding.Underflow;

    /// <summary>Decay counts a little less than growth, so that the error of the quadrature makes a return early and not late.</summary>
    private const double DecayShare = 0.98;

    /// <summary>Up to this size a lost amount, such as one that grows only in season, moves no other state and merely counts as error.</summary>
    private const double Ceiling = 1e-100;

    private const int MaxSamples = 2048;

    /// <summary>For each lost state, log(what the amount lost would now be / the floor).</summary>
    private readonly Dictionary<int, double> depths = [];

    /// <summary>A lost state that would come back within this step, if there is one. The step's error is widened by what the others may hold.</summary>
    public int? Returning(Segment segment)
    {
        if (depths.Count == 0)
        {
            return null;
        }

        // Nothing in the step's size answers to these rates, so they may oscillate within it. Coprime counts do not alias alike.
        int[] lost = [.. depths.Keys];
        Growth[] coarse, fine = Integrate(segment, lost, 2);
        int samples = 2;
        do
        {
            (coarse, fine) = (fine, Integrate(segment, lost, samples = (2 * samples) + 1));
        }
        while (samples < MaxSamples && fine.Zip(coarse).Any(pair => Math.Abs(pair.First.Net - pair.Second.Net) > 1e-3 * pair.First.Gross));

        foreach ((int state, Growth growth) in lost.Zip(fine))
        {
            double amount = Math.Exp(Math.Log(Floor) + depths[state] + growth.Peak), size = Math.Abs(segment.Final[state]);

            // Where an inflow has lifted the state, what it lost must be negligible. A rising inflow is lost a little at a time.
            if (amount > (size < Floor ? Ceiling : Math.Max(1e6 * Floor, Rounding.Epsilon * size)))
            {
                return state;
            }

            segment.Noise[state] = Math.Max(segment.Noise[state], amount);
            depths[state] += growth.Net;
            if (size >= Floor)
            {
                depths.Remove(state);
            }
        }

        return null;
    }

    /// <summary>Zeroes what is below the floor: it is rounding, and would grow in place of the true value. A state that was always zero is exact.</summary>
    public void Flush(double[] y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            if (y[i] != 0 && Math.Abs(y[i]) < Floor)
            {
                depths[i] = Math.Max(depths.GetValueOrDefault(i, double.NegativeInfinity), Math.Log(Math.Abs(y[i]) / Floor));
                y[i] = 0;
            }
        }
    }

    /// <summary>The midpoint rule for the growth rate of each lost state.</summary>
    private Growth[] Integrate(Segment segment, int[] lost, int samples)
    {
        int n = problem.Dimension;
        double h = (segment.End - segment.Start).Hi / samples;
        double[] y = new double[n], value = new double[n], jacobian = new double[n * n];
        var growth = new Growth[lost.Length];
        for (int k = 0; k < samples; k++)
        {
            DoubleDouble t = segment.Start + ((k + 0.5) * h);
            segment.At(t, y);
            Array.ForEach(lost, state => y[state] = 0);
            problem.Field(t.Hi, y, value);
            problem.Linearize(t.Hi, y, value, jacobian);
            double Entry(int i, int j) => jacobian[(lost[i] * n) + lost[j]];
            foreach (int[] block in new CouplingGraph(lost.Length, (i, j) => Entry(i, j) != 0).Components())
            {
                double change = h * (block is [var only] ? Entry(only, only) : Spectrum.Bound(Matrix<double>.Build.Dense(block.Length, block.Length, (i, j) => Entry(block[i], block[j]))));
                Array.ForEach(block, i => growth[i] = growth[i].Add(change < 0 ? DecayShare * change : change));
            }
        }

        return growth;
    }

    /// <summary>∫ρ over a step, the largest value that it takes on the way, and ∫|ρ|.</summary>
    private readonly record struct Growth(double Net, double Peak, double Gross)
    {
        public Growth Add(double change) => new(Net + change, Math.Max(Peak, Net + change), Gross + Math.Abs(change));
    }
}
