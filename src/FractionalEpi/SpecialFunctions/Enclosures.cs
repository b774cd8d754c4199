using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// Γ and the Mittag-Leffler function on narrow intervals: the value at the middle, widened by its error estimate and by
/// its change toward the ends. These rest on estimates, so they can confirm a witness but not prove anything.
/// </summary>
internal static class Enclosures
{
    /// <summary>Above this relative width the change across an argument is not linear enough to measure at one end.</summary>
    private const double NarrowLog2 = -16;

    /// <summary>The referee is asked for this much less than the working precision: 54 digits by default.</summary>
    private const int RefereeSlack = 76;

    public static Interval<T> Gamma<T>(Interval<T> x)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        static Interval<T> Reciprocal(T point)
        {
            T value = point is BigFloat big
                ? (T)(object)BigGamma.Reciprocal(big)
                : SpecialFunctions.Gamma.Reciprocal(point.ToDouble());
            return value.Log2 < -1000 && point is not BigFloat
                ? default
                : Interval<T>.Around(value, (value.Sign < 0 ? -value : value) * T.Exp((3 - T.Bits) * Rounding.Ln2));
        }

        if (!IsNarrow(x) || x.Magnitude.Log2 > 30)
        {
            return default;
        }

        Interval<T> ends = Interval<T>.Hull(Reciprocal(x.Low), Reciprocal(x.High));
        return 1 / ends.Widen(ends.Magnitude * x.Radius * x.Radius * 16);
    }

    /// <summary>The derivative of the given order of E_{α,β} at z. In doubles, <paramref name="other"/> may stand in for this library's function.</summary>
    public static Interval<T> MittagLeffler<T>(
        Interval<T> alpha,
        Interval<T> beta,
        Interval<T> z,
        int order = 0,
        Func<double, double, double, Estimate<double>>? other = null
    )
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (
            !alpha.IsPositive
            || !IsNarrow(alpha)
            || !IsNarrow(beta)
            || !IsNarrow(z)
            || !double.IsFinite(z.Magnitude.ToDouble() + alpha.High.ToDouble() + beta.Magnitude.ToDouble())
        )
        {
            return default;
        }

        Interval<T> value = AtPoint(alpha.Low, beta.High, z.Low, order, other),
            result = value;

        // The referee is slow and has digits to spare, so it moves all arguments at once; β − α changes most this way.
        (T Alpha, T Beta, T Z)[] corners =
            alpha.Low is BigFloat
                ? [(alpha.High, beta.Low, z.High)]
                : [(alpha.High, beta.High, z.Low), (alpha.Low, beta.Low, z.Low), (alpha.Low, beta.High, z.High)];
        foreach (
            (T a, T b, T x) in corners.Where(c =>
                (c.Alpha - alpha.Low).Sign != 0 || (c.Beta - beta.High).Sign != 0 || (c.Z - z.Low).Sign != 0
            )
        )
        {
            Interval<T> corner = AtPoint(a, b, x, order, other);
            result = corner.IsDefined
                ? result.Widen(Interval<T>.Point(corner.Middle - value.Middle).Magnitude * 2)
                : corner;
        }

        return result;
    }

    private static bool IsNarrow<T>(Interval<T> x)
        where T : struct, IReal<T>, IEndpoint<T> =>
        x.IsDefined && x.Radius.Log2 < NarrowLog2 + Math.Max(0, x.Magnitude.Log2);

    private static Interval<T> AtPoint<T>(
        T alpha,
        T beta,
        T z,
        int order,
        Func<double, double, double, Estimate<double>>? other
    )
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if ((alpha, beta, z) is (BigFloat a, BigFloat b, BigFloat x))
        {
            return (Interval<T>)
                (object)(
                    MittagLefflerReferee.Evaluate(new(a, order + 1, b - a), x, BigFloat.Bits - RefereeSlack)
                        is { } precise
                        ? precise.Enclose(precise.Value.Re)
                            * Enumerable.Range(1, order).Aggregate((Interval<BigFloat>)1, (product, k) => product * k)
                        : default
                );
        }

        if (other is not null)
        {
            return Interval<T>.Around(other(alpha.ToDouble(), beta.ToDouble(), z.ToDouble()));
        }

        double value = SpecialFunctions.MittagLeffler.Derivative(
            alpha.ToDouble(),
            beta.ToDouble(),
            z.ToDouble(),
            order
        );
        return Interval<T>.Around(
            new Estimate<double>(
                value,
                (SpecialFunctions.MittagLeffler.RelativeAccuracy * Math.Abs(value)) + Rounding.Underflow
            )
        );
    }
}
