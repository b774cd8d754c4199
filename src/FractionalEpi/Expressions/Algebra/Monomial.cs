namespace FractionalEpi.Expressions.Algebra;

/// <summary>The exponents of up to 32 variables, a byte each. Comparing the words is a monomial order.</summary>
internal readonly record struct Monomial(UInt128 High, UInt128 Low) : IComparable<Monomial>
{
    public const int MaxVariables = 32;

    /// <summary>The top bit of each byte: an exponent that reaches it is too large, and it catches borrows.</summary>
    private static readonly UInt128 Guard = UInt128.MaxValue / 255 * 128;

    public int this[int variable] => (int)(byte)((variable < 16 ? Low : High) >> (8 * (variable % 16)));

    public static Monomial Of(int variable, int exponent = 1) =>
        variable < 16
            ? new(0, (UInt128)exponent << (8 * variable))
            : new((UInt128)exponent << (8 * (variable - 16)), 0);

    public static Monomial operator *(Monomial a, Monomial b) =>
        (((a.High + b.High) | (a.Low + b.Low)) & Guard) == 0
            ? new(a.High + b.High, a.Low + b.Low)
            : throw new AlgebraBudgetException();

    /// <summary>Null unless b divides a.</summary>
    public static Monomial? operator /(Monomial a, Monomial b) =>
        (((a.High | Guard) - b.High) & ((a.Low | Guard) - b.Low) & Guard) == Guard
            ? new(a.High - b.High, a.Low - b.Low)
            : null;

    public static bool operator <(Monomial a, Monomial b) => a.CompareTo(b) < 0;

    public static bool operator >(Monomial a, Monomial b) => a.CompareTo(b) > 0;

    public static bool operator <=(Monomial a, Monomial b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Monomial a, Monomial b) => a.CompareTo(b) >= 0;

    public Monomial Without(int variable) => (this / Of(variable, this[variable]))!.Value;

    public int CompareTo(Monomial other) => High != other.High ? High.CompareTo(other.High) : Low.CompareTo(other.Low);
}

/// <summary>The expansion has grown past what one proof may spend.</summary>
internal sealed class AlgebraBudgetException() : ArithmeticException("The expansion is too large.");

/// <summary>Counts products of terms, so that giving up does not depend on the machine's speed.</summary>
internal sealed class AlgebraBudget(long operations)
{
    public long Remaining { get; private set; } = operations;

    public void Spend(long count)
    {
        if ((Remaining -= count) < 0)
        {
            throw new AlgebraBudgetException();
        }
    }
}
