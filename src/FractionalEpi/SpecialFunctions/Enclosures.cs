using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// Γ and the Mittag-Leffler function on narrow intervals: the value at one end, widened by its error estimate and by
/// its change toward the others. These rest on estimates, so they can confirm a witness but not prove anything.
/// </summary>
internal static class Enclosures
{
    /// <summary>log₂ of the relative radius above which the change across an argument is not linear enough.</summary>
    private const double NarrowLog2 = -16;

    /// <summary>
    /// The referee is asked for this many bits less than the working precision: 54 digits by default.
    /// </summary>
    private const int RefereeSlack = 76;

    /// <summary>log₂ of the largest argument of Γ, which keeps log Γ well within a BigFloat's exponent.</summary>
    private const double MaxGammaArgumentLog2 = 30;

    /// <summary>log₂ of the least double that is trusted to have full relative accuracy, clear of subnormals.</summary>
    private const double MinAccurateLog2 = -1000;

    /// <summary>The last bits of a computed 1/Γ that may be wrong.</summary>
    private const int GammaErrorBits = 3;

    /// <summary>Allows for the bend of 1/Γ between the ends: this many times radius², relative to its size.</summary>
    private const double CurvatureAllowance = 16;

    /// <summary>The change toward a corner counts this many times, as it is not exactly linear.</summary>
    private const double ChangeAllowance = 2;

    public static Interval<T> Gamma<T>(Interval<T> x)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (!IsNarrow(x) || x.Magnitude.Log2 > MaxGammaArgumentLog2)
        {
            return Interval<T>.Undefined;
        }

        // 1/Γ is entire, so a pole of Γ between the ends shows as a division by an interval around zero.
        Interval<T> ends = Interval<T>.Hull(ReciprocalGamma(x.Low), ReciprocalGamma(x.High));
        return 1 / ends.Widen(ends.Magnitude * x.Radius * x.Radius * CurvatureAllowance);
    }

    /// <summary>
    /// The derivative of the given order of E_{α,β} at z. In doubles, <paramref name="other"/> may stand in for this
    /// library's function.
    /// </summary>
    public static Interval<T> MittagLeffler<T>(
        Interval<T> alpha,
        Interval<T> beta,
        Interval<T> z,
        int order = 0,
        Func<double, double, double, Estimate<double>>? other = null
    )
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (!alpha.IsPositive || !IsNarrow(alpha) || !IsNarrow(beta) || !IsNarrow(z))
        {
            return Interval<T>.Undefined;
        }

        bool fitsDoubles = double.IsFinite(z.Magnitude.ToDouble() + alpha.High.ToDouble() + beta.Magnitude.ToDouble());
        if (!fitsDoubles)
        {
            return Interval<T>.Undefined;
        }

        var start = new Corner<T>(alpha.Low, beta.High, z.Low);
        Interval<T> atStart = AtCorner(start, order, other);
        Interval<T> result = atStart;
        foreach (Corner<T> corner in OtherCorners(alpha, beta, z))
        {
            if (corner.Coincides(start))
            {
                continue;
            }

            Interval<T> atCorner = AtCorner(corner, order, other);
            if (atCorner.IsDefined)
            {
                T change = Interval<T>.Point(atCorner.Middle - atStart.Middle).Magnitude;
                result = result.Widen(change * ChangeAllowance);
            }
            else
            {
                result = atCorner;
            }
        }

        return result;
    }

    private static bool IsNarrow<T>(Interval<T> x)
        where T : struct, IReal<T>, IEndpoint<T> =>
        x.IsDefined && x.Radius.Log2 < NarrowLog2 + Math.Max(0, x.Magnitude.Log2);

    private static Interval<T> ReciprocalGamma<T>(T point)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        T value;
        if (point is BigFloat big)
        {
            value = (T)(object)BigGamma.Reciprocal(big);
        }
        else
        {
            value = SpecialFunctions.Gamma.Reciprocal(point.ToDouble());
            if (value.Log2 < MinAccurateLog2)
            {
                return Interval<T>.Undefined;
            }
        }

        T size = value.Sign < 0 ? -value : value;
        T relativeError = T.Exp((GammaErrorBits - T.Bits) * Rounding.Ln2);
        return Interval<T>.Around(value, size * relativeError);
    }

    /// <summary>The corners that are compared with the one of low α, high β and low z.</summary>
    private static Corner<T>[] OtherCorners<T>(Interval<T> alpha, Interval<T> beta, Interval<T> z)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        // The referee is slow and has digits to spare, so it moves all arguments at once; β − α changes most this way.
        if (typeof(T) == typeof(BigFloat))
        {
            return [new(alpha.High, beta.Low, z.High)];
        }

        return [new(alpha.High, beta.High, z.Low), new(alpha.Low, beta.Low, z.Low), new(alpha.Low, beta.High, z.High)];
    }

    private static Interval<T> AtCorner<T>(
        Corner<T> corner,
        int order,
        Func<double, double, double, Estimate<double>>? other
    )
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (corner is Corner<BigFloat> precise)
        {
            return (Interval<T>)(object)ByReferee(precise, order);
        }

        double alpha = corner.Alpha.ToDouble();
        double beta = corner.Beta.ToDouble();
        double z = corner.Z.ToDouble();
        if (other is not null)
        {
            return Interval<T>.Around(other(alpha, beta, z));
        }

        double value = SpecialFunctions.MittagLeffler.Derivative(alpha, beta, z, order);
        double error = (SpecialFunctions.MittagLeffler.RelativeAccuracy * Math.Abs(value)) + Rounding.Underflow;
        return Interval<T>.Around(new Estimate<double>(value, error));
    }

    /// <summary>
    /// The derivative of order k is k! times the three-parameter function with γ = k + 1 and δ = β − α.
    /// </summary>
    private static Interval<BigFloat> ByReferee(Corner<BigFloat> corner, int order)
    {
        var p = new MittagLefflerParameters<BigFloat>(
            corner.Alpha,
            Gamma: order + 1,
            Delta: corner.Beta - corner.Alpha
        );
        if (MittagLefflerReferee.Evaluate(p, corner.Z, BigFloat.Bits - RefereeSlack) is not { } precise)
        {
            return Interval<BigFloat>.Undefined;
        }

        Interval<BigFloat> factorial = 1;
        foreach (int k in Enumerable.Range(1, order))
        {
            factorial *= k;
        }

        return precise.Enclose(precise.Value.Re) * factorial;
    }

    /// <summary>One end of each of the three arguments.</summary>
    private readonly record struct Corner<T>(T Alpha, T Beta, T Z)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        public bool Coincides(Corner<T> other) =>
            (Alpha - other.Alpha).Sign == 0 && (Beta - other.Beta).Sign == 0 && (Z - other.Z).Sign == 0;
    }
}
