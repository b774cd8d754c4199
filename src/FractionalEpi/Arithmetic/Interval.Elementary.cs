namespace FractionalEpi.Arithmetic;

// Powers and elementary functions of an interval, from enclosures of their values at its ends.
internal readonly partial struct Interval<T>
    where T : struct, IReal<T>, IEndpoint<T>
{
    /// <summary>
    /// The largest |x| at which eˣ is computed. It is within what <see cref="BigFloat.Exp"/> accepts.
    /// </summary>
    private const double MaxExpArgument = 1e14;

    /// <summary>Whole exponents up to this go by repeated squaring, and larger ones through the logarithm.</summary>
    private const int MaxWholeExponent = 1 << 20;

    /// <summary>The largest |log₂| of a whole power, which keeps it well within a 64-bit exponent.</summary>
    private const double MaxPowerLog2 = 1e17;

    /// <summary>log₂ of the radius above which the bound by the chord says no more than [−1, 1].</summary>
    private const double MaxChordRadiusLog2 = 1;

    /// <summary>The ½ of width²/8 = radius²/2, with room for rounding.</summary>
    private const double ChordDeviation = 0.51;

    public Interval<T> Sqrt() => IsNonNegative ? Increasing(Elementary.Sqrt) : Undefined;

    public Interval<T> Log() => IsPositive ? Increasing(Elementary.Log) : Undefined;

    public Interval<T> Exp()
    {
        if (!IsDefined || High.ToDouble() > MaxExpArgument)
        {
            return Undefined;
        }

        if (Low.ToDouble() < -MaxExpArgument)
        {
            // Far to the left the value still lies between zero and its value at the limit.
            return Hull(0, Max(this, -MaxExpArgument).Exp());
        }

        return Max(0, Increasing(Elementary.Exp));
    }

    public Interval<T> Sin() => Is(0) ? 0 : Oscillating(Elementary.Sin);

    public Interval<T> Cos() => Is(0) ? 1 : Oscillating(Elementary.Cos);

    /// <summary>A whole exponent takes any base; any other needs a base that is not negative.</summary>
    public Interval<T> Pow(Interval<T> exponent)
    {
        double whole = Math.Round(exponent.Low.ToDouble());
        if (IsDefined && Math.Abs(whole) <= MaxWholeExponent && exponent.Is(whole))
        {
            return WholePower((int)whole);
        }

        if (IsPositive)
        {
            return (Log() * exponent).Exp();
        }

        if (!IsNonNegative || !exponent.IsPositive)
        {
            return Undefined;
        }

        // The base starts at zero, and the power rises from zero with it.
        if (High.Sign == 0)
        {
            return 0;
        }

        return Hull(0, Point(High).Pow(exponent));
    }

    private static Interval<T> OddPower(T x, int n) => x.Sign < 0 ? -OddPower(-x, n) : Point(x).PowerOfNonNegative(n);

    /// <summary>exp 0 and log 1 are kept exact, since that is where claims such as eˣ ≥ 1 + x are tight.</summary>
    private static (T Low, T High) BoundsAt(Elementary function, T x)
    {
        if (function == Elementary.Exp && x.Sign == 0)
        {
            return (1.0, 1.0);
        }

        if (function == Elementary.Log && (x - 1).Sign == 0)
        {
            return (0.0, 0.0);
        }

        return T.Enclose(function, x);
    }

    private static Interval<T> ValueAt(Elementary function, T x)
    {
        (T low, T high) = BoundsAt(function, x);
        return new(low, high);
    }

    private Interval<T> WholePower(int n)
    {
        if (n < 0)
        {
            return 1 / WholePower(-n);
        }

        if (n % 2 == 0 || IsNonNegative)
        {
            return Abs().PowerOfNonNegative(n);
        }

        return Hull(OddPower(Low, n), OddPower(High, n));
    }

    /// <summary>By repeated squaring.</summary>
    private Interval<T> PowerOfNonNegative(int n)
    {
        // An infinite logarithm is that of zero, whose powers are in range.
        double powerLog2 = Math.Abs(High.Log2) * n;
        if (powerLog2 > MaxPowerLog2 && double.IsFinite(powerLog2))
        {
            return Undefined;
        }

        if (n == 0)
        {
            return 1;
        }

        if (n == 1)
        {
            return this;
        }

        return n % 2 == 1 ? this * PowerOfNonNegative(n - 1) : (this * this).PowerOfNonNegative(n / 2);
    }

    private Interval<T> Increasing(Elementary function)
    {
        (T Low, T High) atLow = BoundsAt(function, Low);
        (T Low, T High) atHigh = IsPoint ? atLow : BoundsAt(function, High);
        return new(atLow.Low, atHigh.High);
    }

    /// <summary>With |f″| ≤ 1, the function stays within width²/8 of the chord between the ends.</summary>
    private Interval<T> Oscillating(Elementary function)
    {
        if (!IsDefined)
        {
            return this;
        }

        // Beyond 2^Bits an angle has no digits after the point.
        Interval<T> range = new(-1.0, 1.0);
        if (Radius.Log2 > MaxChordRadiusLog2 || Magnitude.Log2 > T.Bits)
        {
            return range;
        }

        Interval<T> radius = Point(Radius);
        Interval<T> chord = Hull(ValueAt(function, Low), ValueAt(function, High));
        Interval<T> bound = chord.Widen((radius * radius * ChordDeviation).High);
        return new(Greater(bound.Low, range.Low), Lesser(bound.High, range.High));
    }
}
