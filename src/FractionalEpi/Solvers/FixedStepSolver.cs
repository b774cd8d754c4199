using FractionalEpi.Solvers.FixedStep;

namespace FractionalEpi.Solvers;

/// <summary>Solves a Caputo problem on a uniform grid, with full memory.</summary>
public static class FixedStepSolver
{
    /// <summary>The most steps times equations that a run may take; it then needs about 2 GB.</summary>
    public const int MaxValues = 1 << 25;

    /// <summary>The solution from 0 to <paramref name="end"/>. Between grid points, an end among them, it is interpolated linearly.</summary>
    public static Solution Solve(
        CaputoProblem problem,
        FixedStepMethod method,
        double end,
        double step,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        double[] grid = Grid(end, step, problem.Dimension);
        int n = problem.Dimension,
            steps = grid.Length - 1;
        double[] y = [.. problem.Initial],
            value = new double[n],
            known = new double[n];
        double[][] states = [.. y.Select(_ => new double[grid.Length])],
            values = [.. y.Select(_ => new double[grid.Length])];

        RunningConvolution[] Memory(FixedStepMethod.Interpolant rule, double[][] workspace)
        {
            Dictionary<double, LagKernel> kernels = problem
                .Orders.Distinct()
                .ToDictionary(alpha => alpha, alpha => new LagKernel(rule, alpha, step, steps));
            return
            [
                .. problem.Orders.Select((alpha, i) => new RunningConvolution(kernels[alpha], values[i], workspace[i])),
            ];
        }

        Solution Stop(int count, SolverStatus status, string message) =>
            new GridSolution(grid, states, count, end, status, message);

        RunningConvolution[] memory = Memory(method.Rule, values);
        RunningConvolution[]? predictor = method.IsPredicted
            ? Memory(FixedStepMethod.Interpolant.LeftValue, states)
            : null;
        double[] weights = [.. memory.Select(m => m.Current)];
        var equation = new ImplicitEquation(problem);
        problem.Field(0, y, value);
        for (int k = 0; ; k++)
        {
            for (int i = 0; i < n; i++)
            {
                (states[i][k], values[i][k]) = (y[i], value[i]);
            }

            if (k == steps || cancellation.IsCancellationRequested)
            {
                return k == steps
                    ? Stop(k + 1, SolverStatus.Completed, "")
                    : Stop(k + 1, SolverStatus.Cancelled, $"Cancelled at t = {grid[k]}.");
            }

            double t = grid[k + 1],
                size = MaxNorm.Of(y);
            for (int i = 0; i < n; i++)
            {
                known[i] = problem.Initial[i] + memory[i].Sum(k + 1);
                y[i] = predictor is null ? y[i] : problem.Initial[i] + predictor[i].Sum(k + 1);
            }

            if (predictor is not null)
            {
                problem.Field(t, y, value);
            }

            if (predictor is not null || method.Rule == FixedStepMethod.Interpolant.LeftValue)
            {
                for (int i = 0; i < n; i++)
                {
                    y[i] = known[i] + (weights[i] * value[i]);
                }

                problem.Field(t, y, value);
            }
            else if (
                !equation.Solve(t, known, weights, y, value) && double.IsFinite(MaxNorm.Of(value) + MaxNorm.Of(known))
            )
            {
                return Stop(
                    k + 1,
                    SolverStatus.Stalled,
                    $"The implicit equation for t = {t} has no solution near the last state. The solution may blow up there; otherwise try a smaller step."
                );
            }

            if (!double.IsFinite(MaxNorm.Of(y) + MaxNorm.Of(value)))
            {
                return size > 1e10 * Math.Max(1, MaxNorm.Of([.. problem.Initial]))
                    ? Stop(
                        k + 1,
                        SolverStatus.BlowUp,
                        $"The computed solution overflows at t = {t}. Either the true one blows up or the step is too large for {method.Name}."
                    )
                    : Stop(
                        k + 1,
                        SolverStatus.NotFinite,
                        $"The right-hand side is not finite between t = {grid[k]} and t = {t}."
                    );
            }
        }
    }

    private static double[] Grid(double end, double step, int dimension)
    {
        if (!(end > 0 && step > 0 && double.IsFinite(end + step)))
        {
            throw new ArgumentOutOfRangeException(
                end > 0 ? nameof(step) : nameof(end),
                $"The end time and the step must be positive and finite, but they are {end} and {step}."
            );
        }

        // An end within rounding of a grid point, as 0.3 is for the step 0.1, is that grid point.
        double steps = Math.Ceiling(end / step * (1 - 1e-14));
        if (steps * dimension > MaxValues)
        {
            throw new ArgumentOutOfRangeException(
                nameof(step),
                $"That would take {steps:G3} steps, and the limit for {dimension} equations is {MaxValues / dimension}."
            );
        }

        // Dividing by a whole number of steps per unit gives 0.3, where multiplying gives 0.30000000000000004.
        double perUnit = 1 / step;
        double[] grid =
        [
            .. Enumerable.Range(0, (int)steps + 1).Select(k => double.IsInteger(perUnit) ? k / perUnit : k * step),
        ];
        grid[^1] = grid[^1] < end * (1 + 1e-14) ? end : grid[^1];
        return grid;
    }
}
