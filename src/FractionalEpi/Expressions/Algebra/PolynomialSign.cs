using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>
/// The sign of a polynomial on a box, from the signs of its coefficients. Where those are mixed, variables are changed
/// one by one to x = (low + high·u)/(1 + u) with u ≥ 0, which gives the Bernstein coefficients up to positive factors.
/// </summary>
internal static class PolynomialSign
{
    /// <summary>
    /// No change of variable is made that could give more terms than this; it bounds the memory used.
    /// </summary>
    private const int MaxTerms = 20_000;

    /// <summary>The signs that a product may take.</summary>
    public static Signs Times(this Signs a, Signs b)
    {
        Signs product = (a | b) & Signs.Zero;
        Signs nonzero = b & ~Signs.Zero;
        if (a.HasFlag(Signs.Positive))
        {
            product |= nonzero;
        }

        if (a.HasFlag(Signs.Negative))
        {
            product |= nonzero.Negated();
        }

        return product;
    }

    public static Signs Negated(this Signs a) =>
        Possible(negative: a.HasFlag(Signs.Positive), zero: a.HasFlag(Signs.Zero), positive: a.HasFlag(Signs.Negative));

    public static Signs Of(int sign) => Possible(negative: sign < 0, zero: sign == 0, positive: sign > 0);

    public static Signs Of(Interval<Float64> range)
    {
        if (!range.IsDefined)
        {
            return Signs.Any;
        }

        return Possible(negative: range.Low.Sign < 0, zero: range.Contains(0), positive: range.High.Sign > 0);
    }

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
        int LowSign(int variable) => ranges[variable]!.Value.Low.Sign;
        int[] order = [.. present.OrderBy(v => (LowSign(v), polynomial.Degree(v)))];
        Dictionary<int, int> changedDegrees = [];
        Signs known = Signs.Any;
        foreach (int variable in order)
        {
            // The coefficients tell nothing while a variable that can be negative is left.
            if (LowSign(variable) >= 0)
            {
                known &= ByCoefficients(polynomial, changedDegrees, ranges);
            }

            if (known is Signs.Positive or Signs.Negative)
            {
                return known;
            }

            int degree = polynomial.Degree(variable);
            if (polynomial.Terms.Length * (degree + 1) > MaxTerms)
            {
                return known;
            }

            changedDegrees[variable] = degree;
            polynomial = Change(polynomial, variable, ranges[variable]!.Value, budget);
        }

        return known & ByCoefficients(polynomial, changedDegrees, ranges);
    }

    private static Signs Possible(bool negative, bool zero, bool positive) =>
        (negative ? Signs.Negative : 0) | (zero ? Signs.Zero : 0) | (positive ? Signs.Positive : 0);

    /// <summary>
    /// With coefficients of one sign the polynomial has that sign or is zero. It is never zero if, at every corner of
    /// the changed variables, some term does not vanish at the low ends of the others.
    /// </summary>
    private static Signs ByCoefficients(
        Polynomial polynomial,
        Dictionary<int, int> changedDegrees,
        IReadOnlyList<(Rational Low, Rational High)?> ranges
    )
    {
        if (polynomial.Terms.Length == 0)
        {
            return Signs.Zero;
        }

        int sign = polynomial.Terms[0].Coefficient.Sign;
        if (polynomial.Terms.Any(term => term.Coefficient.Sign != sign))
        {
            return Signs.Any;
        }

        bool IsPositive(int variable) => ranges[variable]?.Low.Sign > 0;
        int[] mayVanish =
        [
            .. Enumerable.Range(0, ranges.Count).Where(v => !changedDegrees.ContainsKey(v) && !IsPositive(v)),
        ];
        bool NeverVanishes(Monomial power) => mayVanish.All(v => power[v] == 0);

        // At u = 0 only the terms without u count, and at u = ∞ only those of full degree.
        bool IsAtCorner(Monomial power) =>
            changedDegrees.All(changed => power[changed.Key] == 0 || power[changed.Key] == changed.Value);
        long CornerBits(Monomial power) =>
            changedDegrees.Keys.Aggregate(0L, (bits, v) => (2 * bits) + (power[v] == 0 ? 0 : 1));

        int coveredCorners = polynomial
            .Terms.Select(term => term.Power)
            .Where(power => NeverVanishes(power) && IsAtCorner(power))
            .Select(CornerBits)
            .Distinct()
            .Count();
        bool isStrict = coveredCorners == 1L << changedDegrees.Count && changedDegrees.Values.All(degree => degree > 0);
        return isStrict ? Of(sign) : Of(sign) | Signs.Zero;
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
        var images = new Polynomial[degree + 1];
        for (int k = 0; k <= degree; k++)
        {
            images[k] = top.Power(k, budget).Times(bottom.Power(degree - k, budget), budget);
        }

        IEnumerable<(Monomial, BigInteger)> Substitute((Monomial Power, BigInteger Coefficient) term)
        {
            Monomial others = term.Power.Without(variable);
            Polynomial image = images[term.Power[variable]];
            return image.Terms.Select(part => (others * part.Power, term.Coefficient * part.Coefficient));
        }

        budget.Spend(polynomial.Terms.Length * (degree + 1L));
        return new(polynomial.Terms.SelectMany(Substitute));
    }
}
