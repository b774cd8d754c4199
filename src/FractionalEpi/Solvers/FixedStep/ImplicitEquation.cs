using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.FixedStep;

/// <summary>Solves yᵢ = knownᵢ + weightᵢ·fᵢ(t, y) by Newton's method, down to rounding.</summary>
internal sealed class ImplicitEquation(CaputoProblem problem)
{
    /// <summary>Enough to reach rounding even if every iteration only halves the error.</summary>
    private const int MaxIterations = 60;

    /// <summary>A step of at most this many roundings of y ends the iteration.</summary>
    private const double ConvergedRoundings = 8;

    /// <summary>A step that no longer halves is rounding if it is below this share of the equation's terms.</summary>
    private const double StagnantShare = 1e-9;

    /// <summary>Backing off ends when about this share of the step is left, after some twenty halvings.</summary>
    private const double LeastStepShare = 1e-6;

    private readonly int n = problem.Dimension;
    private readonly BlockLu lu = new(problem.Dimension, problem.Dimension);
    private readonly double[] step = new double[problem.Dimension];

    /// <summary>
    /// Starts from <paramref name="y"/> and leaves the solution there, with f in <paramref name="value"/>.
    /// </summary>
    public bool Solve(double t, double[] known, double[] weights, double[] y, double[] value)
    {
        double previousSize = double.PositiveInfinity;
        problem.Field(t, y, value);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (!FindStep(t, known, weights, y, value))
            {
                return false;
            }

            double size = MaxNorm.Of(step);
            double scale = Math.Max(MaxNorm.Of(y), Rounding.Underflow);
            TakeStep(t, y, value);

            bool converged = size <= ConvergedRoundings * Rounding.Epsilon * scale;
            bool stagnates = size > previousSize / 2 && size <= StagnantShare * Math.Max(scale, MaxNorm.Of(known));
            if (converged || stagnates)
            {
                return double.IsFinite(MaxNorm.Of(value));
            }

            previousSize = size;
        }

        return false;
    }

    /// <summary>
    /// Solves (I − W ∂f/∂y) step = known + W f − y, with W the diagonal of weights. False if singular.
    /// </summary>
    private bool FindStep(double t, double[] known, double[] weights, double[] y, double[] value)
    {
        problem.Linearize(t, y, value, lu.Entries);
        for (int i = 0; i < n; i++)
        {
            step[i] = known[i] + (weights[i] * value[i]) - y[i];
            for (int j = 0; j < n; j++)
            {
                double identity = i == j ? 1 : 0;
                lu.Entries[(i * n) + j] = identity - (weights[i] * lu.Entries[(i * n) + j]);
            }
        }

        if (!lu.Factor())
        {
            return false;
        }

        lu.Solve(step);
        return true;
    }

    /// <summary>Moves y by the step, and halves the move for as long as it leaves the domain of f.</summary>
    private void TakeStep(double t, double[] y, double[] value)
    {
        Simd.AddScaled(y, 1, step);
        problem.Field(t, y, value);
        for (double share = 0.5; share > LeastStepShare && !double.IsFinite(MaxNorm.Of(value)); share /= 2)
        {
            Simd.AddScaled(y, -share, step);
            problem.Field(t, y, value);
        }
    }
}
