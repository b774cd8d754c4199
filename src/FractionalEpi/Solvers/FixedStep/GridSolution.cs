namespace FractionalEpi.Solvers.FixedStep;

/// <summary>States on a grid, one array per component, joined by straight lines.</summary>
/// <param name="grid">The times. The last may lie beyond the end.</param>
/// <param name="states">Each component at each time.</param>
/// <param name="count">How many grid points the run reached.</param>
/// <param name="end">The end time asked for.</param>
/// <param name="status">How the run ended.</param>
/// <param name="message">When and why.</param>
internal sealed class GridSolution(
    double[] grid,
    double[][] states,
    int count,
    double end,
    SolverStatus status,
    string message
) : Solution(status, message)
{
    /// <inheritdoc/>
    public override IReadOnlyList<double> Times { get; } =
        count == grid.Length && grid[^1] <= end
            ? grid.AsReadOnly()
            : [.. grid.AsSpan(0, count - 1), Math.Min(grid[count - 1], end)];

    private protected override double[] Interpolate(double t)
    {
        int found = Array.BinarySearch(grid, 0, count, t);
        if (found >= 0)
        {
            return [.. states.Select(component => component[found])];
        }

        int after = ~found;
        double share = (t - grid[after - 1]) / (grid[after] - grid[after - 1]);
        return [.. states.Select(component => double.Lerp(component[after - 1], component[after], share))];
    }
}
