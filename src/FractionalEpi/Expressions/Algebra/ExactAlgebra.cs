using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>
/// Signs of expressions on a box, by exact algebra. Whatever is not rational, such as log S, becomes a variable of its
/// own, with its interval enclosure as its range. Nothing is claimed of an expression that may be undefined somewhere.
/// </summary>
internal sealed class ExactAlgebra(IReadOnlyList<(Rational Low, Rational High)> box, AlgebraBudget budget)
{
    private readonly List<(Rational Low, Rational High)?> ranges =
    [
        .. box.Select(range => ((Rational, Rational)?)range),
    ];
    private readonly Interval<Float64>[] bounds = [.. box.Select(Enclose)];
    private readonly List<(Expression Node, RationalFunction[] Arguments)> atoms = [];
    private readonly Dictionary<Expression, RationalFunction> forms = [];
    private readonly Dictionary<Polynomial, Signs> signs = [];
    private readonly HashSet<Expression> defined = [];

    /// <summary>Whether the expression is defined, and has one of these signs, wherever the assumptions hold in the box.</summary>
    /// <exception cref="AlgebraBudgetException">The expansion is too large.</exception>
    public bool Shows(Expression e, Signs allowed) => IsDefined(e) && Has(Reduce(Form(e)), allowed);

    /// <summary>Takes the expression to have one of these signs from now on. That tells the sign of a factor if all the others are strict.</summary>
    public void Assume(Expression e, Signs allowed)
    {
        if (!IsDefined(e) || Form(e) is not { IsZero: false } form)
        {
            return;
        }

        if (
            form.Factors.Where(entry => Sign(entry.Factor) is not (Signs.Positive or Signs.Negative)).ToArray()
            is [(var open, 1)]
        )
        {
            signs[open] &= allowed.Times(Sign(form * new RationalFunction(1, [(open, -1)])));
        }
    }

    private bool Has(RationalFunction form, Signs allowed) =>
        form.IsZero ? allowed.HasFlag(Signs.Zero) : allowed != Signs.Zero && (Sign(form) & ~allowed) == 0;

    private Signs Sign(Polynomial factor) =>
        signs.TryGetValue(factor, out Signs known)
            ? known
            : signs[factor] = factor.SquareRoot(budget) is { } root
                ? Signs.Positive | (Sign(root) & Signs.Zero)
                : PolynomialSign.On(factor, ranges, budget);

    /// <summary>The form equals the expression wherever its denominator is not zero, and a factor that can be zero shows in the result.</summary>
    private Signs Sign(RationalFunction form) =>
        form.Factors.Aggregate(PolynomialSign.Of(form.Scale.Sign), (product, entry) =>
        {
            Signs sign = Sign(entry.Factor);
            return product.Times(entry.Exponent % 2 == 0 ? Signs.Positive | (sign & Signs.Zero) : sign);
        });

    private bool IsDefined(Expression e)
    {
        foreach (Expression node in Expression.InOrder([e]).Where(node => !defined.Contains(node)))
        {
            bool Operand(int k, Signs allowed) =>
                (PolynomialSign.Of(Range(node.Operands[k])) & ~allowed) == 0 || Has(Form(node.Operands[k]), allowed);
            bool isDefined = node.Operation switch
            {
                Operation.Divide => Operand(1, Signs.Positive | Signs.Negative),
                Operation.Log => Operand(0, Signs.Positive),
                Operation.Sqrt => Operand(0, Signs.Positive | Signs.Zero),
                Operation.Power when Whole(node.Operands[1]) is { } exponent => exponent >= 0
                    || Operand(0, Signs.Positive | Signs.Negative),
                Operation.Power => Operand(0, Signs.Positive)
                    || (Operand(0, Signs.Positive | Signs.Zero) && Operand(1, Signs.Positive)),
                _ => node.Guard is null || IsDefined(node.Guard),
            };
            if (!isDefined)
            {
                return false;
            }

            defined.Add(node);
        }

        return true;
    }

    private Interval<Float64> Range(Expression e) =>
        new Tape([e]).Evaluate<Interval<Float64>, IntervalArithmetic<Float64>>(bounds)[0];

    private int? Whole(Expression e) =>
        Form(e) is { Factors: [], Scale: { IsInteger: true, Length: < 20 } value } ? (int)value.Numerator : null;

    private RationalFunction Form(Expression e)
    {
        if (!forms.TryGetValue(e, out RationalFunction? form))
        {
            RationalFunction Operand(int k) => Form(e.Operands[k]);
            forms[e] = form = e.Operation switch
            {
                Operation.Number => RationalFunction.Constant(e.Value),
                Operation.Variable => box[e.Index].Low == box[e.Index].High
                    ? RationalFunction.Constant(box[e.Index].Low)
                    : Variable(e.Index),
                Operation.Named => Operand(0),
                Operation.Negate => -Operand(0),
                Operation.Add => Operand(0).Plus(Operand(1), budget),
                Operation.Subtract => Operand(0).Plus(-Operand(1), budget),
                Operation.Multiply => Operand(0) * Operand(1),
                Operation.Divide => Operand(0) * Operand(1).Power(-1),
                Operation.Power when Whole(e.Operands[1]) is { } exponent => Operand(0).Power(exponent),
                _ => Atom(e),
            };
        }

        return form;
    }

    private static RationalFunction Variable(int index) =>
        index < Monomial.MaxVariables ? RationalFunction.Variable(index) : throw new AlgebraBudgetException();

    /// <summary>The same function of equal arguments is the same variable.</summary>
    private RationalFunction Atom(Expression e)
    {
        RationalFunction[] arguments = [.. e.Operands.Select(Form)];
        Rational? Number(int k) => k < arguments.Length && arguments[k].Factors.Count == 0 ? arguments[k].Scale : null;
        if (
            arguments.Length > 0
            && arguments.All(argument => argument.Factors.Count == 0)
            && ExactArithmetic.Apply(e, Number(0), Number(1), Number(2)) is { } exact
        )
        {
            return RationalFunction.Constant(exact);
        }

        int index = atoms.FindIndex(atom =>
            atom.Node.Operation == e.Operation
            && atom.Arguments.Zip(arguments).All(pair => pair.First.Plus(-pair.Second, budget).IsZero)
        );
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

    /// <summary>Replaces the squares of square roots in the numerator by their arguments, the latest root first, since it may hold the others.</summary>
    private RationalFunction Reduce(RationalFunction form)
    {
        for (int k = atoms.Count - 1; k >= 0; k--)
        {
            int root = box.Count + k;
            foreach (
                (Polynomial factor, int exponent) in form
                    .Factors.Where(entry =>
                        atoms[k].Node.Operation == Operation.Sqrt && entry.Exponent > 0 && entry.Factor.Degree(root) > 1
                    )
                    .ToList()
            )
            {
                RationalFunction reduced = factor
                    .Terms.GroupBy(term => term.Power[root] / 2)
                    .Aggregate(RationalFunction.Constant(0), (sum, group) =>
                        sum.Plus(
                            RationalFunction.Of(
                                new(
                                    group.Select(term =>
                                        (
                                            term.Power.Without(root) * Monomial.Of(root, term.Power[root] % 2),
                                            term.Coefficient
                                        )
                                    )
                                )
                            ) * atoms[k].Arguments[0].Power(group.Key),
                            budget
                        )
                    );
                form = form * new RationalFunction(1, [(factor, -exponent)]) * reduced.Power(exponent);
            }
        }

        return form;
    }
}
