using Superpower;
using Superpower.Model;
using Superpower.Parsers;
using Rule = Superpower.TokenListParser<
    FractionalEpi.Expressions.Parsing.TokenKind,
    FractionalEpi.Expressions.Parsing.Syntax
>;

namespace FractionalEpi.Expressions.Parsing;

/// <summary>From loosest to tightest: or, and, not, comparisons, + −, * /, signs, ^. So −x^2 is −(x^2), and 2^3^2 is 2^(3^2).</summary>
internal static class Grammar
{
    private static readonly Rule Whole = Parse.Ref(() => Disjunction!);

    private static readonly Rule Number = Token
        .EqualTo(TokenKind.Number)
        .Select(token => (Syntax)new Syntax.Number(token.ToStringValue().Replace('−', '-'), Start(token), End(token)));

    private static readonly Rule NameOrCall = Token
        .EqualTo(TokenKind.Name)
        .Then(name =>
            (
                from open in Token.EqualTo(TokenKind.Open)
                from arguments in Whole.ManyDelimitedBy(Token.EqualTo(TokenKind.Comma))
                from close in Token.EqualTo(TokenKind.Close)
                select (Syntax)
                    new Syntax.Call(Names.Canonical(name.ToStringValue()), arguments, Start(name), End(close))
            ).OptionalOrDefault(new Syntax.Name(Names.Canonical(name.ToStringValue()), Start(name), End(name)))
        );

    private static readonly Rule Group =
        from open in Token.EqualTo(TokenKind.Open)
        from inner in Whole
        from close in Token.EqualTo(TokenKind.Close)
        select (Syntax)new Syntax.Group(inner, Start(open), End(close));

    private static readonly Rule Power = Number
        .Or(NameOrCall)
        .Or(Group)
        .Then(operand =>
            Token
                .EqualTo(TokenKind.Power)
                .IgnoreThen(Parse.Ref(() => Signed!))
                .Or(Token.EqualTo(TokenKind.Superscript).Select(Lower))
                .Select(exponent => (Syntax)new Syntax.Binary(TokenKind.Power, operand, exponent))
                .OptionalOrDefault(operand)
        );

    private static readonly Rule Signed = Prefixed(Parse.Ref(() => Signed!), TokenKind.Minus, TokenKind.Plus).Or(Power);

    private static readonly Rule Sum = Chain(
        Chain(Signed, TokenKind.Times, TokenKind.Divide),
        TokenKind.Plus,
        TokenKind.Minus
    );

    private static readonly Rule Comparison =
        from first in Sum
        from rest in OneOf(
                TokenKind.Less,
                TokenKind.LessOrEqual,
                TokenKind.Greater,
                TokenKind.GreaterOrEqual,
                TokenKind.Equal,
                TokenKind.NotEqual
            )
            .Then(relation => Sum.Select(operand => (relation.Kind, Operand: operand)))
            .Many()
        select rest.Length == 0
            ? first
            : rest.Select(
                    (link, k) =>
                        (Syntax)new Syntax.Binary(link.Kind, k == 0 ? first : rest[k - 1].Operand, link.Operand)
                )
                .Aggregate((left, right) => new Syntax.Binary(TokenKind.And, left, right));

    private static readonly Rule Negation = Prefixed(Parse.Ref(() => Negation!), TokenKind.Not).Or(Comparison);

    private static readonly Rule Disjunction = Chain(Chain(Negation, TokenKind.And), TokenKind.Or);

    /// <exception cref="SyntaxException">The text is not an expression.</exception>
    public static Syntax Read(string text)
    {
        Token<TokenKind>[] tokens = Lexer.Tokenize(text);
        TokenListParserResult<TokenKind, Syntax> result = Whole.AtEnd().TryParse(new(tokens));
        if (result.HasValue)
        {
            return result.Value;
        }

        throw tokens.Length == 0 ? new SyntaxException(0, "The expression is empty.")
        : result.Remainder.IsAtEnd
            ? new SyntaxException(
                Start(tokens[^1]),
                $"The expression ends after '{tokens[^1].ToStringValue()}', where a number, a name or '(' must follow."
            )
        : new SyntaxException(
            Start(result.Remainder.First()),
            $"'{result.Remainder.First().ToStringValue()}' cannot stand here. Is an operand or an operator missing before it?"
        );
    }

    private static TokenListParser<TokenKind, Token<TokenKind>> OneOf(params TokenKind[] kinds) =>
        Token.Matching<TokenKind>(kinds.Contains, "operator");

    private static Rule Chain(Rule operand, params TokenKind[] operators) =>
        Parse.Chain(OneOf(operators), operand, (token, left, right) => new Syntax.Binary(token.Kind, left, right));

    private static Rule Prefixed(Rule operand, params TokenKind[] operators) =>
        OneOf(operators)
            .Then(token => operand.Select(inner => (Syntax)new Syntax.Unary(token.Kind, inner, Start(token))));

    private static Syntax Lower(Token<TokenKind> token)
    {
        string text = string.Concat(
            token.ToStringValue().Select(c => "0123456789-+"[Lexer.Superscripts.IndexOf(c, StringComparison.Ordinal)])
        );
        return char.IsAsciiDigit(text[^1]) && text.Skip(1).All(char.IsAsciiDigit)
            ? new Syntax.Number(text, Start(token), End(token))
            : throw new SyntaxException(
                Start(token),
                "A superscript must be a whole number. Write other powers with '^'."
            );
    }

    private static int Start(Token<TokenKind> token) => token.Position.Absolute;

    private static int End(Token<TokenKind> token) => token.Position.Absolute + token.Span.Length;
}
