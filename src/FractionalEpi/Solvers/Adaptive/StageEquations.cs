using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The collocation equations of one step, Σⱼ D_mj Zⱼ + memory_m = h^α f(t_m, y + Z_m), and Newton's method for the
/// increments Z. Arrays over states and stages are indexed i·s + m.
/// </summary>
internal sealed class StageEquations
{
    // The work spent on one step before a shorter step is the cheaper way on.
    private const int MaxIterations = 16;
    private const int MaxFactorizations = 3;

    /// <summary>
    /// Newton's target, as a share of the error allowed. The error estimate is far above the true error, so Newton's
    /// must be further below it still.
    /// </summary>
    private const double NewtonShare = 1e-3;

    /// <summary>Newton's method may stagnate at up to this many targets: a tenth of the error allowed.</summary>
    private const double MaxStagnantNorm = 100;

    /// <summary>The Jacobian is renewed unless an iteration divides the correction by at least this.</summary>
    private const double WantedContraction = 8;

    /// <summary>A state that starts below this share of its size over the step rises from nothing.</summary>
    private const double NothingShare = 1e-12;

    /// <summary>The shift in t that probes the noise of f, in roundings; enough to reach another double.</summary>
    private const int ProbeRoundings = 8;

    private readonly CaputoProblem problem;
    private readonly int n;
    private readonly int s;

    /// <summary>The matrix D of each state, row by row.</summary>
    private readonly double[][] caputoMatrices;
    private readonly BlockLu lu;

    /// <summary>f at every stage.</summary>
    private readonly double[] stageValues;
    private readonly double[] correction;

    // y, f and ∂f/∂y at one stage.
    private readonly double[] point;
    private readonly double[] value;
    private readonly double[] jacobian;
    private readonly double[] shiftedValue;

    /// <summary>How much each fᵢ changes with one rounding of t.</summary>
    private readonly double[] timeNoise;

    /// <summary>h^α for each state.</summary>
    private readonly double[] stepPowers;
    private readonly bool[] isRising;

    public StageEquations(CaputoProblem problem, RadauScheme scheme)
    {
        this.problem = problem;
        n = problem.Dimension;
        s = scheme.Stages;
        Dictionary<double, double[]> matrixOfOrder = problem
            .Orders.Distinct()
            .ToDictionary(alpha => alpha, scheme.CaputoMatrix);
        caputoMatrices = [.. problem.Orders.Select(alpha => matrixOfOrder[alpha])];
        lu = new(size: n * s, block: s);
        stageValues = new double[n * s];
        correction = new double[n * s];
        point = new double[n];
        value = new double[n];
        jacobian = new double[n * n];
        shiftedValue = new double[n];
        timeNoise = new double[n];
        stepPowers = new double[n];
        isRising = new bool[n];
        Times = new double[s];
        Memory = new double[n * s];
        Increments = new double[n * s];
        Sizes = new double[n];
        Noise = new double[n];
        Gain = new double[n];
    }

    /// <summary>In: the time of each stage.</summary>
    public double[] Times { get; }

    /// <summary>In: the scaled memory term.</summary>
    public double[] Memory { get; }

    /// <summary>Z: each state at each stage, less its value at the start.</summary>
    public double[] Increments { get; }

    /// <summary>The largest absolute value of each state over the step.</summary>
    public double[] Sizes { get; }

    /// <summary>How far rounding in f and in the memory moves each state.</summary>
    public double[] Noise { get; }

    /// <summary>How far a unit change in fᵢ over the step moves state i.</summary>
    public double[] Gain { get; }

    /// <summary>Whether the last failure was a NaN or an infinity in f.</summary>
    public bool MetNonFinite { get; private set; }

    /// <summary>False if Newton's method does not converge.</summary>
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

        double previousNorm = double.PositiveInfinity;
        bool needsJacobian = true;
        int factorizations = 0;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            MetNonFinite = !EvaluateStages(y);
            if (MetNonFinite)
            {
                return false;
            }

            if (needsJacobian)
            {
                factorizations++;
                if (factorizations > MaxFactorizations || !Factor(y))
                {
                    return false;
                }
            }

            Correct(y);
            MeasureSizes(y);
            MarkRisingStates(y, singular);
            tolerance.Fill(Sizes, Noise, isRising, allowed);

            double norm = CorrectionNorm(allowed);
            bool converged = norm <= 1;
            bool stagnatesHarmlessly = norm < MaxStagnantNorm && norm > previousNorm / 2;
            if (converged || stagnatesHarmlessly)
            {
                return true;
            }

            if (!double.IsFinite(norm))
            {
                return false;
            }

            // A new Jacobian serves for at least two iterations.
            needsJacobian = !needsJacobian && norm > previousNorm / WantedContraction;
            previousNorm = norm;
        }

        return false;
    }

    /// <summary>
    /// D^α yᵢ at stage m of the solved step. It equals fᵢ there, without the noise that stiffness puts into f.
    /// </summary>
    public double Derivative(int i, int m) => ScaledDerivative(i, m) / stepPowers[i];

    /// <summary>The left side of the equation of state i at stage m.</summary>
    private double ScaledDerivative(int i, int m) =>
        Memory[(i * s) + m] + Simd.Dot(caputoMatrices[i].AsSpan(m * s, s), Increments.AsSpan(i * s));

    private void MarkRisingStates(double[] y, bool singular)
    {
        for (int i = 0; i < n; i++)
        {
            bool startsFromNothing = Math.Abs(y[i]) <= NothingShare * Sizes[i];

            // This is h^α |∂fᵢ/∂yᵢ| ≤ 1. A longer step may be damping a small state, which must count as error.
            bool resolvesOwnRate = Gain[i] >= stepPowers[i] / 2;
            isRising[i] = singular && (startsFromNothing || resolvesOwnRate);
        }
    }

    /// <summary>The largest correction of the last iteration, in units of Newton's target.</summary>
    private double CorrectionNorm(double[] allowed)
    {
        double norm = 0;
        for (int i = 0; i < n; i++)
        {
            double target = Math.Max(NewtonShare * allowed[i], Noise[i]);
            norm = Math.Max(norm, MaxNorm.Of(correction.AsSpan(i * s, s)) / target);
        }

        return norm;
    }

    /// <summary>Probes inwards from both ends of the step and keeps the lesser, as one may straddle a jump.</summary>
    private void MeasureTimeNoise(double[] y)
    {
        if (problem.IsAutonomous)
        {
            return;
        }

        EvaluateShifted(y, stage: 0, ProbeRoundings);
        for (int i = 0; i < n; i++)
        {
            timeNoise[i] = ChangePerRounding(i);
        }

        EvaluateShifted(y, stage: s - 1, -ProbeRoundings);
        for (int i = 0; i < n; i++)
        {
            timeNoise[i] = double.MinNumber(timeNoise[i], ChangePerRounding(i));
        }
    }

    private void EvaluateShifted(double[] y, int stage, int roundings)
    {
        LoadStage(y, stage);
        problem.Field(Times[stage] * (1 + (roundings * Rounding.Epsilon)), point, shiftedValue);
    }

    private double ChangePerRounding(int i) => Math.Abs(shiftedValue[i] - value[i]) / ProbeRoundings;

    /// <summary>False if f is not finite at some stage.</summary>
    private bool EvaluateStages(double[] y)
    {
        for (int m = 0; m < s; m++)
        {
            LoadStage(y, m);
            problem.Field(Times[m], point, value);
            for (int i = 0; i < n; i++)
            {
                stageValues[(i * s) + m] = value[i];
            }
        }

        return double.IsFinite(MaxNorm.Of(stageValues));
    }

    private void LoadStage(double[] y, int m)
    {
        for (int i = 0; i < n; i++)
        {
            point[i] = y[i] + Increments[(i * s) + m];
            value[i] = stageValues[(i * s) + m];
        }
    }

    /// <summary>One iteration of Newton's method, with the factors at hand.</summary>
    private void Correct(double[] y)
    {
        for (int i = 0; i < n; i++)
        {
            for (int m = 0; m < s; m++)
            {
                correction[(i * s) + m] = (stepPowers[i] * stageValues[(i * s) + m]) - ScaledDerivative(i, m);
            }
        }

        lu.Solve(correction);
        Simd.AddScaled(Increments, 1, correction);
    }

    private void MeasureSizes(double[] y)
    {
        for (int i = 0; i < n; i++)
        {
            Sizes[i] = Math.Abs(y[i]);
            for (int m = 0; m < s; m++)
            {
                Sizes[i] = Math.Max(Sizes[i], Math.Abs(y[i] + Increments[(i * s) + m]));
            }
        }
    }

    /// <summary>
    /// Factors Newton's matrix D − h^α ∂f/∂y, and sets <see cref="Gain"/> and <see cref="Noise"/>, which need the same
    /// Jacobians. False if the matrix is singular.
    /// </summary>
    private bool Factor(double[] y)
    {
        MeasureTimeNoise(y);
        Array.Clear(lu.Entries);

        // The array of corrections is free until the next iteration.
        double[] rounding = correction;
        for (int m = 0; m < s; m++)
        {
            LoadStage(y, m);
            problem.Linearize(Times[m], point, value, jacobian);
            for (int i = 0; i < n; i++)
            {
                FillRow(i, m);
                double equationRounding = EquationRounding(i, m);
                rounding[(i * s) + m] = equationRounding;
                Gain[i] = stepPowers[i] / (1 + (stepPowers[i] * Math.Abs(jacobian[(i * n) + i])));
                Noise[i] = (equationRounding * Gain[i] / stepPowers[i]) + (Rounding.Epsilon * Math.Abs(point[i]));
            }
        }

        if (!lu.Factor())
        {
            return false;
        }

        // Along a conserved quantity nothing damps the rounding, which only the coupled system shows.
        lu.Solve(rounding);
        for (int i = 0; i < n; i++)
        {
            double coupledNoise = MaxNorm.Of(rounding.AsSpan(i * s, s));
            Noise[i] = Math.Max(Math.Max(Noise[i], coupledNoise), Rounding.Underflow);
        }

        return true;
    }

    /// <summary>The row of Newton's matrix for state i at the loaded stage m.</summary>
    private void FillRow(int i, int m)
    {
        int size = n * s;
        Span<double> row = lu.Entries.AsSpan(((i * s) + m) * size, size);
        caputoMatrices[i].AsSpan(m * s, s).CopyTo(row[(i * s)..]);
        for (int j = 0; j < n; j++)
        {
            row[(j * s) + m] -= stepPowers[i] * jacobian[(i * n) + j];
        }
    }

    /// <summary>The rounding error in the equation of state i at the loaded stage m.</summary>
    private double EquationRounding(int i, int m)
    {
        // Σ |∂fᵢ/∂yⱼ · yⱼ| stands for the size of the terms that cancel in fᵢ.
        double terms = Math.Abs(value[i]) + (timeNoise[i] / Rounding.Epsilon);
        for (int j = 0; j < n; j++)
        {
            terms += Math.Abs(jacobian[(i * n) + j] * point[j]);
        }

        return Rounding.Epsilon * ((stepPowers[i] * terms) + Math.Abs(Memory[(i * s) + m]));
    }
}
