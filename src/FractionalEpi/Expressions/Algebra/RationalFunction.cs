using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>
/// Scale · Π factorᵉ, with whole exponents of either sign. Keeping the factors apart makes products free and common
/// denominators small without any polynomial gcd. It is zero exactly when its scale is.
/// </summary>
internal sealed record RationalFunction(Rational Scale, IReadOnlyList<(Polynomial Factor, int Exponent)> Factors)
{
    private const int MaxExponent = 100;

    public bool IsZero => Scale.Sign == 0;

    public static RationalFunction Constant(Rational value) => new(value, []);

    public static RationalFunction Variable(int index) => new(1, [(Polynomial.Variable(index), 1)]);

    public static RationalFunction operator -(RationalFunction a) => a with { Scale = -a.Scale };

    public static RationalFunction operator *(RationalFunction a, RationalFunction b) =>
        a.IsZero || b.IsZero
            ? Constant(0)
            : new(
                a.Scale * b.Scale,
                [
                    .. a
                        .Factors.Concat(b.Factors)
                        .AggregateBy(entry => entry.Factor, 0, (sum, entry) => sum + entry.Exponent)
                        .Where(entry => entry.Value != 0)
                        .Select(entry => (entry.Key, entry.Value)),
                ]
            );

    /// <summary>Takes out the common number and the common power of each variable.</summary>
    public static RationalFunction Of(Polynomial polynomial)
    {
        if (polynomial.Terms.Length == 0)
        {
            return Constant(0);
        }

        BigInteger content =
            polynomial.Terms.Aggregate(BigInteger.Zero, (divisor, term) =>
                BigInteger.GreatestCommonDivisor(divisor, term.Coefficient)
            ) * polynomial.Terms[0].Coefficient.Sign;
        (int Variable, int Exponent)[] shared =
        [
            .. Enumerable
                .Range(0, Monomial.MaxVariables)
                .Where(v => polynomial.Terms[^1].Power[v] > 0)
                .Select(v => (v, polynomial.Terms.Min(term => term.Power[v])))
                .Where(entry => entry.Item2 > 0),
        ];
        Monomial common = shared.Aggregate(default(Monomial), (product, entry) =>
            product * Monomial.Of(entry.Variable, entry.Exponent)
        );
        return new(
            new(content, 1),
            [
                .. shared.Select(entry => (Polynomial.Variable(entry.Variable), entry.Exponent)),
                .. polynomial.Terms.Length == 1
                    ? []
                    : new[]
                    {
                        (
                            new Polynomial(
                                polynomial.Terms.Select(term =>
                                    ((term.Power / common)!.Value, term.Coefficient / content)
                                )
                            ),
                            1
                        ),
                    },
            ]
        );
    }

    /// <exception cref="DivideByZeroException">A negative power of zero.</exception>
    public RationalFunction Power(int exponent) =>
        Factors.Any(entry => Math.Abs((long)entry.Exponent * exponent) > MaxExponent)
        || Scale.Length * Math.Abs(exponent) > 100_000
            ? throw new AlgebraBudgetException()
            : new(
                Rational.Pow(Scale, exponent),
                exponent == 0 ? [] : [.. Factors.Select(entry => (entry.Factor, entry.Exponent * exponent))]
            );

    public RationalFunction Plus(RationalFunction other, AlgebraBudget budget)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other : this;
        }

        RationalFunction common = new(
            new(1, Scale.Denominator * other.Scale.Denominator),
            [
                .. Factors
                    .Concat(other.Factors)
                    .Select(entry => entry.Factor)
                    .Distinct()
                    .Select(factor => (factor, Math.Min(ExponentOf(factor), other.ExponentOf(factor))))
                    .Where(entry => entry.Item2 != 0),
            ]
        );
        Polynomial sum = (this * common.Power(-1)).Expand(budget) + (other * common.Power(-1)).Expand(budget);

        // The sum may hold a factor of the denominator, and everything after this is smaller if it is cancelled now.
        foreach (
            (Polynomial factor, int exponent) in common.Factors.Where(entry => entry.Factor.Terms.Length > 1).ToList()
        )
        {
            for (int k = exponent; k < 0 && sum.Terms.Length > 1 && sum.Over(factor, budget) is { } quotient; k++)
            {
                (sum, common) = (quotient, common * new RationalFunction(1, [(factor, 1)]));
            }
        }

        return common * Of(sum);
    }

    /// <summary>Multiplies out one that has a whole scale and no denominator.</summary>
    public Polynomial Expand(AlgebraBudget budget) =>
        Factors
            .OrderBy(entry => entry.Factor.Terms.Length)
            .Aggregate(Polynomial.Constant(Scale.Numerator), (product, entry) =>
                product.Times(entry.Factor.Power(entry.Exponent, budget), budget)
            );

    private int ExponentOf(Polynomial factor) => Factors.FirstOrDefault(entry => entry.Factor.Equals(factor)).Exponent;
}
