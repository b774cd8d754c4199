using System.Numerics;
using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// The parameters of E^γ_{α,β}, whose Laplace transform is s^−δ (s^α − z)^−γ with δ = β − αγ. How near δ − αk comes
/// to a pole of Γ decides the value far from the origin, so δ is kept beyond double precision.
/// </summary>
internal readonly record struct MittagLefflerParameters(double Alpha, double Gamma, DoubleDouble Delta)
{
    /// <summary>An overflowing ρ is cut to this, so that the singularities have finite coordinates.</summary>
    private const double MaxSingularityRadius = 1e300;

    /// <summary>δ. It has no setter, since changing it by <c>with</c> would leave the given β out of date.</summary>
    public DoubleDouble Delta { get; } = Delta;

    /// <summary>Raising γ by k, as the k-th derivative does, keeps δ and adds αk to β.</summary>
    public DoubleDouble Beta
    {
        get
        {
            if (Given is (double beta, double gamma))
            {
                return beta + ((DoubleDouble)Alpha * (Gamma - gamma));
            }

            return Delta + ((DoubleDouble)Alpha * Gamma);
        }
    }

    /// <summary>
    /// β and γ as the caller gave them. δ can need three doubles, and β recovered from two would miss a pole of Γ by
    /// 1e-32, which near the origin outweighs the whole value.
    /// </summary>
    private (double Beta, double Gamma)? Given { get; init; }

    /// <summary>The transform has poles only, no branch cut, and the function is elementary.</summary>
    public bool IsRational => double.IsInteger(Alpha) && double.IsInteger(Gamma) && Delta.IsInteger;

    public static MittagLefflerParameters Of(double alpha, double beta, double gamma = 1)
    {
        if (!(alpha > 0) || !double.IsFinite(alpha))
        {
            throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "alpha must be positive and finite.");
        }

        if (!double.IsFinite(beta))
        {
            throw new ArgumentOutOfRangeException(nameof(beta), beta, "beta must be finite.");
        }

        if (!double.IsFinite(gamma))
        {
            throw new ArgumentOutOfRangeException(nameof(gamma), gamma, "gamma must be finite.");
        }

        DoubleDouble delta = beta - ((DoubleDouble)alpha * gamma);
        return new(alpha, gamma, delta) { Given = (beta, gamma) };
    }

    /// <summary>
    /// ρ = |z|^(1/α): the modulus of the transform's singularities, and the log of the largest series term.
    /// </summary>
    public double Radius(Complex z) => Math.Pow(z.Magnitude, 1 / Alpha);

    /// <summary>The j for which s = ρ·exp(i(arg z + 2πj)/α) has an argument in (−limit, limit].</summary>
    public (int First, int Last) Branches(double phase, double limit = Math.PI)
    {
        double turns = phase / Math.Tau;
        double limitInTurns = Alpha * (limit / Math.Tau);
        int first = (int)Math.Floor(-limitInTurns - turns) + 1;
        int last = (int)Math.Floor(limitInTurns - turns);
        return (first, last);
    }

    /// <summary>The solutions of s^α = z on the principal sheet.</summary>
    public IEnumerable<Complex> Singularities(Complex z)
    {
        (int first, int last) = Branches(z.Phase);
        double radius = Math.Min(Radius(z), MaxSingularityRadius);
        for (int j = first; j <= last; j++)
        {
            yield return Complex.FromPolarCoordinates(radius, (z.Phase + (Math.Tau * j)) / Alpha);
        }
    }

    /// <summary>The parameters without any rounding, if the working precision spans the range of doubles.</summary>
    public MittagLefflerParameters<BigFloat> Exactly()
    {
        if (Given is (double beta, double gamma))
        {
            return new(Alpha, Gamma, beta - ((BigFloat)Alpha * gamma));
        }

        return In<BigFloat>();
    }

    public MittagLefflerParameters<T> In<T>()
        where T : struct, IReal<T> => new(Alpha, Gamma, (T)Delta.Hi + Delta.Lo);
}

/// <summary>The same parameters in a working arithmetic.</summary>
internal readonly record struct MittagLefflerParameters<T>(T Alpha, T Gamma, T Delta)
    where T : struct, IReal<T>
{
    public T Beta => Delta + (Alpha * Gamma);

    public MittagLefflerParameters Rounded => new(Alpha.ToDouble(), Gamma.ToDouble(), Delta.ToDouble());
}
