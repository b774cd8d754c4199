using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions;

/// <summary>Exact fractions, which alone can tell equal from nearly equal. Null stands for irrational, undefined or too long.</summary>
internal readonly struct ExactArithmetic : IArithmetic<Rational?>
{
    private const int MaxBits = 40_000;

    public static Rational? Constant(Expression node) => node.Operation == Operation.Pi ? null : node.Value;

    public static Rational? Apply(Expression node, Rational? a, Rational? b, Rational? c) =>
        a is not { Length: < MaxBits } x ? null
        : node.Operation == Operation.Select ? (x.Sign != 0 ? b : c)
        : node.Operands.Count == 1 ? Unary(node.Operation, x)
        : b is { Length: < MaxBits } y ? Binary(node, x, y, c)
        : null;

    private static Rational? Unary(Operation operation, Rational x) =>
        operation switch
        {
            Operation.Negate => -x,
            Operation.Abs => x.Sign < 0 ? -x : x,
            Operation.Positive => x.Sign > 0 ? 1 : 0,
            Operation.Sqrt => Root(x, 2),
            Operation.Exp or Operation.Cos when x.Sign == 0 => 1,
            Operation.Sin when x.Sign == 0 => 0,
            Operation.Log when x == 1 => 0,
            Operation.Gamma => Factorial(x - 1),
            _ => null,
        };

    private static Rational? Binary(Expression node, Rational x, Rational y, Rational? z) =>
        node.Operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide when y.Sign != 0 => x / y,
            Operation.Min => x < y ? x : y,
            Operation.Max => x > y ? x : y,
            Operation.Power => Power(x, y),
            Operation.MittagLeffler when z?.Sign == 0 && node.Index == 0 && x.Sign > 0 => 1 / Factorial(y - 1),
            _ => null,
        };

    private static Rational? Power(Rational x, Rational y) =>
        x.Sign == 0
            ? (
                y.Sign < 0 ? null
                : y.Sign == 0 ? 1
                : x
            )
        : x == 1 ? x
        : y.Denominator <= 64
        && BigInteger.Abs(y.Numerator) * x.Length <= MaxBits
        && Root(x, (int)y.Denominator) is { } root
            ? Rational.Pow(root, (int)y.Numerator)
        : null;

    private static Rational? Factorial(Rational n) =>
        n.IsInteger && n >= 0 && n <= 1000
            ? new(Enumerable.Range(1, (int)n.Numerator).Aggregate(BigInteger.One, (product, k) => product * k), 1)
            : null;

    private static Rational? Root(Rational x, int degree) =>
        degree == 1 || x.Sign == 0 ? x
        : x.Sign > 0 && WholeRoot(x.Numerator, degree) is { } top && WholeRoot(x.Denominator, degree) is { } bottom
            ? new(top, bottom)
        : null;

    /// <summary>Newton's method from above falls to the floor of the root.</summary>
    public static BigInteger? WholeRoot(BigInteger n, int degree)
    {
        BigInteger root = BigInteger.One << (int)((n.GetBitLength() / degree) + 1);
        while ((((degree - 1) * root) + (n / BigInteger.Pow(root, degree - 1))) / degree is var next && next < root)
        {
            root = next;
        }

        return BigInteger.Pow(root, degree) == n ? root : null;
    }
}
