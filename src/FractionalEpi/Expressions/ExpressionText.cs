using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions;

/// <summary>Writes an expression in the syntax that it is read in, with named parts left as their names.</summary>
internal static class ExpressionText
{
    /// <summary>How tightly a piece of text binds, from loosest to tightest.</summary>
    private enum Precedence
    {
        Any,
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Of(Expression e) => Write(e, Precedence.Any);

    /// <summary>The text, in parentheses if it binds more loosely than its place requires.</summary>
    private static string Write(Expression e, Precedence required)
    {
        // The name of an argument holds a '#' and is not the user's, so its value is written instead.
        if (e.Operation == Operation.Named && e.Name.Contains('#', StringComparison.Ordinal))
        {
            return Write(e.Operands[0], required);
        }

        (Precedence precedence, string text) = WriteBare(e);
        return precedence < required ? $"({text})" : text;
    }

    private static (Precedence Precedence, string Text) WriteBare(Expression e)
    {
        string Left(Precedence required) => Write(e.Operands[0], required);
        string Right(Precedence required) => Write(e.Operands[1], required);
        return e.Operation switch
        {
            Operation.Number when e.Value.Sign < 0 => (Precedence.Sum, DecimalText.Of(e.Rounded.Nearest)),
            Operation.Number => (Precedence.Atom, DecimalText.Of(e.Rounded.Nearest)),
            Operation.Pi => (Precedence.Atom, "pi"),
            Operation.Time => (Precedence.Atom, "t"),
            Operation.State or Operation.Variable or Operation.Named => (Precedence.Atom, e.Name),
            Operation.Add => (Precedence.Sum, $"{Left(Precedence.Sum)} + {Right(Precedence.Sum)}"),
            Operation.Subtract => (Precedence.Sum, $"{Left(Precedence.Sum)} - {Right(Precedence.Product)}"),
            Operation.Negate => (Precedence.Sum, $"-{Left(Precedence.Product)}"),
            Operation.Multiply => (Precedence.Product, $"{Left(Precedence.Product)}*{Right(Precedence.Product)}"),
            Operation.Divide => (Precedence.Product, $"{Left(Precedence.Product)}/{Right(Precedence.Power)}"),
            Operation.Power => (Precedence.Power, $"{Left(Precedence.Atom)}^{Right(Precedence.Power)}"),
            Operation.Positive => (Precedence.Atom, $"({Left(Precedence.Any)} > 0)"),
            _ => (Precedence.Atom, $"{FunctionName(e)}({string.Join(", ", e.Operands.Select(Of))})"),
        };
    }

    private static string FunctionName(Expression e) =>
        e.Operation switch
        {
            Operation.Query => e.Name,
            Operation.Gamma => "Gamma",
            Operation.Select => "if",
            Operation.MittagLeffler => "ml" + new string('′', e.Index),
            _ => e.Operation.ToString().ToLowerInvariant(),
        };
}
