using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>
/// The implicit product trapezoidal rule on any mesh, with the memory summed directly. It shares neither the form of
/// the equation nor the approximation of the kernel with <see cref="AdaptiveSolver"/>, and so can confirm its results.
/// </summary>
internal static class MeshTrapezoid
{
    /// <summary>Steps of a guiding solution up to <paramref name="end"/>, each cut into <paramref name="pieces"/>.</summary>
    public static double[] Refine(IReadOnlyList<double> guide, Func<double, double[]> state, double end, int pieces)
    {
        // An error made in a first step of length h is felt at time t only in proportion to h/t, unless the step spans a growth.
        double[] start = state(0);
        double doubled = guide.FirstOrDefault(
            t => state(t).Zip(start).Any(y => y.Second != 0 && y.First / y.Second > 2),
            1
        );
        double[] coarse =
        [
            0,
            .. guide.Where(t => t > Math.Min(1e-10 * Math.Min(end, 1), 1e-6 * doubled) && t < end),
            end,
        ];
        return
        [
            .. coarse
                .Zip(coarse.Skip(1), (a, b) =>
                    Enumerable.Range(0, pieces).Select(k => double.Lerp(a, b, (double)k / pieces))
                )
                .SelectMany(part => part)
                .Append(end)
                .Distinct(),
        ];
    }

    /// <summary>The state at each point of the mesh; null if an implicit equation fails.</summary>
    public static double[][]? Solve(CaputoProblem problem, double[] mesh)
    {
        int n = problem.Dimension;
        double[] y = [.. problem.Initial],
            value = new double[n],
            known = new double[n],
            current = new double[n];

        // f at the start and at the end of each interval; they differ from their neighbours' across a jump.
        double[][] starts = [.. y.Select(_ => new double[mesh.Length])],
            ends = [.. y.Select(_ => new double[mesh.Length])];
        double[] far = new double[mesh.Length],
            near = new double[mesh.Length];
        IGrouping<double, int>[] groups = [.. Enumerable.Range(0, n).GroupBy(i => problem.Orders[i])];
        List<double[]> states =
        [
            [.. y],
        ];
        var equation = new ImplicitEquation(problem);
        for (int k = 1; k < mesh.Length; k++)
        {
            problem.Field(Math.BitIncrement(mesh[k - 1]), y, value);
            foreach (IGrouping<double, int> group in groups)
            {
                double alpha = group.Key,
                    reciprocal = Gamma.Reciprocal(alpha);

                // At order 1 the sum over the past is the last state. Summing it again would cancel where a state is small.
                int from = alpha == 1 ? k - 1 : 0;
                for (int j = from; j < k; j++)
                {
                    double h = mesh[j + 1] - mesh[j],
                        scale = Math.Pow(h, alpha) * reciprocal;
                    (double a, double b) = ProductWeights.Linear(alpha, (mesh[k] - mesh[j + 1]) / h);
                    (far[j], near[j]) = (a * scale, b * scale);
                }

                foreach (int i in group)
                {
                    starts[i][k - 1] = value[i];
                    known[i] =
                        states[from][i]
                        + Simd.Dot(far.AsSpan(from..k), starts[i].AsSpan(from))
                        + Simd.Dot(near.AsSpan(from..(k - 1)), ends[i].AsSpan(from));
                    current[i] = near[k - 1];
                }
            }

            if (!equation.Solve(Math.BitDecrement(mesh[k]), known, current, y, value))
            {
                return null;
            }

            for (int i = 0; i < n; i++)
            {
                ends[i][k - 1] = value[i];
            }

            states.Add([.. y]);
        }

        return [.. states];
    }
}
