using System.Numerics;
using System.Runtime.InteropServices;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>A sparse polynomial in several variables with whole coefficients.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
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
        // Long coefficients cost more than short ones.
        budget.Spend(
            (long)Terms.Length
                * other.Terms.Length
                * (
                    1
                    + (
                        Terms.Concat(other.Terms).Select(term => term.Coefficient.GetBitLength()).DefaultIfEmpty().Max()
                        / 256
                    )
                )
        );
        return new(Terms.SelectMany(a => other.Terms.Select(b => (a.Power * b.Power, a.Coefficient * b.Coefficient))));
    }

    public Polynomial Power(int exponent, AlgebraBudget budget) =>
        Enumerable.Repeat(this, exponent).Aggregate(Constant(1), (product, factor) => product.Times(factor, budget));

    /// <summary>The quotient by a polynomial whose coefficients share no factor; null unless it is exact.</summary>
    public Polynomial? Over(Polynomial divisor, AlgebraBudget budget)
    {
        if (Terms[^1].Power / divisor.Terms[^1].Power is null || Terms[0].Power / divisor.Terms[0].Power is null)
        {
            return null;
        }

        budget.Spend(Terms.Length);
        SortedDictionary<Monomial, BigInteger> rest = new(
            Terms.ToDictionary(),
            Comparer<Monomial>.Create((a, b) => b.CompareTo(a))
        );
        List<(Monomial, BigInteger)> quotient = [];
        while (rest.Count > 0)
        {
            (Monomial leading, BigInteger coefficient) = rest.First();
            if (
                leading / divisor.Terms[0].Power is not { } power
                || BigInteger.DivRem(coefficient, divisor.Terms[0].Coefficient) is not (var factor, { IsZero: true })
            )
            {
                return null;
            }

            budget.Spend(divisor.Terms.Length);
            quotient.Add((power, factor));
            foreach ((Monomial other, BigInteger value) in divisor.Terms)
            {
                if ((rest[power * other] = rest.GetValueOrDefault(power * other) - (factor * value)).IsZero)
                {
                    rest.Remove(power * other);
                }
            }
        }

        return new(quotient);
    }

    /// <summary>The polynomial whose square this is, found term by term from the top; null if there is none.</summary>
    public Polynomial? SquareRoot(AlgebraBudget budget)
    {
        Monomial top = Enumerable
            .Range(0, Monomial.MaxVariables)
            .Aggregate(default(Monomial), (half, v) => half * Monomial.Of(v, Terms[0].Power[v] / 2));
        if (
            top * top != Terms[0].Power
            || Terms[^1].Coefficient.Sign < 0
            || Terms.Length > 500
            || ExactArithmetic.WholeRoot(Terms[0].Coefficient, 2) is not { } lead
        )
        {
            return null;
        }

        for (Polynomial root = new([(top, lead)]); root.Terms.Length <= Terms.Length; )
        {
            if (
                (this + root.Times(root, budget).Times(Constant(-1), budget)).Terms
                is not [var (power, coefficient), ..]
            )
            {
                return root;
            }

            if (
                power / top is not { } next
                || BigInteger.DivRem(coefficient, 2 * lead) is not (var factor, { IsZero: true })
                || next >= root.Terms[^1].Power
            )
            {
                break;
            }

            root += new Polynomial([(next, factor)]);
        }

        return null;
    }

    public bool Equals(Polynomial? other) =>
        other is not null && hash == other.hash && Terms.AsSpan().SequenceEqual(other.Terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash;
}
