namespace FractionalEpi.Properties;

/// <summary>Judges whether errors fall at a declared order as the steps are halved.</summary>
internal static class ObservedOrder
{
    /// <summary>
    /// Terms in h^p and h^(p + α) of opposite signs bend the slope for a long way when α is small. The faults to catch,
    /// a wrong weight or a lost memory, cost at least α.
    /// </summary>
    public const double Allowance = 0.15;

    private const int Coarsest = 5;

    /// <summary>Errors below this are rounding.</summary>
    private const double Floor = 1e-12;

    /// <param name="declared">The order to hold the method to.</param>
    /// <param name="error">The error, given the number of steps.</param>
    public static Evidence AtLeast(double declared, Func<int, double> error)
    {
        // An error can pass through zero by chance, so the coarse end is the best-supported of three grids.
        double[] coarse = [.. Enumerable.Range(Coarsest, 3).Select(level => error(1 << level))];
        Evidence Reaching(int level)
        {
            double fine = error(1 << level), order = coarse.Select((e, k) => Math.Log2(e / fine) / (level - Coarsest - k)).Max();
            return fine < Floor && coarse.Max() < Floor * Math.Pow(2, declared * (level - Coarsest))
                ? Evidence.Undecided("the error is rounding on every grid")
                : Judge.AtLeast("the observed order", order, $"the declared order less {Allowance}", declared - Allowance) with { Detail = $"The error is {fine:G3} with {1 << level} steps." };
        }

        return Reaching(11) is { Truth: not Truth.False } usual ? usual : Reaching(14);
    }
}
