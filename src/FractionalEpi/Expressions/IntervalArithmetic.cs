using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Expressions;

/// <summary>Intervals that contain the exact value, with every decimal taken as the number typed.</summary>
internal readonly struct IntervalArithmetic<T> : IArithmetic<Interval<T>>
    where T : struct, IReal<T>, IEndpoint<T>
{
    public static Interval<T> Constant(Expression node) =>
        node.Operation == Operation.Pi ? Interval<T>.Pi
        : node.Rounded.Bounds.IsPoint || typeof(T) == typeof(Float64) ? Interval<T>.From(node.Rounded.Bounds)
        : Interval<T>.Of(node.Value);

    public static Interval<T> Apply(Expression node, Interval<T> a, Interval<T> b, Interval<T> c) =>
        node.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => a.Pow(b),
            Operation.Exp => a.Exp(),
            Operation.Log => a.Log(),
            Operation.Sqrt => a.Sqrt(),
            Operation.Abs => a.Abs(),
            Operation.Sin => a.Sin(),
            Operation.Cos => a.Cos(),
            Operation.Gamma => Enclosures.Gamma(a),
            Operation.Min => Interval<T>.Min(a, b),
            Operation.Max => Interval<T>.Max(a, b),
            Operation.Positive => !a.IsDefined ? a
            : a.IsPositive ? 1
            : a.IsNonPositive ? 0
            : Interval<T>.Hull(0, 1),
            Operation.Select => !a.IsDefined ? a
            : a.IsPositive || a.IsNegative ? b
            : a.Is(0) ? c
            : Interval<T>.Hull(b, c),
            _ => Enclosures.MittagLeffler(a, b, c, node.Index),
        };
}
