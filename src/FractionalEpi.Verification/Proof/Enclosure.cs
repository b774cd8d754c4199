using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using Box = FractionalEpi.Arithmetic.Interval<FractionalEpi.Arithmetic.Float64>;

namespace FractionalEpi.Verification.Proof;

/// <summary>Bounds an expression over a box: directly, and more tightly through its gradient where it is continuous.</summary>
internal sealed class Enclosure
{
    private readonly Tape value;
    private readonly Tape? gradient;

    public Enclosure(Expression e, int variables)
    {
        // A derivative means something only where the function that it came from is defined.
        List<Expression> outputs = [e];
        for (int k = 0; k < outputs.Count; k++)
        {
            outputs.AddRange([
                .. Expression.InOrder([outputs[k]]).Select(node => node.Guard).OfType<Expression>().Except(outputs),
            ]);
        }

        value = new(outputs);
        gradient = value.Nodes.Any(node => node.Operation is Operation.Positive or Operation.Select)
            ? null
            : new([.. Enumerable.Range(0, variables).Select(k => new Derivative(CaseAlgebra.VariableName(k)).Of(e))]);
        Cost = (3 * value.Nodes.Count()) + (gradient?.Nodes.Count() ?? 0);
    }

    /// <summary>The operations that one box takes.</summary>
    public int Cost { get; }

    /// <param name="box">The ranges of the variables.</param>
    /// <param name="blame">Receives, added up, how much of the width each variable causes.</param>
    public Box Over(Box[] box, double[] blame)
    {
        Box direct = Direct(box);
        if (
            !direct.IsDefined
            || direct.IsPositive
            || direct.IsNegative
            || gradient?.Evaluate<Box, IntervalArithmetic<Float64>>(box) is not { } slopes
        )
        {
            return direct;
        }

        // Along a variable in which the function is monotone its extreme lies on a face; along the rest, the mean value theorem bounds it.
        Box Extreme(bool lowest)
        {
            Box[] point = [.. box.Zip(slopes, (x, slope) => slope.IsNonNegative || slope.IsNonPositive
                        ? Box.Point(slope.IsNonNegative == lowest ? x.Low : x.High)
                    : slope.IsDefined ? Box.Point(x.Middle)
                    : x)];
            return Direct(point)
                + Box.Sum(
                    box.Select(
                        (x, k) =>
                            slopes[k] is { IsDefined: true, IsNonNegative: false, IsNonPositive: false }
                                ? slopes[k] * (x - point[k])
                                : 0
                    )
                );
        }

        for (int k = 0; k < box.Length; k++)
        {
            blame[k] += slopes[k].IsDefined
                ? slopes[k].Magnitude.ToDouble() * box[k].Radius.ToDouble() / direct.Radius.ToDouble()
                : 1;
        }

        (Box low, Box high) = (Extreme(lowest: true), Extreme(lowest: false));
        return new(
            low.IsDefined ? Box.Max(low, direct).Low : direct.Low,
            high.IsDefined ? Box.Min(high, direct).High : direct.High
        );
    }

    private Box Direct(Box[] box) =>
        value.Evaluate<Box, IntervalArithmetic<Float64>>(box) is var all && all.All(x => x.IsDefined)
            ? all[0]
            : default;
}
