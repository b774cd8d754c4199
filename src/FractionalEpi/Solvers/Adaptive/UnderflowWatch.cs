using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Looks after states that have decayed below the range of doubles. They are set to zero, which is harmless unless they
/// grow again, as an infection does between two waves at order 1. So the logarithm of each is estimated from the spectral
/// bound of its block of the Jacobian, and a block that is on its way back gets its value from a <see cref="Trough"/>.
/// </summary>
internal sealed class UnderflowWatch(CaputoProblem problem, double tolerance)
{
    /// <summary>Below this the error allowed to a state is about as large as the state.</summary>
    public const double Floor = 1e3 * Rounding.Underflow;

    /// <summary>Up to this size a lost amount moves no other state, and merely counts as error.</summary>
    public const double Ceiling = 1e-100;

    /// <summary>Steps are kept while a state is below this, and it is given back no smaller.</summary>
    private const double Deep = 1e-200;

    /// <summary>Decay counts a little less than growth, so that the error of the quadrature makes a return early and not late.</summary>
    private const double DecayShare = 0.98;

    private const int MaxSamples = 2048;
    private const int MaxKeptSteps = 20_000;

    /// <summary>For each lost state, the logarithm of what the amount lost would now be.</summary>
    private readonly Dictionary<int, double> depths = [];
    private readonly List<Segment> kept = [];
    private (double Time, int[] Block, double[] Values)? revival;

    /// <summary>A state that returns and cannot be followed, once there is one.</summary>
    public int? Lost { get; private set; }

    /// <summary>When a step must end, so that <see cref="Revive"/> can give states back.</summary>
    public double? RevivalTime => revival?.Time;

    /// <summary>
    /// Takes in a step: widens its error by what the lost states may hold, and zeroes those that are newly below the floor.
    /// False if the step cannot stand, because of <see cref="Lost"/> or because it must end at <see cref="RevivalTime"/>.
    /// </summary>
    public bool Admit(Segment segment)
    {
        kept.Add(segment);
        if (depths.Count > 0 && !Advance(segment))
        {
            kept.RemoveAt(kept.Count - 1);
            return false;
        }

        // What is below the floor is rounding, and would grow in place of the true value. A state that was always zero is exact.
        bool isDeep = depths.Count > 0;
        for (int i = 0; i < segment.Final.Length; i++)
        {
            double size = Math.Abs(segment.Final[i]);
            isDeep |= size is > 0 and < Deep;
            if (size is > 0 and < Floor)
            {
                (depths[i], segment.Final[i]) = (
                    Math.Max(depths.GetValueOrDefault(i, double.NegativeInfinity), Math.Log(size)),
                    0
                );
            }
        }

        if (!isDeep || kept.Count > MaxKeptSteps)
        {
            kept.Clear();
        }

        return true;
    }

    /// <summary>The state to go on from, with the values of the states whose time has come.</summary>
    public double[] Revive(double time, double[] y)
    {
        if (revival is not var (due, block, values) || time < due)
        {
            return y;
        }

        (y, revival) = ([.. y], null);
        foreach ((int state, double value) in block.Zip(values))
        {
            y[state] += value;
            depths.Remove(state);
        }

        return y;
    }

    private bool Advance(Segment segment)
    {
        int[] lost = [.. depths.Keys.Except(revival?.Block ?? [])];
        Growth[] growth = Integrate(segment, lost);
        Dictionary<int, (double Amount, double Depth)> after = lost.Zip(growth)
            .ToDictionary(
                pair => pair.First,
                pair => (Math.Exp(depths[pair.First] + pair.Second.Peak), depths[pair.First] + pair.Second.Net)
            );
        foreach (int k in Enumerable.Range(0, lost.Length))
        {
            // Where an inflow has lifted the state, what it lost must be negligible. A rising inflow is lost a little at a time.
            double size = Math.Abs(segment.Final[lost[k]]);
            if (after[lost[k]].Amount <= (size < Floor ? Ceiling : Math.Max(1e6 * Floor, Rounding.Epsilon * size)))
            {
                continue;
            }

            int[] block = growth[k].Block!;
            Trough? trough = Trough.Follow(problem, block, kept, tolerance);
            if (
                trough?.Reaches(Math.Max(Math.Log(Deep), trough.LogSize(segment.Start.Hi) + 1), segment.Start.Hi) is
                { } time
            )
            {
                revival = (time, block, trough.Values(time));
                return false;
            }

            if (trough is null || trough.End < segment.End.Hi * (1 - 1e-12))
            {
                Lost = lost[k];
                return false;
            }

            Array.ForEach(block, state =>
                after[state] = (
                    Math.Max(Deep, Math.E * Math.Exp(trough.LogSize(segment.Start.Hi))),
                    trough.LogSize(segment.End.Hi)
                )
            );
        }

        foreach (int state in depths.Keys.ToArray())
        {
            (double amount, depths[state]) = after.GetValueOrDefault(state, (Math.E * Ceiling, Math.Log(Ceiling)));
            segment.Noise[state] = Math.Max(segment.Noise[state], amount);
            if (Math.Abs(segment.Final[state]) >= Floor)
            {
                depths.Remove(state);
            }
        }

        return true;
    }

    /// <summary>Nothing in a step's size answers to the growth rates, so they may oscillate within it. Coprime counts of samples do not alias alike.</summary>
    private Growth[] Integrate(Segment segment, int[] lost)
    {
        int samples = 2;
        Growth[] coarse,
            fine = Integrate(segment, lost, samples);
        do
        {
            (coarse, fine) = (fine, Integrate(segment, lost, samples = (2 * samples) + 1));
        } while (
            samples < MaxSamples
            && fine.Zip(coarse).Any(pair => Math.Abs(pair.First.Net - pair.Second.Net) > 1e-3 * pair.First.Gross)
        );

        return fine;
    }

    /// <summary>The midpoint rule for the growth rate of each lost state.</summary>
    private Growth[] Integrate(Segment segment, int[] lost, int samples)
    {
        int n = problem.Dimension;
        double h = (segment.End - segment.Start).Hi / samples;
        double[] y = new double[n],
            value = new double[n],
            jacobian = new double[n * n];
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
                double change =
                    h
                    * (
                        block is [var only]
                            ? Entry(only, only)
                            : Spectrum.Bound(
                                Matrix<double>.Build.Dense(block.Length, block.Length, (i, j) =>
                                    Entry(block[i], block[j])
                                )
                            )
                    );
                int[] states = [.. block.Select(i => lost[i])];
                Array.ForEach(block, i => growth[i] = growth[i].Add(change < 0 ? DecayShare * change : change, states));
            }
        }

        return growth;
    }

    /// <summary>∫ρ over a step, the largest value that it takes on the way, ∫|ρ|, and the largest block that ρ belonged to.</summary>
    private readonly record struct Growth(double Net, double Peak, double Gross, int[]? Block)
    {
        public Growth Add(double change, int[] block) =>
            new(
                Net + change,
                Math.Max(Peak, Net + change),
                Gross + Math.Abs(change),
                Block?.Length >= block.Length ? Block : block
            );
    }
}
