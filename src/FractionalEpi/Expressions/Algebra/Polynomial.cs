using System.Numerics;
using System.Runtime.InteropServices;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>A sparse polynomial in several variables with whole coefficients.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    /// <summary>A product of two terms costs one unit of the budget, and one more for each so many bits.</summary>
    private const int BitsPerCostUnit = 256;

    /// <summary>Longer polynomials are not tested for being squares; the test squares the root once per term.</summary>
    private const int MaxTermsOfSquare = 500;

    private readonly int hash;

    /// <summary>Collects like terms.</summary>
    public Polynomial(IEnumerable<(Monomial Power, BigInteger Coefficient)> terms)
    {
        Dictionary<Monomial, BigInteger> sums = [];
        foreach ((Monomial power, BigInteger coefficient) in terms)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, power, out _) += coefficient;
        }

        Terms =
        [
            .. sums.Where(term => !term.Value.IsZero)
                .Select(term => (term.Key, term.Value))
                .OrderByDescending(term => term.Key),
        ];
        hash = HashCode.Combine(Terms.Length, Terms.FirstOrDefault(), Terms.LastOrDefault());
    }

    /// <summary>The leading term first.</summary>
    public (Monomial Power, BigInteger Coefficient)[] Terms { get; }

    public static Polynomial Constant(BigInteger value) => new([(default, value)]);

    public static Polynomial Variable(int index) => new([(Monomial.Of(index), 1)]);

    public static Polynomial operator +(Polynomial a, Polynomial b) => new(a.Terms.Concat(b.Terms));

    public int Degree(int variable) => Terms.Select(term => term.Power[variable]).DefaultIfEmpty().Max();

    public Polynomial Times(Polynomial other, AlgebraBudget budget)
    {
        long longestBits = Terms
            .Concat(other.Terms)
            .Select(term => term.Coefficient.GetBitLength())
            .DefaultIfEmpty()
            .Max();
        long costPerProduct = 1 + (longestBits / BitsPerCostUnit);
        budget.Spend((long)Terms.Length * other.Terms.Length * costPerProduct);
        return new(Terms.SelectMany(a => other.Terms.Select(b => (a.Power * b.Power, a.Coefficient * b.Coefficient))));
    }

    public Polynomial Power(int exponent, AlgebraBudget budget) =>
        Enumerable.Repeat(this, exponent).Aggregate(Constant(1), (product, factor) => product.Times(factor, budget));

    /// <summary>The quotient by a polynomial whose coefficients share no factor; null unless it is exact.</summary>
    public Polynomial? Over(Polynomial divisor, AlgebraBudget budget)
    {
        // The first and last terms of a product are the products of the first and of the last terms.
        if (Terms[^1].Power / divisor.Terms[^1].Power is null || Terms[0].Power / divisor.Terms[0].Power is null)
        {
            return null;
        }

        // Long division: each round cancels the leading term of the rest.
        budget.Spend(Terms.Length);
        var leadingFirst = Comparer<Monomial>.Create((a, b) => b.CompareTo(a));
        SortedDictionary<Monomial, BigInteger> rest = new(Terms.ToDictionary(), leadingFirst);
        List<(Monomial, BigInteger)> quotient = [];
        while (rest.Count > 0)
        {
            (Monomial leading, BigInteger coefficient) = rest.First();
            if (DivideTerm((leading, coefficient), divisor.Terms[0]) is not { } term)
            {
                return null;
            }

            budget.Spend(divisor.Terms.Length);
            quotient.Add(term);
            SubtractMultiple(rest, term, divisor);
        }

        return new(quotient);
    }

    /// <summary>
    /// The polynomial whose square this is; null if there is none. It is found from the top: given the terms r so far,
    /// the next is the leading term of p − r², divided by twice the leading term of r.
    /// </summary>
    public Polynomial? SquareRoot(AlgebraBudget budget)
    {
        Monomial top = default;
        for (int variable = 0; variable < Monomial.MaxVariables; variable++)
        {
            top *= Monomial.Of(variable, Terms[0].Power[variable] / 2);
        }

        bool mayBeSquare = top * top == Terms[0].Power && Terms[^1].Coefficient.Sign >= 0;
        if (!mayBeSquare || Terms.Length > MaxTermsOfSquare)
        {
            return null;
        }

        if (ExactArithmetic.WholeRoot(Terms[0].Coefficient, degree: 2) is not { } lead)
        {
            return null;
        }

        Polynomial root = new([(top, lead)]);
        while (root.Terms.Length <= Terms.Length)
        {
            Polynomial rest = this + root.Times(root, budget).Times(Constant(-1), budget);
            if (rest.Terms.Length == 0)
            {
                return root;
            }

            if (DivideTerm(rest.Terms[0], (top, 2 * lead)) is not { } next || next.Power >= root.Terms[^1].Power)
            {
                return null;
            }

            root += new Polynomial([next]);
        }

        return null;
    }

    public bool Equals(Polynomial? other) =>
        other is not null && hash == other.hash && Terms.AsSpan().SequenceEqual(other.Terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash;

    /// <summary>Null unless both the power and the coefficient divide exactly.</summary>
    private static (Monomial Power, BigInteger Coefficient)? DivideTerm(
        (Monomial Power, BigInteger Coefficient) term,
        (Monomial Power, BigInteger Coefficient) divisor
    )
    {
        if (term.Power / divisor.Power is not { } power)
        {
            return null;
        }

        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(term.Coefficient, divisor.Coefficient);
        return remainder.IsZero ? (power, quotient) : null;
    }

    /// <summary>rest −= factor·polynomial, leaving no zero terms.</summary>
    private static void SubtractMultiple(
        SortedDictionary<Monomial, BigInteger> rest,
        (Monomial Power, BigInteger Coefficient) factor,
        Polynomial polynomial
    )
    {
        foreach ((Monomial power, BigInteger coefficient) in polynomial.Terms)
        {
            Monomial product = factor.Power * power;
            BigInteger difference = rest.GetValueOrDefault(product) - (factor.Coefficient * coefficient);
            if (difference.IsZero)
            {
                rest.Remove(product);
            }
            else
            {
                rest[product] = difference;
            }
        }
    }
}
