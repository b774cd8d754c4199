using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// One product in a right-hand side that is multiplied out: a sign, a coefficient, and factors with states in them.
/// </summary>
/// <param name="IsInflow">The sign that it is written with.</param>
/// <param name="Coefficient">The factors without states. Sums among them stay whole.</param>
/// <param name="Form">The other factors.</param>
internal sealed record FlowPart(bool IsInflow, Expression Coefficient, Expression Form)
{
    /// <summary>Past this many products an expression is left whole, since they can grow exponentially.</summary>
    private const int MaxParts = 500;

    public Expression Rate => Coefficient * Form;

    public static List<FlowPart> Of(Expression e)
    {
        if (e.Operation == Operation.Negate)
        {
            return Reversed(Of(e.Operands[0]));
        }

        if (!e.UsesState)
        {
            return [new(IsInflow: true, Coefficient: e, Form: Expression.One)];
        }

        List<FlowPart>? parts = e.Operation switch
        {
            Operation.Named => Of(e.Operands[0]),
            Operation.Add => [.. Of(e.Operands[0]), .. Of(e.Operands[1])],
            Operation.Subtract => [.. Of(e.Operands[0]), .. Reversed(Of(e.Operands[1]))],
            Operation.Multiply => Product(Of(e.Operands[0]), Of(e.Operands[1])),
            Operation.Divide => [.. Of(e.Operands[0]).Select(part => part.Over(e.Operands[1]))],
            _ => null,
        };
        return parts is { Count: <= MaxParts } ? parts : [new(IsInflow: true, Coefficient: Expression.One, Form: e)];
    }

    /// <summary>
    /// The parameters in each addend of the coefficient: {γ} and {p, μ} for γ + pμ. Names that only abbreviate others
    /// are looked through.
    /// </summary>
    public static List<HashSet<string>> NamesByAddend(Expression coefficient)
    {
        bool isAbbreviation = coefficient.Operation == Operation.Named && NamesIn(coefficient.Operands[0]).Count > 0;
        if (isAbbreviation || coefficient.Operation is Operation.Add or Operation.Subtract or Operation.Negate)
        {
            return [.. coefficient.Operands.SelectMany(NamesByAddend).Take(MaxParts)];
        }

        if (coefficient.Operation != Operation.Multiply)
        {
            return [NamesIn(coefficient)];
        }

        List<HashSet<string>> right = NamesByAddend(coefficient.Operands[1]);
        List<HashSet<string>> left = NamesByAddend(coefficient.Operands[0]);
        return [.. left.SelectMany(a => right.Select(b => a.Union(b).ToHashSet())).Take(MaxParts)];
    }

    /// <summary>
    /// The parameters and varied names in an expression. The names of arguments, which hold a '#', are left out.
    /// </summary>
    public static HashSet<string> NamesIn(Expression e) =>
        [
            .. Expression
                .InOrder([e])
                .Select(node => node.Name)
                .Where(name => name.Length > 0 && !name.Contains('#', StringComparison.Ordinal)),
        ];

    private static List<FlowPart> Reversed(List<FlowPart> parts) =>
        [.. parts.Select(part => part with { IsInflow = !part.IsInflow })];

    /// <summary>Null if there would be too many parts.</summary>
    private static List<FlowPart>? Product(List<FlowPart> left, List<FlowPart> right)
    {
        if (left.Count * right.Count > MaxParts)
        {
            return null;
        }

        return [.. left.SelectMany(part => right.Select(part.Times))];
    }

    private FlowPart Times(FlowPart other) =>
        new(IsInflow == other.IsInflow, Coefficient * other.Coefficient, Form * other.Form);

    private FlowPart Over(Expression divisor) =>
        divisor.UsesState ? this with { Form = Form / divisor } : this with { Coefficient = Coefficient / divisor };
}
