using System.Diagnostics;
using System.Text;
using FractionalEpi.Expressions.Parsing;

namespace FractionalEpi.Verification.Studies.Text;

/// <summary>
/// A formula's syntax and its text, which grow together. The syntax is what <see cref="Grammar"/> would make of the
/// text, offsets included, so a built formula needs no parsing and still means the same when it is written to a file.
/// </summary>
internal sealed class FormulaText
{
    /// <summary>Longer text is left to the parser, whose limits keep every later recursion within the stack.</summary>
    private const int LongestBuilt = 2000;

    private readonly Precedence precedence;

    private FormulaText(string text, Syntax? syntax, Precedence precedence)
    {
        Text = text;
        Syntax = text.Length <= LongestBuilt ? syntax : null;
        this.precedence = precedence;
    }

    /// <summary>From the loosest to the tightest, as in <see cref="Grammar"/>.</summary>
    private enum Precedence
    {
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    public string Text { get; }

    /// <summary>Null if the text has a mistake or is very long. The parser then reads it, and reports.</summary>
    public Syntax? Syntax { get; }

    /// <summary>
    /// Whether the text cannot be parsed. What is built from it is then that text alone, so that the message is about
    /// it, and no parenthesis from outside makes it valid.
    /// </summary>
    private bool HasMistake { get; init; }

    public static FormulaText Read(string text)
    {
        try
        {
            Syntax syntax = Grammar.Read(text);
            return new(text, syntax, PrecedenceOf(syntax));
        }
        catch (SyntaxException)
        {
            return new(text, null, Precedence.Or) { HasMistake = true };
        }
    }

    public static FormulaText Number(string digits) =>
        new(digits, new Syntax.Number(digits, 0, digits.Length), Precedence.Atom);

    public static FormulaText Name(string name) =>
        new(name, new Syntax.Name(Names.Canonical(name), 0, name.Length), Precedence.Atom);

    public static FormulaText Call(string function, FormulaText[] arguments)
    {
        if (Array.Find(arguments, argument => argument.HasMistake) is { } mistaken)
        {
            return mistaken;
        }

        var text = new StringBuilder(function).Append('(');
        List<Syntax> placed = [];
        foreach ((int position, FormulaText argument) in arguments.Index())
        {
            text.Append(position > 0 ? ", " : "");
            if (argument.Syntax is not null)
            {
                placed.Add(Shifted(argument.Syntax, text.Length));
            }

            text.Append(argument.Text);
        }

        text.Append(')');
        bool isComplete = placed.Count == arguments.Length;
        Syntax? syntax = isComplete ? new Syntax.Call(Names.Canonical(function), [.. placed], 0, text.Length) : null;
        return new(text.ToString(), syntax, Precedence.Atom);
    }

    public FormulaText Join(TokenKind operation, FormulaText other)
    {
        if (HasMistake || other.HasMistake)
        {
            return HasMistake ? this : other;
        }

        (string symbol, Precedence level) = Describe(operation);

        // Sums and products group to the left and powers to the right. Comparisons would chain, so they do not group.
        bool groupsLeft = level is not (Precedence.Power or Precedence.Comparison);
        FormulaText left = AtLeast(groupsLeft ? level : level + 1);
        FormulaText right = other.AtLeast(level == Precedence.Power ? Precedence.Power : level + 1);

        string before = left.Text + symbol;
        Syntax? syntax = null;
        if (left.Syntax is not null && right.Syntax is not null)
        {
            syntax = new Syntax.Binary(operation, left.Syntax, Shifted(right.Syntax, before.Length));
        }

        return new(before + right.Text, syntax, level);
    }

    /// <summary>A product is negated in its first factor, as people write it: -a*b and not -(a*b).</summary>
    public FormulaText Negated()
    {
        if (precedence != Precedence.Product)
        {
            return Prefixed("-", TokenKind.Minus, Precedence.Sign);
        }

        Syntax? syntax = Syntax is null ? null : WithFirstFactorNegated(Shifted(Syntax, 1));
        return new($"-{Text}", syntax, Precedence.Product);
    }

    public FormulaText Not() => Prefixed("not ", TokenKind.Not, Precedence.Not);

    private static Syntax WithFirstFactorNegated(Syntax product)
    {
        if (product is Syntax.Binary { Operator: TokenKind.Times or TokenKind.Divide } binary)
        {
            return new Syntax.Binary(binary.Operator, WithFirstFactorNegated(binary.Left), binary.Right);
        }

        return new Syntax.Unary(TokenKind.Minus, product, 0);
    }

    private static (string Symbol, Precedence Level) Describe(TokenKind operation) =>
        operation switch
        {
            TokenKind.Or => (" or ", Precedence.Or),
            TokenKind.And => (" and ", Precedence.And),
            TokenKind.Less => (" < ", Precedence.Comparison),
            TokenKind.LessOrEqual => (" <= ", Precedence.Comparison),
            TokenKind.Greater => (" > ", Precedence.Comparison),
            TokenKind.GreaterOrEqual => (" >= ", Precedence.Comparison),
            TokenKind.Equal => (" == ", Precedence.Comparison),
            TokenKind.NotEqual => (" != ", Precedence.Comparison),
            TokenKind.Plus => (" + ", Precedence.Sum),
            TokenKind.Minus => (" - ", Precedence.Sum),
            TokenKind.Times => ("*", Precedence.Product),
            TokenKind.Divide => ("/", Precedence.Product),
            TokenKind.Power => ("^", Precedence.Power),
            _ => throw new UnreachableException($"{operation} does not join two operands."),
        };

    private static Precedence PrecedenceOf(Syntax syntax) =>
        syntax switch
        {
            Syntax.Binary binary => Describe(binary.Operator).Level,
            Syntax.Unary { Operator: TokenKind.Not } => Precedence.Not,
            Syntax.Unary => Precedence.Sign,
            _ => Precedence.Atom,
        };

    /// <summary>The same syntax, further to the right in a longer text.</summary>
    private static Syntax Shifted(Syntax syntax, int by) =>
        syntax switch
        {
            Syntax.Binary binary => new Syntax.Binary(
                binary.Operator,
                Shifted(binary.Left, by),
                Shifted(binary.Right, by)
            ),
            Syntax.Unary unary => new Syntax.Unary(unary.Operator, Shifted(unary.Operand, by), unary.Start + by),
            Syntax.Group group => new Syntax.Group(Shifted(group.Inner, by), group.Start + by, group.End + by),
            Syntax.Call call => new Syntax.Call(
                call.Function,
                [.. call.Arguments.Select(argument => Shifted(argument, by))],
                call.Start + by,
                call.End + by
            ),
            _ => syntax with { Start = syntax.Start + by, End = syntax.End + by },
        };

    private FormulaText Prefixed(string symbol, TokenKind operation, Precedence level)
    {
        if (HasMistake)
        {
            return this;
        }

        FormulaText operand = AtLeast(level + 1);
        Syntax? syntax = null;
        if (operand.Syntax is not null)
        {
            syntax = new Syntax.Unary(operation, Shifted(operand.Syntax, symbol.Length), 0);
        }

        return new(symbol + operand.Text, syntax, level);
    }

    /// <summary>In parentheses, if it binds less tightly than this.</summary>
    private FormulaText AtLeast(Precedence level)
    {
        if (precedence >= level)
        {
            return this;
        }

        string text = $"({Text})";
        Syntax? syntax = Syntax is null ? null : new Syntax.Group(Shifted(Syntax, 1), 0, text.Length);
        return new(text, syntax, Precedence.Atom);
    }
}
