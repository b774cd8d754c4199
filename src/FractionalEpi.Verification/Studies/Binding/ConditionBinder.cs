using System.Globalization;
using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>Gives one piece of text its meaning as a condition. 'not' is pushed down to the comparisons, where it turns strict into non-strict.</summary>
internal sealed class ConditionBinder(ExpressionBinder numbers, bool insideAlways = false)
{
    private static readonly Condition Placeholder = new Junction(IsAll: true, []);

    public Condition Top(Syntax? syntax, bool negated = false) => syntax is null ? Placeholder : Bind(syntax, negated);

    private Condition Bind(Syntax syntax, bool negated)
    {
        numbers.Scope.Spend(1, 0, numbers.Text);
        switch (syntax)
        {
            case Syntax.Group group:
                return Bind(group.Inner, negated);
            case Syntax.Unary { Operator: TokenKind.Not } unary:
                return Bind(unary.Operand, !negated);
            case Syntax.Binary { Operator: TokenKind.And or TokenKind.Or } binary:
                return new Junction(
                    binary.Operator == TokenKind.And != negated,
                    [Bind(binary.Left, negated), Bind(binary.Right, negated)]
                );
            case Syntax.Binary { Operator: >= TokenKind.Less } binary:
                var relation = Enum.Parse<Relation>(binary.Operator.ToString());
                return new Comparison(
                    numbers.Quote(binary.Left),
                    numbers.Bind(binary.Left),
                    negated ? relation.Opposite() : relation,
                    numbers.Quote(binary.Right),
                    numbers.Bind(binary.Right)
                );
            case Syntax.Name name
                when !numbers.IsLocal(name.Text)
                    && numbers.Scope.Find(name.Text) is { Arguments: null } definition
                    && CouldBeCondition(definition):
                return Inside(definition, ExpressionBinder.WithoutCall(numbers.Scope, definition), negated);
            case Syntax.Call call
                when !numbers.IsLocal(call.Function)
                    && numbers.Scope.Find(call.Function) is { Arguments: not null } function
                    && CouldBeCondition(function):
                return numbers.Enter(function, call) is { } body ? Inside(function, body, negated) : Placeholder;
            case Syntax.Call call when Functions.IsCondition(call.Function):
                Condition condition = numbers.CheckBuiltIn(call) ? BuiltIn(call) : Placeholder;
                return negated ? new Negation(condition) : condition;
            default:
                int known = numbers.Scope.Errors.Count;
                numbers.Bind(syntax);
                return numbers.Scope.Errors.Count > known
                    ? Placeholder
                    : Mistake(
                        syntax,
                        $"'{numbers.Quote(syntax)}' is a number, and a condition is needed. Compare it with something, as in x >= 0."
                    );
        }
    }

    /// <summary>Whether a definition is anything but plain arithmetic.</summary>
    public static bool CouldBeCondition(Syntax? syntax) =>
        syntax switch
        {
            Syntax.Group group => CouldBeCondition(group.Inner),
            Syntax.Call call => Functions.IsCondition(call.Function) || !Functions.IsBuiltIn(call.Function),
            _ => syntax
                is Syntax.Name
                    or Syntax.Binary { Operator: >= TokenKind.Less }
                    or Syntax.Unary { Operator: TokenKind.Not },
        };

    private bool CouldBeCondition(Definition definition) =>
        numbers.Scope.Parse(definition.Body) is not { } body || CouldBeCondition(body);

    private Condition Inside(Definition definition, ExpressionBinder body, bool negated) =>
        numbers.Scope.Within(
            definition,
            () => new ConditionBinder(body, insideAlways).Top(numbers.Scope.Parse(definition.Body), negated),
            Placeholder
        );

    private Condition Mistake(Syntax place, string message)
    {
        numbers.Mistake(place, message);
        return Placeholder;
    }

    private Condition BuiltIn(Syntax.Call call) =>
        call.Function switch
        {
            "stable" => new Stable(numbers.NamesEndemic(call)),
            "printed" => Printed(call),
            _ when insideAlways => Mistake(call, $"{call.Function}() cannot stand inside always()."),
            "always" => new Always(
                new ConditionBinder(numbers, insideAlways: true).Bind(call.Arguments[0], negated: false)
            ),
            _ => new Converges(numbers.NamesEndemic(call)),
        };

    private static (Syntax Magnitude, int Sign) Signed(Syntax syntax) =>
        syntax is Syntax.Unary { Operator: TokenKind.Minus or TokenKind.Plus } signed
            ? (signed.Operand, signed.Operator == TokenKind.Minus ? -1 : 1)
            : (syntax, 1);

    /// <summary>2.3×10^-3 as the one number 2.3e-3.</summary>
    private static Syntax Scientific(Syntax syntax)
    {
        (Syntax product, int outer) = Signed(syntax);
        if (
            product
                is not Syntax.Binary
                {
                    Operator: TokenKind.Times,
                    Right: Syntax.Binary { Operator: TokenKind.Power, Left: Syntax.Number { Text: "10" } } power
                } times
            || Signed(times.Left) is not (Syntax.Number digits, var inner)
            || digits.Text.Any(char.IsLetter)
            || Signed(power.Right is Syntax.Group group ? group.Inner : power.Right)
                is not
                (Syntax.Number exponent, var direction)
            || !int.TryParse(exponent.Text, CultureInfo.InvariantCulture, out int places)
        )
        {
            return syntax;
        }

        Syntax number = digits with { Text = FormattableString.Invariant($"{digits.Text}e{direction * places}") };
        return outer == inner ? number : new Syntax.Unary(TokenKind.Minus, number, syntax.Start);
    }

    /// <summary>Rounding gives the digits from half a unit below them, and truncation up to a whole unit above.</summary>
    private Condition Printed(Syntax.Call call)
    {
        (Syntax literal, int sign) = Signed(Scientific(call.Arguments[1]));
        Expression value = numbers.Bind(call.Arguments[0]);
        if (literal is not Syntax.Number number || numbers.Bind(number) == Expression.One)
        {
            return Mistake(
                literal,
                "The second argument of printed() must be the number as printed, such as 0.2893 or 2.5e-3."
            );
        }

        Rational digits = Rational.Parse(number.Text),
            unit = Rational.Pow(10, Rational.SplitDecimal(number.Text).Exponent);
        Expression magnitude = sign < 0 ? -value : value;
        string label = numbers.Quote(call.Arguments[0]);
        return new PrintedDigits(
            new(label, value, Relation.Equal, numbers.Quote(call.Arguments[1]), Expression.Constant(digits * sign)),
            new(
                IsAll: true,
                [
                    new Comparison(
                        label,
                        magnitude,
                        digits.Sign == 0 ? Relation.Greater : Relation.GreaterOrEqual,
                        "",
                        Expression.Constant(digits.Sign == 0 ? -unit : digits - (unit / 2))
                    ),
                    new Comparison(label, magnitude, Relation.Less, "", Expression.Constant(digits + unit)),
                ]
            )
        );
    }
}
