using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.Expressions.Algebra;

/// <summary>
/// Scale · Π factorᵉ, with whole exponents of either sign. Keeping the factors apart makes products free and common
/// denominators small without any polynomial gcd. It is zero exactly when its scale is.
/// </summary>
internal sealed record RationalFunction(Rational Scale, IReadOnlyList<(Polynomial Factor, int Exponent)> Factors)
{
    /// <summary>The highest power of a factor. A monomial holds exponents only up to 127.</summary>
    private const int MaxExponent = 100;

    /// <summary>The most bits in a power of the scale, whose cost the budget does not count.</summary>
    private const int MaxScaleBits = 100_000;

    public bool IsZero => Scale.Sign == 0;

    public static RationalFunction Constant(Rational value) => new(value, []);

    public static RationalFunction Variable(int index) => PowerOf(Polynomial.Variable(index), 1);

    /// <summary>One factor to a power, as it stands.</summary>
    public static RationalFunction PowerOf(Polynomial factor, int exponent) => new(Scale: 1, [(factor, exponent)]);

    public static RationalFunction operator -(RationalFunction a) => a with { Scale = -a.Scale };

    public static RationalFunction operator *(RationalFunction a, RationalFunction b)
    {
        if (a.IsZero || b.IsZero)
        {
            return Constant(0);
        }

        IEnumerable<(Polynomial, int)> factors = a
            .Factors.Concat(b.Factors)
            .AggregateBy(entry => entry.Factor, seed: 0, (sum, entry) => sum + entry.Exponent)
            .Where(entry => entry.Value != 0)
            .Select(entry => (entry.Key, entry.Value));
        return new(a.Scale * b.Scale, [.. factors]);
    }

    /// <summary>Takes out the common number and the common power of each variable.</summary>
    public static RationalFunction Of(Polynomial polynomial)
    {
        if (polynomial.Terms.Length == 0)
        {
            return Constant(0);
        }

        List<(Polynomial Factor, int Exponent)> factors = [];
        Monomial commonPower = default;
        for (int variable = 0; variable < Monomial.MaxVariables; variable++)
        {
            int exponent = CommonExponent(polynomial, variable);
            if (exponent > 0)
            {
                factors.Add((Polynomial.Variable(variable), exponent));
                commonPower *= Monomial.Of(variable, exponent);
            }
        }

        BigInteger content = Content(polynomial);
        if (polynomial.Terms.Length > 1)
        {
            var rest = new Polynomial(
                polynomial.Terms.Select(term => ((term.Power / commonPower)!.Value, term.Coefficient / content))
            );
            factors.Add((rest, 1));
        }

        return new(new Rational(content, 1), factors);
    }

    /// <exception cref="DivideByZeroException">A negative power of zero.</exception>
    public RationalFunction Power(int exponent)
    {
        bool isTooHigh = Factors.Any(entry => Math.Abs((long)entry.Exponent * exponent) > MaxExponent);
        if (isTooHigh || Scale.Length * Math.Abs(exponent) > MaxScaleBits)
        {
            throw new AlgebraBudgetException();
        }

        Rational scale = Rational.Pow(Scale, exponent);
        if (exponent == 0)
        {
            return Constant(scale);
        }

        return new(scale, [.. Factors.Select(entry => (entry.Factor, entry.Exponent * exponent))]);
    }

    /// <summary>a + b = c·(a/c + b/c), with c chosen so that both quotients are polynomials.</summary>
    public RationalFunction Plus(RationalFunction other, AlgebraBudget budget)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other : this;
        }

        RationalFunction common = CommonPart(other);
        Polynomial sum = (this * common.Power(-1)).Expand(budget) + (other * common.Power(-1)).Expand(budget);

        // The sum may hold a factor of the denominator, and everything after this is smaller if it is cancelled now.
        (Polynomial, int)[] candidates = [.. common.Factors.Where(entry => entry.Factor.Terms.Length > 1)];
        foreach ((Polynomial factor, int exponent) in candidates)
        {
            for (int k = exponent; k < 0 && sum.Terms.Length > 1; k++)
            {
                Polynomial? quotient = sum.Over(factor, budget);
                if (quotient is null)
                {
                    break;
                }

                sum = quotient;
                common *= PowerOf(factor, 1);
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

    /// <summary>The greatest common divisor of the coefficients, with the sign of the leading one.</summary>
    private static BigInteger Content(Polynomial polynomial)
    {
        BigInteger divisor = BigInteger.Zero;
        foreach ((_, BigInteger coefficient) in polynomial.Terms)
        {
            divisor = BigInteger.GreatestCommonDivisor(divisor, coefficient);
        }

        return divisor * polynomial.Terms[0].Coefficient.Sign;
    }

    /// <summary>The least exponent of a variable in any term. The last term is the likeliest to lack it.</summary>
    private static int CommonExponent(Polynomial polynomial, int variable)
    {
        int least = int.MaxValue;
        for (int k = polynomial.Terms.Length - 1; k >= 0 && least > 0; k--)
        {
            least = Math.Min(least, polynomial.Terms[k].Power[variable]);
        }

        return least;
    }

    /// <summary>Each factor to the lesser of its two exponents, over the denominators of both scales.</summary>
    private RationalFunction CommonPart(RationalFunction other)
    {
        IEnumerable<(Polynomial, int)> factors = Factors
            .Concat(other.Factors)
            .Select(entry => entry.Factor)
            .Distinct()
            .Select(factor => (Factor: factor, Exponent: Math.Min(ExponentOf(factor), other.ExponentOf(factor))))
            .Where(entry => entry.Exponent != 0);
        return new(new Rational(1, Scale.Denominator * other.Scale.Denominator), [.. factors]);
    }

    private int ExponentOf(Polynomial factor) => Factors.FirstOrDefault(entry => entry.Factor.Equals(factor)).Exponent;
}
