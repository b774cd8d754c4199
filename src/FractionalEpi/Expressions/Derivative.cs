namespace FractionalEpi.Expressions;

/// <summary>Symbolic differentiation by one name. At a kink it takes one of the one-sided derivatives.</summary>
/// <param name="name">A state, a variable, a parameter or t. Whatever is defined in terms of it follows it.</param>
/// <param name="ofQuery">Differentiates a query, given this derivative for its operands.</param>
internal sealed class Derivative(string name, Func<Expression, Derivative, Expression>? ofQuery = null)
{
    private static readonly Expression Two = Expression.Constant(2);

    private readonly Dictionary<Expression, Expression> known = [];

    public string Name => name;

    /// <summary>Parts that count as constant although they depend on the name.</summary>
    public IReadOnlySet<Expression>? Held { get; init; }

    /// <exception cref="NotSupportedException">The derivative needs a function that expressions do not have.</exception>
    public Expression Of(Expression e)
    {
        if (!known.TryGetValue(e, out Expression? result))
        {
            known[e] = result = Compute(e);
        }

        return result;
    }

    /// <summary>As <see cref="Of"/>, but undefined at every kink and jump, where a one-sided value could refute or prove a claim falsely.</summary>
    public Expression WhereSmooth(Expression e)
    {
        Expression result = Of(e);
        foreach (Expression node in Enumerable.Reverse(Expression.InOrder([e])).Where(known.ContainsKey))
        {
            if (
                node.Operation is Operation.Abs or Operation.Positive or Operation.Min or Operation.Max
                && Array.Exists([.. node.Operands.Select(Of)], slope => !slope.IsZero)
            )
            {
                // 0/x is 0, except where x is.
                result = new(
                    Operation.Add,
                    result,
                    new(Operation.Divide, Expression.Zero, node.Operands is [var a, var b] ? a - b : node.Operands[0])
                );
            }
        }

        return result;
    }

    private static Expression Choose(Expression positive, Expression then, Expression otherwise) =>
        then.IsZero && otherwise.IsZero ? then : new(Operation.Select, positive, then, otherwise);

    private Expression Compute(Expression e)
    {
        if (Held?.Contains(e) == true)
        {
            return Expression.Zero;
        }

        if (e.Operation == Operation.Query)
        {
            return ofQuery?.Invoke(e, this) ?? throw new NotSupportedException($"{e.Name}() cannot be differentiated");
        }

        if (e.Operation == Operation.Time ? name == "t" : e.Name == name)
        {
            return Expression.One;
        }

        if (e.Operation == Operation.Positive || e.Operands.All(operand => Of(operand).IsZero))
        {
            return Expression.Zero;
        }

        Expression a = e.Operands[0],
            b = e.Operands[^1],
            da = Of(a),
            db = Of(b);
        return e.Operation switch
        {
            Operation.Named => da,
            Operation.Negate => -da,
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => (da * b) + (a * db),
            Operation.Divide => (da - (e * db)) / b,
            Operation.Power => (
                b
                * new Expression(
                    Operation.Power,
                    a,
                    b.Operation == Operation.Number ? Expression.Constant(b.Value - 1) : b - Expression.One
                )
                * da
            ) + (e * new Expression(Operation.Log, a) * db),
            Operation.Exp => e * da,
            Operation.Log => da / a,
            Operation.Sqrt => da / (Two * e),
            Operation.Abs => Choose(new(Operation.Positive, -a), -da, da),
            Operation.Sin => new Expression(Operation.Cos, a) * da,
            Operation.Cos => -(new Expression(Operation.Sin, a) * da),
            Operation.Min => Choose(new(Operation.Positive, a - b), db, da),
            Operation.Max => Choose(new(Operation.Positive, b - a), db, da),
            Operation.Select => Choose(a, Of(e.Operands[1]), db),
            Operation.MittagLeffler when da.IsZero && Of(e.Operands[1]).IsZero => new Expression(
                e.Operation,
                [.. e.Operands]
            )
            {
                Index = e.Index + 1,
            } * db,
            Operation.MittagLeffler => throw new NotSupportedException(
                "ml(a, b, z) can be differentiated only through z"
            ),
            _ => throw new NotSupportedException("Gamma cannot be differentiated"),
        };
    }
}
