namespace FractionalEpi.Solvers.FixedStep;

/// <summary>
/// One run of a product-integration rule on a uniform grid: yₖ = y₀ + Σ_{j&lt;k} w_{k−j} fⱼ + w₀ f(tₖ, yₖ), with the
/// weights of <see cref="LagKernel"/> (Garrappa 2018).
/// </summary>
internal sealed class GridRun
{
    /// <summary>An overflow is called a blow-up if the state had grown to this many times max(1, |y₀|).</summary>
    private const double BlowUpGrowth = 1e10;

    private readonly CaputoProblem problem;
    private readonly FixedStepMethod method;
    private readonly double[] grid;
    private readonly double end;
    private readonly int n;

    // y and f at every grid point so far, one array per component.
    private readonly double[][] states;
    private readonly double[][] values;

    // y and f at the latest grid point.
    private readonly double[] y;
    private readonly double[] value;

    /// <summary>y₀ plus the sum over the past, for the step in hand.</summary>
    private readonly double[] known;

    /// <summary>w₀ of each equation.</summary>
    private readonly double[] currentWeights;
    private readonly RunningConvolution[] memory;
    private readonly RunningConvolution[]? predictor;
    private readonly ImplicitEquation equation;

    public GridRun(CaputoProblem problem, FixedStepMethod method, double[] grid, double step, double end)
    {
        this.problem = problem;
        this.method = method;
        this.grid = grid;
        this.end = end;
        n = problem.Dimension;
        y = [.. problem.Initial];
        value = new double[n];
        known = new double[n];
        states = [.. y.Select(_ => new double[grid.Length])];
        values = [.. y.Select(_ => new double[grid.Length])];

        // The sums for later steps gather in the parts of the two histories that are not yet filled.
        memory = Convolutions(method.Rule, step, workspace: values);
        if (method.IsPredicted)
        {
            predictor = Convolutions(FixedStepMethod.Interpolant.LeftValue, step, workspace: states);
        }

        currentWeights = [.. memory.Select(convolution => convolution.Current)];
        equation = new ImplicitEquation(problem);
    }

    private int Steps => grid.Length - 1;

    private bool IsExplicit => method.IsPredicted || method.Rule == FixedStepMethod.Interpolant.LeftValue;

    public Solution Solve(CancellationToken cancellation)
    {
        problem.Field(0, y, value);
        for (int k = 0; ; k++)
        {
            Store(k);
            if (k == Steps)
            {
                return StopAt(k, SolverStatus.Completed, "");
            }

            if (cancellation.IsCancellationRequested)
            {
                return StopAt(k, SolverStatus.Cancelled, $"Cancelled at t = {grid[k]}.");
            }

            double sizeBefore = MaxNorm.Of(y);
            bool solved = StepTo(k + 1);
            if (!solved && double.IsFinite(MaxNorm.Of(value) + MaxNorm.Of(known)))
            {
                return StopAt(
                    k,
                    SolverStatus.Stalled,
                    $"The implicit equation for t = {grid[k + 1]} has no solution near the last state. "
                        + "The solution may blow up there; otherwise try a smaller step."
                );
            }

            if (!double.IsFinite(MaxNorm.Of(y) + MaxNorm.Of(value)))
            {
                return StopNotFinite(k, sizeBefore);
            }
        }
    }

    private RunningConvolution[] Convolutions(FixedStepMethod.Interpolant rule, double step, double[][] workspace)
    {
        Dictionary<double, LagKernel> kernels = problem
            .Orders.Distinct()
            .ToDictionary(alpha => alpha, alpha => new LagKernel(rule, alpha, step, Steps));
        return
        [
            .. problem.Orders.Select((alpha, i) => new RunningConvolution(kernels[alpha], values[i], workspace[i])),
        ];
    }

    private void Store(int k)
    {
        for (int i = 0; i < n; i++)
        {
            states[i][k] = y[i];
            values[i][k] = value[i];
        }
    }

    /// <summary>Moves y and f to grid point k. False if the implicit equation is not solved.</summary>
    private bool StepTo(int k)
    {
        double t = grid[k];
        for (int i = 0; i < n; i++)
        {
            known[i] = problem.Initial[i] + memory[i].Sum(k);
        }

        if (!IsExplicit)
        {
            return equation.Solve(t, known, currentWeights, y, value);
        }

        if (predictor is not null)
        {
            for (int i = 0; i < n; i++)
            {
                y[i] = problem.Initial[i] + predictor[i].Sum(k);
            }

            problem.Field(t, y, value);
        }

        for (int i = 0; i < n; i++)
        {
            y[i] = known[i] + (currentWeights[i] * value[i]);
        }

        problem.Field(t, y, value);
        return true;
    }

    private GridSolution StopNotFinite(int k, double lastSize)
    {
        double t = grid[k + 1];
        if (lastSize > BlowUpGrowth * Math.Max(1, MaxNorm.Of([.. problem.Initial])))
        {
            return StopAt(
                k,
                SolverStatus.BlowUp,
                $"The computed solution overflows at t = {t}. "
                    + $"Either the true one blows up or the step is too large for {method.Name}."
            );
        }

        return StopAt(
            k,
            SolverStatus.NotFinite,
            $"The right-hand side is not finite between t = {grid[k]} and t = {t}."
        );
    }

    /// <summary>The solution up to grid point k.</summary>
    private GridSolution StopAt(int k, SolverStatus status, string message) =>
        new(grid, states, count: k + 1, end, status, message);
}
