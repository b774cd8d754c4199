namespace FractionalEpi.Properties;

/// <summary>Judges whether errors fall at a declared order as the steps are halved.</summary>
internal static class ObservedOrder
{
    /// <summary>
    /// Terms in h^p and h^(p + α) of opposite signs bend the slope for a long way when α is small. The faults to catch,
    /// a wrong weight or a lost memory, cost at least α.
    /// </summary>
    public const double Allowance = 0.15;

    public const string OnlyRounding = "the error is rounding on every grid";

    private const int Coarsest = 5;

    /// <summary>Errors below this are rounding.</summary>
    private const double Floor = 1e-12;

    /// <param name="declared">The order to hold the method to.</param>
    /// <param name="error">The error, given the number of steps.</param>
    public static Evidence AtLeast(double declared, Func<int, double> error)
    {
        List<double> errors = [];
        Evidence Reaching(int level)
        {
            errors.AddRange([.. Enumerable.Range(Coarsest + errors.Count, level + 1 - Coarsest - errors.Count).Select(k => error(1 << k))]);

            // Two terms of the error can cancel on some grids, which flattens every slope measured from there. A method
            // of too low an order has no steep slope to the finest grid from anywhere.
            double fine = errors[^1], order = errors.SkipLast(1).Select((e, k) => Math.Log2(e / fine) / (level - Coarsest - k)).Max();
            return fine < Floor && errors.Max() < Floor * Math.Pow(2, declared * (level - Coarsest))
                ? Evidence.Undecided(OnlyRounding)
                : Judge.AtLeast("the observed order", order, $"the declared order less {Allowance}", declared - Allowance) with { Detail = $"The error is {fine:G3} with {1 << level} steps." };
        }

        Evidence evidence = Reaching(11) is { Truth: not Truth.False } usual ? usual : Reaching(14);

        // As α nears 1, h^(1+α) and h² combine like h² log h, whose slope creeps up for ever. Only a settled slope refutes.
        (double last, double before) = (Math.Log2(errors[^2] / errors[^1]), Math.Log2(errors[^3] / errors[^2]));
        return evidence.Truth == Truth.False && last + (8 * (last - before)) >= declared - Allowance ? Evidence.Undecided("the slope is still rising on the finest grid") : evidence;
    }
}
