using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// The times at which something may happen in a right-hand side: the zeros of its differences in t alone. They include
/// the ends of a lockdown, (t > 20), and the centre of a pulse, exp(−(t − 500)^2), however short either is.
/// </summary>
internal sealed class SwitchTimes(IReadOnlyList<Expression> field)
{
    /// <summary>
    /// The steps of each of two grids, an even and a geometric one. Two zeros in one step are missed.
    /// </summary>
    private const int Samples = 1000;

    /// <summary>As a share of the end: where the geometric grid starts, which resolves early switches.</summary>
    private const double EarliestSample = 1e-12;

    /// <summary>
    /// As a share of the end. It stops the bisection of a zero at t = 0, which would run to underflow.
    /// </summary>
    private const double EarliestZero = 1e-18;

    private readonly Tape[] differences = [.. Expression.InOrder(field).Where(IsDifferenceInTime).Select(Difference)];

    /// <summary>The zeros from 0 to <paramref name="end"/>, in rising order.</summary>
    public double[] Before(double end, double[] variables)
    {
        List<double> grid = [];
        for (int k = 0; k <= Samples; k++)
        {
            grid.Add(end * k / Samples);
            grid.Add(end * Math.Pow(EarliestSample, (double)k / Samples));
        }

        // Inner differences come first, so that the zero of t − 25 is sampled when |t − 25| − 5 is searched.
        SortedSet<double> zeros = [];
        foreach (Tape tape in differences)
        {
            Tape.Bound<double, DoubleArithmetic> difference = tape.Bind<double, DoubleArithmetic>(variables);
            double[] times = [.. grid.Concat(zeros).Order()];
            bool[] isPositive = [.. times.Select(t => ValueAt(difference, t) > 0)];
            for (int k = 0; k + 1 < times.Length; k++)
            {
                if (isPositive[k] != isPositive[k + 1])
                {
                    zeros.Add(Bisect(difference, times[k], times[k + 1], isPositive[k], EarliestZero * end));
                }
            }
        }

        return [.. zeros];
    }

    private static bool IsDifferenceInTime(Expression e) =>
        e.UsesTime
        && !e.UsesState
        && e.Operation is Operation.Add or Operation.Subtract or Operation.Min or Operation.Max;

    /// <summary>min(a, b) and max(a, b) switch where a − b is zero.</summary>
    private static Tape Difference(Expression e) =>
        new([e.Operation is Operation.Min or Operation.Max ? e.Operands[0] - e.Operands[1] : e]);

    private static double ValueAt(Tape.Bound<double, DoubleArithmetic> difference, double t) => difference.At(t, [])[0];

    /// <summary>
    /// Narrows a change of sign to two neighbouring doubles. Of those it takes an exact zero, or else the shorter
    /// decimal.
    /// </summary>
    private static double Bisect(
        Tape.Bound<double, DoubleArithmetic> difference,
        double low,
        double high,
        bool startsPositive,
        double earliest
    )
    {
        double middle = (low + high) / 2;
        while (middle > low && middle < high && high > earliest)
        {
            bool isPositive = ValueAt(difference, middle) > 0;
            if (isPositive == startsPositive)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }

            middle = (low + high) / 2;
        }

        if (ValueAt(difference, low) == 0)
        {
            return low;
        }

        return ValueAt(difference, high) == 0 ? high : DecimalText.Shorter(low, high);
    }
}
