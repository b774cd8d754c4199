using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>Solves yᵢ = knownᵢ + weightᵢ·fᵢ(t, y) by Newton's method, down to rounding.</summary>
internal sealed class ImplicitEquation(CaputoProblem problem)
{
    private const int MaxIterations = 60;

    private readonly int n = problem.Dimension;
    private readonly BlockLu lu = new(problem.Dimension, problem.Dimension);
    private readonly double[] step = new double[problem.Dimension];

    /// <summary>Starts from <paramref name="y"/> and leaves the solution there, with f in <paramref name="value"/>.</summary>
    public bool Solve(double t, double[] known, double[] weights, double[] y, double[] value)
    {
        double previous = double.PositiveInfinity;
        problem.Field(t, y, value);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            problem.Linearize(t, y, value, lu.Entries);
            for (int i = 0; i < n; i++)
            {
                step[i] = known[i] + (weights[i] * value[i]) - y[i];
                for (int j = 0; j < n; j++)
                {
                    lu.Entries[(i * n) + j] = (i == j ? 1 : 0) - (weights[i] * lu.Entries[(i * n) + j]);
                }
            }

            if (!lu.Factor())
            {
                return false;
            }

            lu.Solve(step);
            double size = MaxNorm.Of(step),
                scale = Math.Max(MaxNorm.Of(y), Rounding.Underflow);
            Simd.AddScaled(y, 1, step);
            problem.Field(t, y, value);

            // Back off a step that left the domain of f.
            for (double share = 0.5; share > 1e-6 && !double.IsFinite(MaxNorm.Of(value)); share /= 2)
            {
                Simd.AddScaled(y, -share, step);
                problem.Field(t, y, value);
            }

            // A small step that no longer halves is rounding.
            if (
                size <= 8 * Rounding.Epsilon * scale
                || (size > previous / 2 && size <= 1e-9 * Math.Max(scale, MaxNorm.Of(known)))
            )
            {
                return double.IsFinite(MaxNorm.Of(value));
            }

            previous = size;
        }

        return false;
    }
}
