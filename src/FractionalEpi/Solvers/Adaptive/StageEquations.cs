using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The collocation equations of one step, Σⱼ D_mj Zⱼ + memory_m = h^α f(t_m, y + Z_m), and Newton's method for the
/// increments Z. Arrays over states and stages are indexed i·s + m.
/// </summary>
internal sealed class StageEquations
{
    private const int MaxIterations = 16;
    private const int MaxFactorizations = 3;

    /// <summary>The error estimate is far above the true error, so Newton's must be further below it still.</summary>
    private const double NewtonShare = 1e-3;

    private readonly CaputoProblem problem;
    private readonly int n;
    private readonly int s;
    private readonly double[][] derivative;
    private readonly BlockLu lu;
    private readonly double[] values;
    private readonly double[] correction;
    private readonly double[] jacobian;
    private readonly double[] point;
    private readonly double[] value;
    private readonly double[] other;
    private readonly double[] timeNoise;
    private readonly double[] stepPowers;
    private readonly bool[] isRising;

    public StageEquations(CaputoProblem problem, RadauScheme scheme)
    {
        (this.problem, n, s) = (problem, problem.Dimension, scheme.Stages);
        Dictionary<double, double[]> matrices = problem
            .Orders.Distinct()
            .ToDictionary(alpha => alpha, scheme.CaputoMatrix);
        derivative = [.. problem.Orders.Select(alpha => matrices[alpha])];
        (lu, isRising) = (new(n * s, s), new bool[n]);
        (Increments, Memory, values, correction) = (
            new double[n * s],
            new double[n * s],
            new double[n * s],
            new double[n * s]
        );
        (Times, jacobian, point, value, stepPowers) = (
            new double[s],
            new double[n * n],
            new double[n],
            new double[n],
            new double[n]
        );
        (Sizes, Noise, Gain, other, timeNoise) = (
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n]
        );
    }

    /// <summary>In: the time of each stage.</summary>
    public double[] Times { get; }

    /// <summary>In: the scaled memory term.</summary>
    public double[] Memory { get; }

    public double[] Increments { get; }

    /// <summary>The largest absolute value of each state over the step.</summary>
    public double[] Sizes { get; }

    /// <summary>How far rounding in f and in the memory moves each state.</summary>
    public double[] Noise { get; }

    /// <summary>How far a unit change in fᵢ over the step moves state i.</summary>
    public double[] Gain { get; }

    /// <summary>Whether the last failure was a NaN or an infinity in f.</summary>
    public bool MetNonFinite { get; private set; }

    /// <param name="y">The state at the start.</param>
    /// <param name="logStep">log h.</param>
    /// <param name="tolerance">Sets the error allowed.</param>
    /// <param name="singular">Whether a state may rise from nothing in this step.</param>
    /// <param name="allowed">Receives the error allowed to each state.</param>
    public bool Solve(double[] y, double logStep, LocalTolerance tolerance, bool singular, double[] allowed)
    {
        Array.Clear(Increments);
        for (int i = 0; i < n; i++)
        {
            stepPowers[i] = Math.Exp(problem.Orders[i] * logStep);
        }

        double previous = double.PositiveInfinity;
        bool stale = true;
        for (int iteration = 0, factorizations = 0; iteration < MaxIterations; iteration++)
        {
            MetNonFinite = !EvaluateStages(y);
            if (MetNonFinite || (stale && (++factorizations > MaxFactorizations || !Factor(y))))
            {
                return false;
            }

            Correct(y);
            for (int i = 0; i < n; i++)
            {
                // A small state that the step is too long for, by its own rate, is not rising from nothing but being lost.
                isRising[i] = singular && (Math.Abs(y[i]) <= 1e-12 * Sizes[i] || Gain[i] >= stepPowers[i] / 2);
            }

            tolerance.Fill(Sizes, Noise, isRising, allowed);
            double norm = 0;
            for (int i = 0; i < n; i++)
            {
                norm = Math.Max(
                    norm,
                    MaxNorm.Of(correction.AsSpan(i * s, s)) / Math.Max(NewtonShare * allowed[i], Noise[i])
                );
            }

            // Either converged, or stagnating at a rounding level that is still well inside the allowance.
            if (norm <= 1 || (norm < 100 && norm > previous / 2))
            {
                return true;
            }

            if (!double.IsFinite(norm))
            {
                return false;
            }

            (stale, previous) = (!stale && norm > previous / 8, norm);
        }

        return false;
    }

    /// <summary>D^α yᵢ at stage m of the solved step. It equals fᵢ there, without the noise that stiffness puts into f.</summary>
    public double Derivative(int i, int m) => ScaledDerivative(i, m) / stepPowers[i];

    private double ScaledDerivative(int i, int m) =>
        Memory[(i * s) + m] + Simd.Dot(derivative[i].AsSpan(m * s, s), Increments.AsSpan(i * s));

    /// <summary>How much f changes between neighbouring doubles of t; the lesser of two probes, since one may straddle a jump.</summary>
    private void MeasureTimeNoise(double[] y)
    {
        foreach (int m in problem.IsAutonomous ? [] : (ReadOnlySpan<int>)[0, s - 1])
        {
            LoadStage(y, m);
            problem.Field(Times[m] * (1 + ((m == 0 ? 8 : -8) * Rounding.Epsilon)), point, other);
            for (int i = 0; i < n; i++)
            {
                double change = Math.Abs(other[i] - value[i]) / 8;
                timeNoise[i] = m == 0 ? change : double.MinNumber(timeNoise[i], change);
            }
        }
    }

    private bool EvaluateStages(double[] y)
    {
        for (int m = 0; m < s; m++)
        {
            LoadStage(y, m);
            problem.Field(Times[m], point, value);
            for (int i = 0; i < n; i++)
            {
                values[(i * s) + m] = value[i];
            }
        }

        return double.IsFinite(MaxNorm.Of(values));
    }

    private void LoadStage(double[] y, int m)
    {
        for (int i = 0; i < n; i++)
        {
            (point[i], value[i]) = (y[i] + Increments[(i * s) + m], values[(i * s) + m]);
        }
    }

    private void Correct(double[] y)
    {
        for (int i = 0; i < n; i++)
        {
            for (int m = 0; m < s; m++)
            {
                correction[(i * s) + m] = (stepPowers[i] * values[(i * s) + m]) - ScaledDerivative(i, m);
            }
        }

        lu.Solve(correction);
        Simd.AddScaled(Increments, 1, correction);
        for (int i = 0; i < n; i++)
        {
            Sizes[i] = Math.Abs(y[i]);
            for (int m = 0; m < s; m++)
            {
                Sizes[i] = Math.Max(Sizes[i], Math.Abs(y[i] + Increments[(i * s) + m]));
            }
        }
    }

    private bool Factor(double[] y)
    {
        int size = n * s;
        MeasureTimeNoise(y);
        Array.Clear(lu.Entries);
        for (int m = 0; m < s; m++)
        {
            LoadStage(y, m);
            problem.Linearize(Times[m], point, value, jacobian);
            for (int i = 0; i < n; i++)
            {
                Span<double> row = lu.Entries.AsSpan(((i * s) + m) * size, size);
                derivative[i].AsSpan(m * s, s).CopyTo(row[(i * s)..]);

                // Σ |∂fᵢ/∂yⱼ · yⱼ| stands for the size of the terms that cancel in fᵢ.
                double terms = Math.Abs(value[i]) + (timeNoise[i] / Rounding.Epsilon);
                for (int j = 0; j < n; j++)
                {
                    row[(j * s) + m] -= stepPowers[i] * jacobian[(i * n) + j];
                    terms += Math.Abs(jacobian[(i * n) + j] * point[j]);
                }

                correction[(i * s) + m] = Rounding.Epsilon * ((stepPowers[i] * terms) + Math.Abs(Memory[(i * s) + m]));
                Gain[i] = stepPowers[i] / (1 + (stepPowers[i] * Math.Abs(jacobian[(i * n) + i])));
                Noise[i] =
                    (correction[(i * s) + m] * Gain[i] / stepPowers[i]) + (Rounding.Epsilon * Math.Abs(point[i]));
            }
        }

        if (!lu.Factor())
        {
            return false;
        }

        // Along a conserved quantity nothing damps the rounding, which only the coupled system shows.
        lu.Solve(correction);
        for (int i = 0; i < n; i++)
        {
            Noise[i] = Math.Max(Math.Max(Noise[i], MaxNorm.Of(correction.AsSpan(i * s, s))), Rounding.Underflow);
        }

        return true;
    }
}
