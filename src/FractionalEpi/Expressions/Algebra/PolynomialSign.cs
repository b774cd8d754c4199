using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>The signs that a quantity may take.</summary>
[Flags]
internal enum Signs
{
    Negative = 1,
    Zero = 2,
    Positive = 4,
    Any = Negative | Zero | Positive,
}

/// <summary>
/// The sign of a polynomial on a box, from the signs of its coefficients. Where those are mixed, variables are changed
/// one by one to x = (low + high·u)/(1 + u) with u ≥ 0, which gives the Bernstein coefficients up to positive factors.
/// </summary>
internal static class PolynomialSign
{
    private const int MaxTerms = 20_000;

    public static Signs Times(this Signs a, Signs b) =>
        ((a | b) & Signs.Zero)
        | (a.HasFlag(Signs.Positive) ? b & ~Signs.Zero : 0)
        | (a.HasFlag(Signs.Negative) ? (b & ~Signs.Zero).Negated() : 0);

    public static Signs Negated(this Signs a) =>
        (a & Signs.Zero)
        | (a.HasFlag(Signs.Positive) ? Signs.Negative : 0)
        | (a.HasFlag(Signs.Negative) ? Signs.Positive : 0);

    public static Signs Of(int sign) =>
        sign > 0 ? Signs.Positive
        : sign < 0 ? Signs.Negative
        : Signs.Zero;

    public static Signs Of(Interval<Float64> range) =>
        !range.IsDefined
            ? Signs.Any
            : (range.Low.Sign < 0 ? Signs.Negative : 0)
                | (range.Contains(0) ? Signs.Zero : 0)
                | (range.High.Sign > 0 ? Signs.Positive : 0);

    /// <param name="polynomial">Not zero.</param>
    /// <param name="ranges">The range of each variable; null where none is known.</param>
    /// <param name="budget">Pays for the changes of variable.</param>
    public static Signs On(
        Polynomial polynomial,
        IReadOnlyList<(Rational Low, Rational High)?> ranges,
        AlgebraBudget budget
    )
    {
        int[] present = [.. Enumerable.Range(0, ranges.Count).Where(v => polynomial.Degree(v) > 0)];
        if (present.Any(v => ranges[v] is null))
        {
            return Signs.Any;
        }

        // Variables that can be negative must be changed; then first those that can be zero, such as shares.
        Dictionary<int, int> changed = [];
        Signs known = Signs.Any;
        int[] order = [.. present.OrderBy(v => (ranges[v]!.Value.Low.Sign, polynomial.Degree(v)))];
        for (int k = 0; ; k++)
        {
            known &=
                k < order.Length && ranges[order[k]]!.Value.Low.Sign < 0
                    ? Signs.Any
                    : ByCoefficients(polynomial, changed, ranges);
            if (
                k == order.Length
                || known is Signs.Positive or Signs.Negative
                || polynomial.Terms.Length * (polynomial.Degree(order[k]) + 1) > MaxTerms
            )
            {
                return known;
            }

            changed[order[k]] = polynomial.Degree(order[k]);
            polynomial = Change(polynomial, order[k], ranges[order[k]]!.Value, budget);
        }
    }

    /// <summary>
    /// With coefficients of one sign the polynomial has that sign or is zero. It is never zero if, at every corner of the
    /// changed variables, some term does not vanish at the low ends of the others.
    /// </summary>
    private static Signs ByCoefficients(
        Polynomial polynomial,
        Dictionary<int, int> changed,
        IReadOnlyList<(Rational Low, Rational High)?> ranges
    )
    {
        if (
            polynomial.Terms.Length == 0
            || polynomial.Terms.Any(term => term.Coefficient.Sign != polynomial.Terms[0].Coefficient.Sign)
        )
        {
            return polynomial.Terms.Length == 0 ? Signs.Zero : Signs.Any;
        }

        int[] vanishing =
        [
            .. Enumerable.Range(0, ranges.Count).Where(v => !changed.ContainsKey(v) && !(ranges[v]?.Low.Sign > 0)),
        ];
        int corners = polynomial
            .Terms.Where(term =>
                vanishing.All(v => term.Power[v] == 0)
                && changed.All(v => term.Power[v.Key] == 0 || term.Power[v.Key] == v.Value)
            )
            .Select(term => changed.Aggregate(0L, (bits, v) => (2 * bits) + (term.Power[v.Key] == 0 ? 0 : 1)))
            .Distinct()
            .Count();
        return Of(polynomial.Terms[0].Coefficient.Sign)
            | (corners == 1L << changed.Count && changed.Values.All(degree => degree > 0) ? 0 : Signs.Zero);
    }

    /// <summary>Σ cₖ xᵏ becomes Σ cₖ (low + high·u)ᵏ (1 + u)^(d−k), cleared of denominators.</summary>
    private static Polynomial Change(
        Polynomial polynomial,
        int variable,
        (Rational Low, Rational High) range,
        AlgebraBudget budget
    )
    {
        BigInteger scale = range.Low.Denominator * range.High.Denominator;
        Polynomial top = new([
            (default, range.Low.Numerator * range.High.Denominator),
            (Monomial.Of(variable), range.High.Numerator * range.Low.Denominator),
        ]);
        Polynomial bottom = new([(default, scale), (Monomial.Of(variable), scale)]);
        int degree = polynomial.Degree(variable);
        Polynomial[] images =
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(k => top.Power(k, budget).Times(bottom.Power(degree - k, budget), budget)),
        ];
        budget.Spend(polynomial.Terms.Length * (degree + 1L));
        return new(
            polynomial.Terms.SelectMany(term =>
                images[term.Power[variable]]
                    .Terms.Select(image =>
                        (term.Power.Without(variable) * image.Power, term.Coefficient * image.Coefficient)
                    )
            )
        );
    }
}
