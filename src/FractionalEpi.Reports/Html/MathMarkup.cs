using System.Text.RegularExpressions;
using System.Xml.Linq;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Text;
using Microsoft.AspNetCore.Components;

namespace FractionalEpi.Reports.Html;

/// <summary>Typesets expressions as MathML. It is built as XML, so users' text cannot become markup.</summary>
internal static partial class MathMarkup
{
    /// <summary>Longer expressions read better as the text that was typed.</summary>
    private const int MaxLength = 400;

    public static MarkupString Equation(StudyText study, Definition equation)
    {
        string order = (study.Order ?? study.Orders.FirstOrDefault(d => d.Name == equation.Name)?.Body)?.Value
            ?? "alpha";
        return Line(
            Row(
                Element("msup", Element("mi", "D"), Typeset(order)),
                Element("mspace", new XAttribute("width", "0.15em")),
                Name(equation.Name)
            ),
            equation.Body.Value
        );
    }

    public static MarkupString Definition(Definition definition, string suffix = "") =>
        Line(
            definition.Arguments is null && suffix.Length == 0
                ? Name(definition.Name)
                : Row(
                    Name(definition.Name),
                    Fenced(suffix.Length > 0 ? [Element("mn", suffix)] : definition.Arguments!.Select(Name))
                ),
            definition.Body.Value
        );

    /// <summary>Prose, with the E_{α,β} and t^α of plain-text mathematics lowered and raised.</summary>
    public static MarkupString Prose(string text) =>
        new(
            Script()
                .Replace(System.Net.WebUtility.HtmlEncode(PlainText.Clean(text)), match =>
                    match.Value[0] == '_'
                        ? $"<sub>{match.Groups["text"].Value}</sub>"
                        : $"<sup>{match.Groups["text"].Value}</sup>"
                )
        );

    private static MarkupString Line(XElement left, string right) =>
        new(
            Element("math", new XAttribute("displaystyle", "true"), left, Operator("="), Typeset(right))
                .ToString(SaveOptions.DisableFormatting)
        );

    private static XElement Typeset(string text) =>
        text.Length > MaxLength ? Element("mtext", PlainText.OneLine(text)) : Typeset(Grammar.Read(text));

    private static XElement Typeset(Syntax syntax) =>
        syntax switch
        {
            Syntax.Number number => Element("mn", number.Text),
            Syntax.Name name => Name(name.Text),
            Syntax.Group group => Fenced([Typeset(group.Inner)]),
            Syntax.Call { Function: "sqrt", Arguments: [var argument] } => Element("msqrt", Typeset(argument)),
            Syntax.Call call => Row(Name(call.Function), Fenced(call.Arguments.Select(Typeset))),
            Syntax.Unary unary => Row(
                Operator(
                    unary.Operator == TokenKind.Not ? "¬"
                    : unary.Operator == TokenKind.Minus ? "−"
                    : "+"
                ),
                Typeset(unary.Operand)
            ),
            Syntax.Binary { Operator: TokenKind.Divide, Left: not Syntax.Number }
            or Syntax.Binary { Operator: TokenKind.Divide, Right: not Syntax.Number }
                when syntax is Syntax.Binary fraction => Element("mfrac", Bare(fraction.Left), Bare(fraction.Right)),
            Syntax.Binary { Operator: TokenKind.Power } power => Element(
                "msup",
                Typeset(power.Left),
                Bare(power.Right)
            ),
            _ => Infix((Syntax.Binary)syntax),
        };

    /// <summary>A product is written side by side, unless a digit or a sign would then run into what precedes it.</summary>
    private static XElement Infix(Syntax.Binary binary)
    {
        XElement right = Typeset(binary.Right);
        XElement symbol = binary.Operator switch
        {
            TokenKind.Times
                when right.DescendantsAndSelf().First(e => !e.HasElements)
                    is { Name.LocalName: "mn" }
                        or { Value: "−" or "+" }
                    || binary.Left is Syntax.Binary { Operator: TokenKind.Divide, Right: Syntax.Number } => Operator(
                "⋅"
            ),
            TokenKind.Times => Element("mspace", new XAttribute("width", "0.17em")),
            TokenKind.Plus => Operator("+"),
            TokenKind.Minus => Operator("−"),
            TokenKind.Divide => Operator("/"),
            TokenKind.And => Operator("∧"),
            TokenKind.Or => Operator("∨"),
            _ => Operator(Enum.Parse<Relation>(binary.Operator.ToString()).Symbol()),
        };
        return Row(Typeset(binary.Left), symbol, right);
    }

    private static XElement Bare(Syntax syntax) => Typeset(syntax is Syntax.Group group ? group.Inner : syntax);

    /// <summary>beta is β, k1 is k₁, and R0_paper has "0,paper" below the line.</summary>
    private static XElement Name(string name)
    {
        Match parts = NameParts().Match(name);
        string stem = parts.Success ? parts.Groups["stem"].Value : name,
            index = parts.Groups["index"].Value.Trim('_').Replace('_', ',');
        XElement symbol = Element("mi", PlainText.Clean(Names.Letter(stem)?.ToString() ?? stem));
        return index.Length == 0
            ? symbol
            : Element("msub", symbol, Element(index.All(char.IsAsciiDigit) ? "mn" : "mi", PlainText.Clean(index)));
    }

    private static XElement Fenced(IEnumerable<XElement> items) =>
        Row([
            Element("mo", new XAttribute("stretchy", "false"), "("),
            .. items.SelectMany((item, k) => k == 0 ? [item] : new[] { Operator(","), item }),
            Element("mo", new XAttribute("stretchy", "false"), ")"),
        ]);

    private static XElement Row(params XElement[] items) => Element("mrow", items);

    private static XElement Operator(string symbol) => Element("mo", symbol);

    private static XElement Element(string name, params object[] content) => new(name, content);

    [GeneratedRegex(@"^(?<stem>[A-Za-z]+)(?<index>[0-9_].*)$")]
    private static partial Regex NameParts();

    [GeneratedRegex(@"(?<=E[′⁽ᵏ⁾]*)_\{(?<text>[^{}]{1,12})\}|[_^](?<text>[αβγθ]|&#189;)")]
    private static partial Regex Script();
}
