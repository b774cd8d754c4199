using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions;

/// <summary>Writes an expression in the syntax that it is read in, with named parts left as their names.</summary>
internal static class ExpressionText
{
    public static string Of(Expression e) => Write(e, 0);

    private static string Write(Expression e, int context)
    {
        string Operand(int k, int level) => Write(e.Operands[k], level);
        (int level, string text) = e.Operation switch
        {
            Operation.Number => (e.Value.Sign < 0 ? 1 : 5, DecimalText.Of(e.Rounded.Nearest)),
            Operation.Pi => (5, "pi"),
            Operation.Time => (5, "t"),
            Operation.Named when e.Name.Contains('#', StringComparison.Ordinal) => (5, Operand(0, context)),
            Operation.State or Operation.Variable or Operation.Named => (5, e.Name),
            Operation.Add => (1, $"{Operand(0, 1)} + {Operand(1, 1)}"),
            Operation.Subtract => (1, $"{Operand(0, 1)} - {Operand(1, 2)}"),
            Operation.Negate => (1, $"-{Operand(0, 2)}"),
            Operation.Multiply => (2, $"{Operand(0, 2)}*{Operand(1, 2)}"),
            Operation.Divide => (2, $"{Operand(0, 2)}/{Operand(1, 3)}"),
            Operation.Power => (3, $"{Operand(0, 4)}^{Operand(1, 3)}"),
            Operation.Positive => (5, $"({Operand(0, 0)} > 0)"),
            _ => (5, $"{FunctionName(e)}({string.Join(", ", e.Operands.Select(Of))})"),
        };
        return level < context ? $"({text})" : text;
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
