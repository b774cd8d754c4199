using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions;

/// <summary>
/// Exact fractions for an expression that is known to be defined, so that zero times an irrational number is zero.
/// </summary>
internal readonly struct DefinedExactArithmetic : IArithmetic<Rational?>
{
    public static Rational? Constant(Expression node) => ExactArithmetic.Constant(node);

    public static Rational? Apply(Expression node, Rational? a, Rational? b, Rational? c) =>
        node.Operation switch
        {
            Operation.Multiply when a?.Sign == 0 || b?.Sign == 0 => 0,
            Operation.Divide when a?.Sign == 0 => 0,
            _ => ExactArithmetic.Apply(node, a, b, c),
        };
}
