using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Solvers;

/// <summary>Judges whether errors fall at a declared order p as the steps are halved.</summary>
/// <remarks>
/// A slope is log₂(e(h)/e(h/2)). One slope proves nothing: it is steep after a poor start on a coarse grid, and where
/// two terms of the error cancel. So the order is the least of the last three, and they must have settled. Cancelling
/// terms also flatten the slopes of a sound method for many grids. The remainder e(h) − 2ᵖe(h/2) of Richardson's
/// extrapolation has no term in hᵖ to cancel or to hide behind: if it falls at the order p, so does the error.
/// </remarks>
internal static class ObservedOrder
{
    /// <summary>
    /// Terms in h^p and h^(p + α) of opposite signs bend the slope for a long way when α is small. The faults to catch,
    /// a wrong weight or a lost memory, cost at least α.
    /// </summary>
    public const double Allowance = 0.15;

    public const string OnlyRounding = "the error is rounding";

    /// <summary>log₂ of the steps on the first grid.</summary>
    private const int Coarsest = 5;

    /// <summary>log₂ of the steps on the first grid that is judged.</summary>
    private const int Usual = 11;

    /// <summary>log₂ of the steps on the last grid that is tried. Each further one at least doubles the cost.</summary>
    private const int Finest = 14;

    /// <summary>The slopes that are judged. A cancellation on one grid spoils two.</summary>
    private const int Window = 3;

    /// <summary>Slopes that differ by no more than this have settled: one term rules the error.</summary>
    private const double SettledSpread = Allowance / 3;

    /// <summary>
    /// As α nears 1, h^(1+α) and h² combine like h² log h, whose slope creeps up for ever. A rising slope is taken to
    /// go on rising for this many halvings.
    /// </summary>
    private const int HalvingsAhead = 8;

    /// <summary>Errors below this are rounding.</summary>
    private const double Floor = 1e-12;

    /// <summary>
    /// As usually printed, each of N weights is a difference of powers that loses Nε, and these add up like a random
    /// walk.
    /// </summary>
    private static readonly double FinestRounding = Rounding.Epsilon * Math.Pow(1 << Finest, 1.5);

    /// <param name="declared">The order to hold the method to.</param>
    /// <param name="error">The size of the error, given the number of steps.</param>
    public static Evidence AtLeast(double declared, Func<int, double> error)
    {
        List<double> errors = [.. Enumerable.Range(Coarsest, Usual - Coarsest).Select(level => error(1 << level))];
        for (int level = Usual; level <= Finest; level++)
        {
            errors.Add(error(1 << level));
            if (Judge.NotFinite("the result", errors[^1]) is { } fault)
            {
                return fault;
            }

            if (errors[^1] < Floor && OrderDownToRounding(errors) < declared)
            {
                return Evidence.Undecided(OnlyRounding);
            }

            if (SustainedOrder(declared, errors) is { } order)
            {
                return Compare(order, declared, errors);
            }
        }

        return Shortfall(declared, errors);
    }

    /// <summary>The order that the finest grids agree on, if it is high enough.</summary>
    private static double? SustainedOrder(double declared, List<double> errors)
    {
        // No cancellation is that good on two grids, and slopes of rounding errors mean nothing.
        if (errors[^1] < Floor && errors[^2] < Floor)
        {
            return OrderDownToRounding(errors);
        }

        bool IsSustained(double[] slopes) =>
            slopes.All(slope => slope >= declared - Allowance) && slopes.Max() - slopes.Min() <= SettledSpread;

        double[] own = LastSlopes(errors);
        if (IsSustained(own))
        {
            return own.Min();
        }

        double[]? remainder = PossibleSigns(errors)
            .Select(signed => LastSlopes(Remainders(declared, signed)))
            .FirstOrDefault(IsSustained);
        return remainder is null ? null : Math.Min(declared, remainder.Min());
    }

    /// <summary>
    /// Only the sizes are known, and two terms that cancel change the error's sign once, at any grid.
    /// </summary>
    private static IEnumerable<List<double>> PossibleSigns(List<double> sizes) =>
        Enumerable.Range(0, sizes.Count).Select(change => NegateFirst(change, sizes));

    private static List<double> NegateFirst(int count, List<double> sizes) =>
        [.. sizes.Select((size, k) => k < count ? -size : size)];

    /// <summary>No order was sustained. That refutes only if neither rounding nor a passing bend explains it.</summary>
    private static Evidence Shortfall(double declared, List<double> errors)
    {
        double required = declared - Allowance;
        double[] slopes = LastSlopes(errors);
        double before = slopes[^2];
        double last = slopes[^1];
        bool fallsShort = before < required && last < required;
        if (!fallsShort || LastSlopes(Remainders(declared, errors))[^1] >= required)
        {
            return Evidence.Undecided("the slope has not settled on the finest grid");
        }

        if (errors[^1] - FinestRounding <= errors[^2] / double.Exp2(required))
        {
            return Evidence.Undecided(OnlyRounding);
        }

        double extrapolated = last + (HalvingsAhead * (last - before));
        if (extrapolated >= required)
        {
            return Evidence.Undecided("the slope is still rising on the finest grid");
        }

        return Compare(last, declared, errors);
    }

    /// <summary>The mean slope that it takes to bring the largest error down to rounding on these grids.</summary>
    private static double OrderDownToRounding(List<double> errors) =>
        Math.Log2(errors.Max() / Floor) / (errors.Count - 1);

    private static List<double> Remainders(double declared, List<double> errors) =>
        [.. errors.Zip(errors.Skip(1), (coarse, fine) => Math.Abs(coarse - (double.Exp2(declared) * fine)))];

    private static double[] LastSlopes(List<double> sizes) =>
        [.. sizes.Zip(sizes.Skip(1), (coarse, fine) => Math.Log2(coarse / fine)).TakeLast(Window)];

    private static Evidence Compare(double order, double declared, List<double> errors)
    {
        Evidence evidence = Judge.AtLeast(
            "the observed order",
            order,
            $"the declared order less {Allowance}",
            declared - Allowance
        );
        int steps = 1 << (Coarsest + errors.Count - 1);
        return evidence with { Detail = $"The error is {errors[^1]:G3} with {steps} steps." };
    }
}
