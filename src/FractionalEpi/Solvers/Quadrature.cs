using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers;

/// <summary>
/// The tanh-sinh rule (Takahasi and Mori 1974), on halves of the interval where a kink or a peak keeps it from
/// converging. An integrable singularity is allowed at a lower limit of zero, where doubles can approach it.
/// </summary>
internal static class Quadrature
{
    public const double Tightest = 1e-13;

    private const int Levels = 6;
    private const int MaxPieces = 200;

    /// <param name="f">The integrand.</param>
    /// <param name="from">The lower limit.</param>
    /// <param name="to">The upper limit.</param>
    /// <param name="tolerance">The error to aim for, relative to the integral of |f|.</param>
    public static Estimate<double> Integrate(
        Func<double, double> f,
        double from,
        double to,
        double tolerance = Tightest
    )
    {
        List<Piece> pieces = [Rule(f, from, to, tolerance)];
        while (pieces.Count < MaxPieces && pieces.Sum(p => p.Error) > tolerance * pieces.Sum(p => p.Mass))
        {
            Piece worst = pieces.MaxBy(p => p.Error)!;
            double middle = (worst.From + worst.To) / 2;
            pieces.Remove(worst);
            pieces.AddRange(Rule(f, worst.From, middle, tolerance), Rule(f, middle, worst.To, tolerance));
        }

        // At a kink two levels can agree better than either is right, hence the factor on pieces that were split.
        return new(
            pieces.Sum(p => p.Value),
            pieces.Sum(p => ((pieces.Count > 1 ? 10 : 1) * p.Error) + (8 * Rounding.Epsilon * p.Mass))
        );
    }

    private static Piece Rule(Func<double, double> f, double from, double to, double tolerance)
    {
        double length = to - from,
            sum = 0,
            mass = 0,
            value = double.NaN,
            error = double.NaN,
            cutOff = 0,
            h = 1;
        for (int level = 0; level < Levels; level++, h /= 2)
        {
            for (double u = level == 0 ? -6 : h - 6; u <= 3.5; u += level == 0 ? h : 2 * h)
            {
                double growth = Math.Exp(Math.PI * Math.Sinh(u)),
                    share = growth / (1 + growth),
                    x = from + (length * share);
                if (x > from || from != 0)
                {
                    double term = u < -3.5 && from != 0 ? 0 : f(x) * (Math.PI * Math.Cosh(u) * share / (1 + growth));
                    (sum, mass) = (sum + term, mass + Math.Abs(term));
                    cutOff = u == -6 ? Math.Abs(term * length) : cutOff;
                }
            }

            (error, value) = (Math.Abs((sum * h * length) - value) + cutOff, sum * h * length);
            if (level == Levels - 1 || (level >= 3 && error <= tolerance * mass * h * length))
            {
                break;
            }
        }

        return new(from, to, value, error, mass * h * length);
    }

    private sealed record Piece(double From, double To, double Value, double Error, double Mass);
}
