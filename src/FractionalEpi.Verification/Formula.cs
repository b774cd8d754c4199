using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification;

/// <summary>
/// An expression or a condition of a model or a claim. Write it as text in the language of study files, such as
/// <c>"beta*S*I"</c>, or build it from names and numbers with the operators of C#. Mistakes in it are reported when the
/// model or the study is used.
/// </summary>
public sealed class Formula
{
    private readonly FormulaText written;

    private Formula(FormulaText written) => this.written = written;

    /// <summary>Reads text in the language of study files.</summary>
    public static implicit operator Formula(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(FormulaText.Read(text));
    }

    /// <summary>A number, which stands for the decimal that it prints as: 0.1 is exactly one tenth.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is NaN or infinite.</exception>
    public static implicit operator Formula(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "A number in a formula must be finite.");
        }

        FormulaText magnitude = FormulaText.Number(DecimalText.Of(Math.Abs(value)));
        return new(value < 0 ? magnitude.Negated() : magnitude);
    }

    /// <summary>The sum.</summary>
    public static Formula operator +(Formula left, Formula right) => Join(left, TokenKind.Plus, right);

    /// <summary>The difference.</summary>
    public static Formula operator -(Formula left, Formula right) => Join(left, TokenKind.Minus, right);

    /// <summary>The product.</summary>
    public static Formula operator *(Formula left, Formula right) => Join(left, TokenKind.Times, right);

    /// <summary>The quotient.</summary>
    public static Formula operator /(Formula left, Formula right) => Join(left, TokenKind.Divide, right);

    /// <summary>The negative.</summary>
    public static Formula operator -(Formula operand) => new(Unwrap(operand).Negated());

    /// <summary>The condition that the left side is less.</summary>
    public static Formula operator <(Formula left, Formula right) => Join(left, TokenKind.Less, right);

    /// <summary>The condition that the left side is less or equal.</summary>
    public static Formula operator <=(Formula left, Formula right) => Join(left, TokenKind.LessOrEqual, right);

    /// <summary>The condition that the left side is greater.</summary>
    public static Formula operator >(Formula left, Formula right) => Join(left, TokenKind.Greater, right);

    /// <summary>The condition that the left side is greater or equal.</summary>
    public static Formula operator >=(Formula left, Formula right) => Join(left, TokenKind.GreaterOrEqual, right);

    /// <summary>The condition that both are met.</summary>
    public static Formula operator &(Formula left, Formula right) => Join(left, TokenKind.And, right);

    /// <summary>The condition that at least one is met.</summary>
    public static Formula operator |(Formula left, Formula right) => Join(left, TokenKind.Or, right);

    /// <summary>The condition that this one is not met.</summary>
    public static Formula operator !(Formula condition) => new(Unwrap(condition).Not());

    /// <summary>A state, a parameter, a named formula, or the time <c>t</c>.</summary>
    /// <exception cref="ArgumentException">It is not a name.</exception>
    public static Formula Name(string name) => new(FormulaText.Name(RequireName(name)));

    /// <summary>A call of a built-in function, such as <c>exp</c> or <c>always</c>, or of one of the model's.</summary>
    /// <exception cref="ArgumentException">The function's name is not a name.</exception>
    public static Formula Call(string function, params IEnumerable<Formula> arguments) =>
        new(FormulaText.Call(RequireName(function), [.. arguments.Select(Unwrap)]));

    /// <summary>The sum of the terms; 0 if there are none.</summary>
    public static Formula Sum(IEnumerable<Formula> terms) =>
        new ValueList<Formula>(terms, nameof(terms)).DefaultIfEmpty(0).Aggregate((sum, term) => sum + term);

    /// <summary>This to a power.</summary>
    public Formula Pow(Formula exponent) => Join(this, TokenKind.Power, exponent);

    /// <summary>The condition that both sides are equal.</summary>
    public Formula EqualTo(Formula other) => Join(this, TokenKind.Equal, other);

    /// <summary>Whether the other is written in the same way. For a condition, use <see cref="EqualTo"/>.</summary>
    public override bool Equals(object? obj) => obj is Formula other && written.Text == other.written.Text;

    /// <inheritdoc/>
    public override int GetHashCode() => written.Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The formula as a study file writes it.</summary>
    public override string ToString() => written.Text;

    /// <summary>The formula, with the place that a message about it names.</summary>
    internal SourceText At(string place) => SourceText.Argument(place, written.Text) with { Syntax = written.Syntax };

    private static Formula Join(Formula left, TokenKind operation, Formula right) =>
        new(Unwrap(left).Join(operation, Unwrap(right)));

    private static FormulaText Unwrap(Formula formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return formula.written;
    }

    private static string RequireName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!Names.IsValid(name))
        {
            throw new ArgumentException($"'{name}' is not a name. {StudyRules.WhatANameIs}", nameof(name));
        }

        return name;
    }
}
