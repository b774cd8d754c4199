using System.Globalization;
using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Checking;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>The second argument of printed(): a number whose last digit says how exactly it is meant.</summary>
/// <param name="text">The digits, without a sign.</param>
/// <param name="sign">1 or −1.</param>
internal sealed class PrintedNumber(string text, int sign)
{
    private readonly Rational digits = Rational.Parse(text);

    /// <summary>One unit in the last printed place.</summary>
    private readonly Rational unit = Rational.Pow(10, Rational.SplitDecimal(text).Exponent);

    public Rational Value => digits * sign;

    /// <summary>Takes the sign off, and reads 2.3×10^-3 as the one number 2.3e-3.</summary>
    public static (Syntax Magnitude, int Sign) Read(Syntax syntax) => Signed(Scientific(syntax) ?? syntax);

    /// <summary>
    /// The values that print as these digits, whether rounded or truncated:
    /// digits − unit/2 ≤ sign·value &lt; digits + unit. For a printed zero, −unit &lt; value &lt; unit.
    /// </summary>
    public Junction Bounds(string label, Expression value)
    {
        Expression magnitude = sign < 0 ? -value : value;
        Comparison Bound(Relation relation, Rational limit) =>
            new(label, magnitude, relation, RightLabel: "", Expression.Constant(limit));

        Comparison lower =
            digits.Sign == 0 ? Bound(Relation.Greater, -unit) : Bound(Relation.GreaterOrEqual, digits - (unit / 2));
        Comparison upper = Bound(Relation.Less, digits + unit);
        return new(IsAll: true, [lower, upper]);
    }

    private static (Syntax Magnitude, int Sign) Signed(Syntax syntax) =>
        syntax switch
        {
            Syntax.Unary { Operator: TokenKind.Minus } minus => (minus.Operand, -1),
            Syntax.Unary { Operator: TokenKind.Plus } plus => (plus.Operand, 1),
            _ => (syntax, 1),
        };

    /// <summary>±m×10^n as one signed literal; null if the syntax has another form.</summary>
    private static Syntax? Scientific(Syntax syntax)
    {
        (Syntax unsigned, int outerSign) = Signed(syntax);
        if (unsigned is not Syntax.Binary { Operator: TokenKind.Times } product)
        {
            return null;
        }

        // A letter in the mantissa is an exponent of its own, as in 2e3.
        (Syntax factor, int innerSign) = Signed(product.Left);
        if (factor is not Syntax.Number mantissa || mantissa.Text.Any(char.IsLetter))
        {
            return null;
        }

        int? exponent = ExponentOfTen(product.Right);
        if (exponent is null)
        {
            return null;
        }

        Syntax number = mantissa with { Text = FormattableString.Invariant($"{mantissa.Text}e{exponent}") };
        return outerSign == innerSign ? number : new Syntax.Unary(TokenKind.Minus, number, syntax.Start);
    }

    /// <summary>The whole number n in 10^n or 10^(n); null if the syntax has another form.</summary>
    private static int? ExponentOfTen(Syntax syntax)
    {
        if (syntax is not Syntax.Binary { Operator: TokenKind.Power, Left: Syntax.Number { Text: "10" } } power)
        {
            return null;
        }

        Syntax exponent = power.Right is Syntax.Group group ? group.Inner : power.Right;
        (Syntax magnitude, int direction) = Signed(exponent);
        if (
            magnitude is Syntax.Number number
            && int.TryParse(number.Text, CultureInfo.InvariantCulture, out int places)
        )
        {
            return direction * places;
        }

        return null;
    }
}
