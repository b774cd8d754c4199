using System.Text.RegularExpressions;
using Superpower.Model;

namespace FractionalEpi.Expressions.Parsing;

/// <summary>Splits an expression into tokens, accepting the symbols of typeset papers and of MATLAB, and catches the usual slips.</summary>
internal static partial class Lexer
{
    public const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

    private const int MaxTokens = 2000;
    private const int MaxNesting = 60;

    private static readonly (string Spellings, TokenKind Kind)[] Symbols =
    [
        ("** .^ ^ ˆ", TokenKind.Power),
        (".* * · × ⋅ ∗ ∙", TokenKind.Times),
        ("./ / ÷ ∕ ⁄", TokenKind.Divide),
        ("+", TokenKind.Plus),
        ("- − – ‐ ‑", TokenKind.Minus),
        ("(", TokenKind.Open),
        (")", TokenKind.Close),
        (",", TokenKind.Comma),
        ("<= ≤ ⩽", TokenKind.LessOrEqual),
        (">= ≥ ⩾", TokenKind.GreaterOrEqual),
        ("<", TokenKind.Less),
        (">", TokenKind.Greater),
        ("==", TokenKind.Equal),
        ("!= ~= ≠", TokenKind.NotEqual),
    ];

    private static readonly (string Text, TokenKind Kind)[] Spellings =
    [
        .. Symbols.SelectMany(entry => entry.Spellings.Split(' ').Select(text => (text, entry.Kind))),
    ];

    public static Token<TokenKind>[] Tokenize(string text)
    {
        List<Token<TokenKind>> tokens = [];
        for (int start = 0; start < text.Length; )
        {
            if (char.IsWhiteSpace(text[start]) || text[start] is '\u200B' or '\uFEFF')
            {
                start++;
                continue;
            }

            (TokenKind kind, int length) = Next(text, start);
            tokens.Add(new(kind, new TextSpan(text, new Position(start, 1, start + 1), length)));
            start += length;
            if (tokens.Count > MaxTokens)
            {
                throw new SyntaxException(
                    0,
                    $"The expression has more than {MaxTokens} symbols. Name parts of it under 'let'."
                );
            }
        }

        if (FlattenedPower().Match(text) is { Success: true } flat)
        {
            throw new SyntaxException(
                flat.Index,
                $"'{flat.Value}' looks like a power of ten whose exponent was lost in pasting. Write ×10^{flat.Groups[1].Value}, or use * for a plain product."
            );
        }

        CheckNeighbours(tokens);
        CheckParentheses(tokens);
        return [.. tokens];
    }

    private static (TokenKind Kind, int Length) Next(string text, int start)
    {
        int Run(Func<char, bool> belongs) => text.Skip(start).TakeWhile(belongs).Count();

        if (NumberPattern().Match(text, start) is { Success: true } number)
        {
            return (TokenKind.Number, number.Length);
        }

        if (Names.IsStart(text[start]))
        {
            int length = Run(Names.IsPart);
            return (
                text.Substring(start, length) switch
                {
                    "and" => TokenKind.And,
                    "or" => TokenKind.Or,
                    "not" => TokenKind.Not,
                    _ => TokenKind.Name,
                },
                length
            );
        }

        if (Run(Superscripts.Contains) is > 0 and var raised)
        {
            return (TokenKind.Superscript, raised);
        }

        foreach ((string spelling, TokenKind kind) in Spellings)
        {
            if (text.AsSpan(start).StartsWith(spelling, StringComparison.Ordinal))
            {
                return (kind, spelling.Length);
            }
        }

        throw new SyntaxException(
            start,
            text[start] switch
            {
                '=' => "A single '=' means nothing here. Write '==' to compare.",
                '&' or '|' or '!' or '~' => $"'{text[start]}' is not an operator. Write 'and', 'or', 'not' or abs(x).",
                '[' or ']' or '{' or '}' => "Only round parentheses group an expression.",
                '%' => "'%' is not an operator. Write a percentage as a fraction: 0.05 for 5 %.",
                ';' => "Remove the ';'.",
                var c =>
                    $"The character '{(char.IsControl(c) ? '?' : c)}' (U+{(int)c:X4}) cannot stand in an expression.",
            }
        );
    }

    private static void CheckNeighbours(List<Token<TokenKind>> tokens)
    {
        foreach ((Token<TokenKind> left, Token<TokenKind> right) in tokens.Zip(tokens.Skip(1)))
        {
            bool ends = left.Kind is TokenKind.Number or TokenKind.Name or TokenKind.Close or TokenKind.Superscript;
            if (
                ends
                && (
                    right.Kind is TokenKind.Number or TokenKind.Name
                    || (right.Kind == TokenKind.Open && left.Kind != TokenKind.Name)
                )
            )
            {
                throw new SyntaxException(
                    right.Position.Absolute,
                    $"Missing '*' between '{left.ToStringValue()}' and '{right.ToStringValue()}'. Every multiplication needs one."
                );
            }
        }

        // Each of these makes the parser recurse.
        if (
            tokens.Count(token => token.Kind is TokenKind.Power or TokenKind.Not) > 300
            || tokens
                .Zip(tokens.Skip(1))
                .Count(pair =>
                    pair.First.Kind is TokenKind.Minus or TokenKind.Plus
                    && pair.Second.Kind is TokenKind.Minus or TokenKind.Plus
                ) > MaxNesting
        )
        {
            throw new SyntaxException(0, "The expression has too many powers or signs. Name parts of it under 'let'.");
        }
    }

    private static void CheckParentheses(List<Token<TokenKind>> tokens)
    {
        Stack<int> open = [];
        foreach ((int k, Token<TokenKind> token) in tokens.Index())
        {
            if (token.Kind == TokenKind.Open)
            {
                open.Push(k);
            }

            bool inCall = open.TryPeek(out int last) && last > 0 && tokens[last - 1].Kind == TokenKind.Name;
            string? problem =
                open.Count > MaxNesting ? $"Parentheses nest more than {MaxNesting} deep."
                : token.Kind == TokenKind.Close && !open.TryPop(out _) ? "This ')' closes nothing."
                : token.Kind != TokenKind.Comma || inCall ? null
                : k > 0 && tokens[k - 1].Kind == TokenKind.Number
                    ? "A comma cannot stand in a number. Write a decimal point, as in 0.5, and no thousands separator."
                : "A comma can only separate a function's arguments. Join conditions with 'and'.";
            if (problem is not null)
            {
                throw new SyntaxException(token.Position.Absolute, problem);
            }
        }

        if (open.TryPeek(out int unclosed))
        {
            throw new SyntaxException(tokens[unclosed].Position.Absolute, "This '(' is never closed.");
        }
    }

    // In 2.*x the point belongs to the operator, which makes no difference to the value.
    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"(?<=[0-9]\s?)[×·⋅]\s?10([-−–][0-9]{1,2}|[1-9])(?![0-9.])")]
    private static partial Regex FlattenedPower();
}
