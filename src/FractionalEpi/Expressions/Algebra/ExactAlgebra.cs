using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>
/// Signs of expressions on a box, by exact algebra. Whatever is not rational, such as log S, becomes a variable of its
/// own, with its interval enclosure as its range. Nothing is claimed of an expression that may be undefined somewhere.
/// </summary>
internal sealed class ExactAlgebra(IReadOnlyList<(Rational Low, Rational High)> box, AlgebraBudget budget)
{
    /// <summary>An exponent of this many bits or more is treated like a real one, so whole ones fit an int.</summary>
    private const int MaxExponentBits = 20;

    private const Signs Nonzero = Signs.Positive | Signs.Negative;
    private const Signs Nonnegative = Signs.Positive | Signs.Zero;

    /// <summary>The range of each variable of the box, and then of each atom; null where none is known.</summary>
    private readonly List<(Rational Low, Rational High)?> ranges =
    [
        .. box.Select(range => ((Rational, Rational)?)range),
    ];
    private readonly Interval<Float64>[] bounds = [.. box.Select(Enclose)];

    /// <summary>The parts that are not rational. Atom k is the variable box.Count + k.</summary>
    private readonly List<(Expression Node, RationalFunction[] Arguments)> atoms = [];
    private readonly Dictionary<Expression, RationalFunction> forms = [];
    private readonly Dictionary<Polynomial, Signs> signs = [];
    private readonly HashSet<Expression> defined = [];

    /// <summary>
    /// Whether the expression is defined, and has one of these signs, wherever the assumptions hold in the box.
    /// </summary>
    /// <exception cref="AlgebraBudgetException">The expansion is too large.</exception>
    public bool Shows(Expression e, Signs allowed) => IsDefined(e) && Has(Reduce(Form(e)), allowed);

    /// <summary>
    /// Takes the expression to have one of these signs from now on. That tells the sign of a factor if all the others
    /// are strict.
    /// </summary>
    public void Assume(Expression e, Signs allowed)
    {
        if (!IsDefined(e))
        {
            return;
        }

        RationalFunction form = Form(e);
        if (form.IsZero)
        {
            return;
        }

        // Sign stores what it finds, so every factor has an entry after this.
        (Polynomial Factor, int Exponent)[] undecided = [.. form.Factors.Where(entry => !HasStrictSign(entry.Factor))];
        if (undecided is [(Polynomial factor, 1)])
        {
            RationalFunction otherFactors = form * RationalFunction.PowerOf(factor, -1);
            signs[factor] &= allowed.Times(Sign(otherFactors));
        }
    }

    private static bool IsWithin(Signs possible, Signs allowed) => (possible & ~allowed) == 0;

    /// <summary>The signs of an even power of a quantity.</summary>
    private static Signs Squared(Signs possible) => Signs.Positive | (possible & Signs.Zero);

    private bool HasStrictSign(Polynomial factor) => Sign(factor) is Signs.Positive or Signs.Negative;

    private bool Has(RationalFunction form, Signs allowed)
    {
        if (form.IsZero)
        {
            return allowed.HasFlag(Signs.Zero);
        }

        return allowed != Signs.Zero && IsWithin(Sign(form), allowed);
    }

    private Signs Sign(Polynomial factor)
    {
        if (!signs.TryGetValue(factor, out Signs sign))
        {
            Polynomial? root = factor.SquareRoot(budget);
            sign = root is null ? PolynomialSign.On(factor, ranges, budget) : Squared(Sign(root));
            signs[factor] = sign;
        }

        return sign;
    }

    /// <summary>
    /// The form equals the expression wherever its denominator is not zero, and a factor that can be zero shows in the
    /// result.
    /// </summary>
    private Signs Sign(RationalFunction form)
    {
        Signs product = PolynomialSign.Of(form.Scale.Sign);
        foreach ((Polynomial factor, int exponent) in form.Factors)
        {
            Signs sign = Sign(factor);
            product = product.Times(exponent % 2 == 0 ? Squared(sign) : sign);
        }

        return product;
    }

    private bool IsDefined(Expression e)
    {
        foreach (Expression node in Expression.InOrder([e]))
        {
            if (!defined.Contains(node) && !HasOperandsInDomain(node))
            {
                return false;
            }

            defined.Add(node);
        }

        return true;
    }

    private bool HasOperandsInDomain(Expression node) =>
        node.Operation switch
        {
            Operation.Divide => StaysWithin(node.Operands[1], Nonzero),
            Operation.Log => StaysWithin(node.Operands[0], Signs.Positive),
            Operation.Sqrt => StaysWithin(node.Operands[0], Nonnegative),
            Operation.Power => IsPowerDefined(node.Operands[0], node.Operands[1]),
            _ => node.Guard is null || IsDefined(node.Guard),
        };

    private bool IsPowerDefined(Expression radix, Expression exponent)
    {
        if (Whole(exponent) is { } whole)
        {
            return whole >= 0 || StaysWithin(radix, Nonzero);
        }

        return StaysWithin(radix, Signs.Positive)
            || (StaysWithin(radix, Nonnegative) && StaysWithin(exponent, Signs.Positive));
    }

    /// <summary>Tries interval arithmetic first, which costs none of the budget.</summary>
    private bool StaysWithin(Expression e, Signs allowed) =>
        IsWithin(PolynomialSign.Of(Range(e)), allowed) || Has(Form(e), allowed);

    private Interval<Float64> Range(Expression e) =>
        new Tape([e]).Evaluate<Interval<Float64>, IntervalArithmetic<Float64>>(bounds)[0];

    /// <summary>The value of an expression that is a small whole number throughout the box; otherwise null.</summary>
    private int? Whole(Expression e)
    {
        RationalFunction form = Form(e);
        bool isWhole = form.Factors.Count == 0 && form.Scale.IsInteger && form.Scale.Length < MaxExponentBits;
        return isWhole ? (int)form.Scale.Numerator : null;
    }

    /// <summary>The expression as a rational function of the variables and atoms.</summary>
    private RationalFunction Form(Expression e)
    {
        if (forms.TryGetValue(e, out RationalFunction? known))
        {
            return known;
        }

        RationalFunction Operand(int k) => Form(e.Operands[k]);
        RationalFunction form = e.Operation switch
        {
            Operation.Number => RationalFunction.Constant(e.Value),
            Operation.Variable => BoxVariable(e.Index),
            Operation.Named => Operand(0),
            Operation.Negate => -Operand(0),
            Operation.Add => Operand(0).Plus(Operand(1), budget),
            Operation.Subtract => Operand(0).Plus(-Operand(1), budget),
            Operation.Multiply => Operand(0) * Operand(1),
            Operation.Divide => Operand(0) * Operand(1).Power(-1),
            Operation.Power when Whole(e.Operands[1]) is { } exponent => Operand(0).Power(exponent),
            _ => Atom(e),
        };
        forms[e] = form;
        return form;
    }

    private RationalFunction BoxVariable(int index)
    {
        (Rational low, Rational high) = box[index];
        return low == high ? RationalFunction.Constant(low) : Variable(index);
    }

    private static RationalFunction Variable(int index)
    {
        if (index >= Monomial.MaxVariables)
        {
            throw new AlgebraBudgetException();
        }

        return RationalFunction.Variable(index);
    }

    /// <summary>The value of a function of constants, if it is rational, as that of √4 is.</summary>
    private static Rational? ExactValue(Expression e, RationalFunction[] arguments)
    {
        if (arguments.Length == 0 || arguments.Any(argument => argument.Factors.Count > 0))
        {
            return null;
        }

        Rational? Argument(int k) => k < arguments.Length ? arguments[k].Scale : null;
        return ExactArithmetic.Apply(e, Argument(0), Argument(1), Argument(2));
    }

    private bool AreEqual(RationalFunction[] first, RationalFunction[] second) =>
        first.Zip(second).All(pair => pair.First.Plus(-pair.Second, budget).IsZero);

    /// <summary>The same function of equal arguments is the same variable.</summary>
    private RationalFunction Atom(Expression e)
    {
        RationalFunction[] arguments = [.. e.Operands.Select(Form)];
        if (ExactValue(e, arguments) is { } exact)
        {
            return RationalFunction.Constant(exact);
        }

        // The index of a Mittag-Leffler node is the order of its derivative.
        bool IsSameFunction(Expression other) => other.Operation == e.Operation && other.Index == e.Index;
        int index = atoms.FindIndex(atom => IsSameFunction(atom.Node) && AreEqual(atom.Arguments, arguments));
        if (index < 0)
        {
            Interval<Float64> range = Range(e);
            index = atoms.Count;
            atoms.Add((e, arguments));
            ranges.Add(
                range.IsDefined
                    ? (Rational.FromBinary(range.Low.ToDouble()), Rational.FromBinary(range.High.ToDouble()))
                    : null
            );
        }

        return Variable(box.Count + index);
    }

    public static Interval<Float64> Enclose((Rational Low, Rational High) range) =>
        Interval<Float64>.Hull(Interval<Float64>.Of(range.Low), Interval<Float64>.Of(range.High));

    /// <summary>
    /// Replaces the squares of square roots in the numerator by their arguments, the latest root first, since it may
    /// hold the others.
    /// </summary>
    private RationalFunction Reduce(RationalFunction form)
    {
        for (int k = atoms.Count - 1; k >= 0; k--)
        {
            if (atoms[k].Node.Operation != Operation.Sqrt)
            {
                continue;
            }

            int root = box.Count + k;
            (Polynomial, int)[] reducible =
            [
                .. form.Factors.Where(entry => entry.Exponent > 0 && entry.Factor.Degree(root) > 1),
            ];
            foreach ((Polynomial factor, int exponent) in reducible)
            {
                RationalFunction reduced = ReplaceSquares(factor, root, radicand: atoms[k].Arguments[0]);
                form = form * RationalFunction.PowerOf(factor, -exponent) * reduced.Power(exponent);
            }
        }

        return form;
    }

    /// <summary>Writes each power r^(2q + p) of a root, with p = 0 or 1, as radicand^q · r^p.</summary>
    private RationalFunction ReplaceSquares(Polynomial polynomial, int root, RationalFunction radicand)
    {
        Monomial WithoutSquares(Monomial power) => power.Without(root) * Monomial.Of(root, power[root] % 2);

        var sum = RationalFunction.Constant(0);
        foreach (var terms in polynomial.Terms.GroupBy(term => term.Power[root] / 2))
        {
            var cofactor = new Polynomial(terms.Select(term => (WithoutSquares(term.Power), term.Coefficient)));
            sum = sum.Plus(RationalFunction.Of(cofactor) * radicand.Power(terms.Key), budget);
        }

        return sum;
    }
}
