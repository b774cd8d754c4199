using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// The times at which something may happen in a right-hand side: the zeros of its differences in t alone. They include
/// the ends of a lockdown, (t > 20), and the centre of a pulse, exp(−(t − 500)^2), however short either is.
/// </summary>
internal sealed class SwitchTimes(IReadOnlyList<Expression> field)
{
    private const int Samples = 1000;

    private readonly Tape[] differences =
    [
        .. Expression
            .InOrder(field)
            .Where(e =>
                e.UsesTime
                && !e.UsesState
                && e.Operation is Operation.Add or Operation.Subtract or Operation.Min or Operation.Max
            )
            .Select(e => new Tape([e.Operation is Operation.Min or Operation.Max ? e.Operands[0] - e.Operands[1] : e])),
    ];

    public double[] Before(double end, double[] variables)
    {
        SortedSet<double> zeros = [];
        double[] grid =
        [
            .. Enumerable
                .Range(0, Samples + 1)
                .SelectMany(k => (double[])[end * k / Samples, end * Math.Pow(1e-12, (double)k / Samples)]),
        ];

        // Inner differences come first, so that the zero of t − 25 is sampled when |t − 25| − 5 is searched.
        foreach (Tape difference in differences)
        {
            Tape.Bound<double, DoubleArithmetic> bound = difference.Bind<double, DoubleArithmetic>(variables);
            bool IsPositive(double t) => bound.At(t, [])[0] > 0;
            (double Time, bool Positive)[] samples = [.. grid.Concat(zeros).Order().Select(t => (t, IsPositive(t)))];
            foreach (
                ((double from, bool before), (double to, _)) in samples
                    .Zip(samples.Skip(1))
                    .Where(pair => pair.First.Positive != pair.Second.Positive)
            )
            {
                (double low, double high) = (from, to);
                for (
                    double middle = (low + high) / 2;
                    middle > low && middle < high && high > 1e-18 * end;
                    middle = (low + high) / 2
                )
                {
                    (low, high) = IsPositive(middle) == before ? (middle, high) : (low, middle);
                }

                zeros.Add(
                    bound.At(low, [])[0] == 0 ? low
                    : bound.At(high, [])[0] == 0 ? high
                    : DecimalText.Shorter(low, high)
                );
            }
        }

        return [.. zeros];
    }
}
