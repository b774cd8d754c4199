using FractionalEpi.Arithmetic;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// Reduces the search for endemic equilibria to one dimension. For each level z of infection in a block of states, an
/// artificial removal rate s(z) is found that makes the block stand still; the equilibria are the zeros of s. At z → 0,
/// s is the block's growth rate, so a backward bifurcation shows as an s that rises from below zero.
/// </summary>
internal sealed class InfectionBranch(EquilibriumSystem system, int[] block, double scale, double rate)
{
    private const int MaxPoints = 600;

    private readonly int n = system.Model.Dimension;
    private readonly BlockLu lu = new(system.Model.Dimension + 1, system.Model.Dimension + 1);

    /// <summary>The highest level at which s touches zero to within rounding, so that two equilibria or none may lie there; else 0.</summary>
    public double FoldLevel { get; private set; }

    /// <summary>s at the start of the branch; NaN if it has none.</summary>
    public double FirstRemoval { get; private set; }

    public int Points { get; private set; }

    /// <summary>States near the zeros of s.</summary>
    /// <param name="start">A state with a trace of infection in the block.</param>
    /// <param name="growth">The block's growth rate there.</param>
    public List<double[]> Zeros(double[] start, double growth)
    {
        List<double[]> zeros = [];
        double level = Math.Log(block.Sum(i => start[i])),
            step = 1;
        Point? last = Correct(new(level, start, growth), level),
            before = null;
        FirstRemoval = last?.Removal ?? double.NaN;
        while (last is not null && Points++ < MaxPoints && step > 1e-3 && last.Level < Math.Log(1e6 * scale))
        {
            if (
                Correct(last, last.Level + step) is not { } next
                || (step > 0.3 && Math.Abs(next.Removal - last.Removal) > 0.05 * Math.Abs(last.Removal))
            )
            {
                step /= 2;
                continue;
            }

            if (next.Removal * last.Removal <= 0)
            {
                zeros.Add(Bisect(last, next));
            }
            else if (
                before is not null
                && before.Removal * last.Removal > 0
                && Math.Abs(last.Removal) < 0.9999 * Math.Max(Math.Abs(before.Removal), Math.Abs(next.Removal))
                && Math.Abs(last.Removal) <= Math.Min(Math.Abs(before.Removal), Math.Abs(next.Removal))
                && Dip(before, last, next) is { } across
            )
            {
                zeros.AddRange(Bisect(before, across), Bisect(across, next));
            }

            // A step past the orthant's face is still taken, since a zero may lie just before it.
            if (next.State.Any(x => x < -1e-9 * scale))
            {
                break;
            }

            step = Math.Min(2 * step, Math.Abs(next.Removal - last.Removal) < 1e-3 * Math.Abs(last.Removal) ? 2 : 0.25);
            (before, last) = (last, next);
        }

        return zeros;
    }

    private double[] Bisect(Point low, Point high)
    {
        for (int k = 0; k < 24 && Correct(low, (low.Level + high.Level) / 2) is { } middle; k++)
        {
            (low, high) = middle.Removal * low.Removal > 0 ? (middle, high) : (low, middle);
        }

        return high.State;
    }

    /// <summary>Follows a local minimum of |s| down. Two close zeros hide there if s gets across.</summary>
    private Point? Dip(Point left, Point middle, Point right)
    {
        for (int k = 0; k < 40; k++)
        {
            bool toRight = right.Level - middle.Level > middle.Level - left.Level;
            if (Correct(middle, double.Lerp(middle.Level, (toRight ? right : left).Level, 0.382)) is not { } probe)
            {
                break;
            }

            if (probe.Removal * middle.Removal < 0 && Math.Abs(probe.Removal) > 1e-12 * rate)
            {
                return probe;
            }

            (left, middle, right) =
                probe.Removal * Math.Sign(left.Removal) < middle.Removal * Math.Sign(left.Removal)
                    ? toRight
                        ? (middle, probe, right)
                        : (left, probe, middle)
                    : toRight
                        ? (left, middle, probe)
                        : (probe, middle, right);
        }

        FoldLevel = Math.Abs(middle.Removal) < 1e-12 * rate ? Math.Exp(middle.Level) : FoldLevel;
        return null;
    }

    /// <summary>Newton's method for the state and s at another level, from a neighbouring point.</summary>
    private Point? Correct(Point from, double level)
    {
        double[] x = [.. from.State],
            residual = new double[n],
            change = new double[n + 1],
            scales = new double[n + 1];
        double s = from.Removal,
            z = Math.Exp(level),
            previous = double.PositiveInfinity;
        Array.ForEach(block, i => x[i] *= Math.Exp(level - from.Level));
        for (int iteration = 0; iteration < 12; iteration++)
        {
            double[] jacobian = system.Linearize(x, residual);
            Array.Clear(lu.Entries);
            for (int i = 0; i < n; i++)
            {
                jacobian.AsSpan(i * n, n).CopyTo(lu.Entries.AsSpan(i * (n + 1)));
                (change[i], scales[i]) = (-residual[i], Math.Abs(x[i]) + (1e-3 * z));
            }

            (change[n], scales[n]) = (z, rate);
            foreach (int i in block)
            {
                change[i] += s * x[i];
                change[n] -= x[i];
                lu.Entries[(i * (n + 1)) + i] -= s;
                (lu.Entries[(i * (n + 1)) + n], lu.Entries[(n * (n + 1)) + i]) = (-x[i], 1);
            }

            if (!EquilibriumSystem.Solve(lu, change, scales))
            {
                return null;
            }

            Simd.AddScaled(x, 1, change);
            s += change[n];

            // States fixed by a total carry the rounding of the total.
            double size = Math.Max(
                Math.Abs(change[n]) / (rate + Math.Abs(s)),
                x.Select((value, i) => Math.Abs(change[i]) / (scales[i] + (1e-7 * scale))).Max()
            );
            if (size < 1e-8)
            {
                return new(level, x, s);
            }

            if (iteration > 2 && size > previous)
            {
                return null;
            }

            previous = size;
        }

        return null;
    }

    private sealed record Point(double Level, double[] State, double Removal);
}
