namespace FractionalEpi.Expressions.Algebra;

/// <summary>The exponents of up to 32 variables, a byte each. Comparing the words is a monomial order.</summary>
internal readonly record struct Monomial(UInt128 High, UInt128 Low) : IComparable<Monomial>
{
    public const int MaxVariables = 2 * VariablesPerWord;

    private const int BitsPerExponent = 8;
    private const int VariablesPerWord = 128 / BitsPerExponent;

    /// <summary>The top bit of each byte: an exponent that reaches it is too large, and it catches borrows.</summary>
    private static readonly UInt128 Guard = UInt128.MaxValue / 0xFF * 0x80;

    /// <summary>The exponent of a variable.</summary>
    public int this[int variable]
    {
        get
        {
            UInt128 word = variable < VariablesPerWord ? Low : High;
            return (byte)(word >> Shift(variable));
        }
    }

    public static Monomial Of(int variable, int exponent = 1)
    {
        UInt128 word = (UInt128)exponent << Shift(variable);
        return variable < VariablesPerWord ? new(High: 0, Low: word) : new(High: word, Low: 0);
    }

    /// <exception cref="AlgebraBudgetException">An exponent passes 127.</exception>
    public static Monomial operator *(Monomial a, Monomial b)
    {
        UInt128 high = a.High + b.High;
        UInt128 low = a.Low + b.Low;
        if (((high | low) & Guard) != 0)
        {
            throw new AlgebraBudgetException();
        }

        return new(high, low);
    }

    /// <summary>Null unless b divides a.</summary>
    public static Monomial? operator /(Monomial a, Monomial b)
    {
        // An exponent of b that exceeds a's borrows from the guard bit of its byte.
        UInt128 guardsLeft = ((a.High | Guard) - b.High) & ((a.Low | Guard) - b.Low) & Guard;
        return guardsLeft == Guard ? new(a.High - b.High, a.Low - b.Low) : null;
    }

    public static bool operator <(Monomial a, Monomial b) => a.CompareTo(b) < 0;

    public static bool operator >(Monomial a, Monomial b) => a.CompareTo(b) > 0;

    public static bool operator <=(Monomial a, Monomial b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Monomial a, Monomial b) => a.CompareTo(b) >= 0;

    public Monomial Without(int variable) => (this / Of(variable, this[variable]))!.Value;

    public int CompareTo(Monomial other) => High != other.High ? High.CompareTo(other.High) : Low.CompareTo(other.Low);

    private static int Shift(int variable) => BitsPerExponent * (variable % VariablesPerWord);
}
