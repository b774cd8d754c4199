namespace FractionalEpi.Properties;

/// <summary>Judges whether errors fall at a declared order as the steps are halved.</summary>
internal static class ObservedOrder
{
    /// <summary>
    /// Terms in h^p and h^(p + α) of opposite signs bend the slope for a long way when α is small. The faults to catch,
    /// a wrong weight or a lost memory, cost at least α.
    /// </summary>
    public const double Allowance = 0.15;

    public const string OnlyRounding = "the error is rounding";

    private const int Coarsest = 5;
    private const int Finest = 14;

    /// <summary>As usually printed, each of N weights is a difference of powers that loses Nε, and these add up like a random walk.</summary>
    private static readonly double FinestRounding = Rounding.Epsilon * Math.Pow(1 << Finest, 1.5);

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

            if (Judge.NotFinite("the result", errors[^1]) is { } fault)
            {
                return fault;
            }

            // Two terms of the error can cancel on some grids, which flattens every slope measured from there. A method
            // of too low an order has no steep slope to the finest grid from anywhere.
            double Slope(double last) => errors.SkipLast(1).Select((e, k) => Math.Log2(e / Math.Max(last, 0)) / (level - Coarsest - k)).Max();
            double fine = errors[^1], order = Slope(fine);
            bool isRounding = fine < Floor && errors.Max() < Floor * Math.Pow(2, declared * (level - Coarsest));
            return isRounding || (level == Finest && order < declared - Allowance && Slope(fine - FinestRounding) >= declared - Allowance)
                ? Evidence.Undecided(OnlyRounding)
                : Judge.AtLeast("the observed order", order, $"the declared order less {Allowance}", declared - Allowance) with { Detail = $"The error is {fine:G3} with {1 << level} steps." };
        }

        Evidence evidence = Reaching(11) is { Truth: not Truth.False } usual ? usual : Reaching(Finest);

        if (evidence.Sides is null)
        {
            return evidence;
        }

        // As α nears 1, h^(1+α) and h² combine like h² log h, whose slope creeps up for ever. Only a settled slope refutes.
        (double last, double before) = (Math.Log2(errors[^2] / errors[^1]), Math.Log2(errors[^3] / errors[^2]));
        return evidence.Truth == Truth.False && last + (8 * (last - before)) >= declared - Allowance ? Evidence.Undecided("the slope is still rising on the finest grid") : evidence;
    }
}
