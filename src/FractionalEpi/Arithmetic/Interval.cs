namespace FractionalEpi.Arithmetic;

/// <summary>
/// A closed interval with outward rounding: the exact result of an operation on any members lies in the result. One
/// that may meet a pole, leave a domain or overflow is undefined, as is the default value, and so is all that uses it.
/// </summary>
internal readonly struct Interval<T>
    where T : struct, IReal<T>, IEndpoint<T>
{
    public Interval(T low, T high) => (Low, High, IsDefined) = (low, high, low.IsFinite && high.IsFinite);

    public static Interval<T> Undefined => default;

    public static Interval<T> Pi => Around(T.Pi, T.Pi * T.Exp(-(T.Bits - 3) * Rounding.Ln2));

    public T Low { get; }

    public T High { get; }

    public bool IsDefined { get; }

    public T Middle => Low + ((High - Low) * 0.5);

    public double MiddleOrNaN => IsDefined ? Middle.ToDouble() : double.NaN;

    public T Radius => -T.AddDown(Low, -High) * 0.5;

    public bool IsPoint => IsDefined && (High - Low).Sign == 0;

    public bool IsPositive => IsDefined && Low.Sign > 0;

    public bool IsNegative => IsDefined && High.Sign < 0;

    public bool IsNonNegative => IsDefined && Low.Sign >= 0;

    public bool IsNonPositive => IsDefined && High.Sign <= 0;

    /// <summary>The largest absolute value of a member.</summary>
    public T Magnitude => Greater(-Low, High);

    public static implicit operator Interval<T>(double value) => double.IsFinite(value) ? new(value, value) : Undefined;

    public static Interval<T> Of(Rational x) => new(T.Below(x), -T.Below(-x));

    /// <summary>The decimal that a double prints as.</summary>
    public static Interval<T> OfDecimal(double value) =>
        Math.Abs(value) < 1e5 && double.IsInteger(value * 1024) ? value
        : typeof(T) == typeof(Float64) ? new(Math.BitDecrement(value), Math.BitIncrement(value))
        : Of(Rational.FromDecimal(value));

    public static Interval<T> Point(T value) => new(value, value);

    public static Interval<T> Sum(IEnumerable<Interval<T>> terms) =>
        terms.Aggregate((Interval<T>)0, (sum, term) => sum + term);

    public static Interval<T> Around(T middle, T radius) =>
        new(T.AddDown(middle, -radius), -T.AddDown(-middle, -radius));

    public static Interval<T> Around(Estimate<double> estimate) =>
        double.IsFinite(estimate.Value + estimate.Error) ? Around(estimate.Value, estimate.Error) : Undefined;

    public static Interval<T> operator -(Interval<T> a) => a.IsDefined ? new(-a.High, -a.Low) : a;

    public static Interval<T> operator +(Interval<T> a, Interval<T> b) =>
        a.IsDefined && b.IsDefined ? new(T.AddDown(a.Low, b.Low), -T.AddDown(-a.High, -b.High)) : Undefined;

    public static Interval<T> operator -(Interval<T> a, Interval<T> b) => a + -b;

    public static Interval<T> operator *(Interval<T> a, Interval<T> b)
    {
        if (!a.IsDefined || !b.IsDefined)
        {
            return Undefined;
        }

        return a.IsNonNegative && b.IsNonNegative ? new(T.MultiplyDown(a.Low, b.Low), -T.MultiplyDown(-a.High, b.High))
            : a.Low.Sign < 0 && a.High.Sign <= 0 ? -(-a * b)
            : b.Low.Sign < 0 && b.High.Sign <= 0 ? -(a * -b)
            : new(
                Lesser(T.MultiplyDown(a.Low, b.High), T.MultiplyDown(a.High, b.Low)),
                -Lesser(T.MultiplyDown(-a.Low, b.Low), T.MultiplyDown(-a.High, b.High))
            );
    }

    public static Interval<T> operator /(Interval<T> a, Interval<T> b) =>
        b.IsNegative ? -a / -b
        : !b.IsPositive || !a.IsDefined ? Undefined
        : new(
            T.DivideDown(a.Low, a.Low.Sign >= 0 ? b.High : b.Low),
            -T.DivideDown(-a.High, a.High.Sign >= 0 ? b.Low : b.High)
        );

    public static Interval<T> Hull(Interval<T> a, Interval<T> b) =>
        a.IsDefined && b.IsDefined ? new(Lesser(a.Low, b.Low), Greater(a.High, b.High)) : Undefined;

    public static Interval<T> Min(Interval<T> a, Interval<T> b) =>
        a.IsDefined && b.IsDefined ? new(Lesser(a.Low, b.Low), Lesser(a.High, b.High)) : Undefined;

    public static Interval<T> Max(Interval<T> a, Interval<T> b) => -Min(-a, -b);

    public Interval<T> Abs() =>
        !IsDefined || IsNonNegative ? this
        : IsNonPositive ? -this
        : new(default, Magnitude);

    public Interval<T> Sqrt() => IsNonNegative ? Increasing(Elementary.Sqrt) : Undefined;

    public Interval<T> Log() => IsPositive ? Increasing(Elementary.Log) : Undefined;

    public Interval<T> Exp()
    {
        // Beyond this even a 64-bit exponent overflows; far to the left the value is still known to be tiny.
        const double Limit = 1e14;
        return !IsDefined || High.ToDouble() > Limit ? Undefined
            : Low.ToDouble() < -Limit ? Hull(0, Max(this, -Limit).Exp())
            : Max(0, Increasing(Elementary.Exp));
    }

    public Interval<T> Sin() => Is(0) ? 0 : Oscillating(Elementary.Sin);

    public Interval<T> Cos() => Is(0) ? 1 : Oscillating(Elementary.Cos);

    /// <summary>A whole exponent takes any base; any other needs a base that is not negative.</summary>
    public Interval<T> Pow(Interval<T> exponent)
    {
        double whole = Math.Round(exponent.Low.ToDouble());
        if (IsDefined && Math.Abs(whole) <= 1 << 20 && exponent.Is(whole))
        {
            return whole < 0 ? 1 / Pow(-whole)
                : whole % 2 == 0 || IsNonNegative ? Abs().PowerOfNonNegative((int)whole)
                : Hull(SignedPower(Low, (int)whole), SignedPower(High, (int)whole));
        }

        return IsPositive ? (Log() * exponent).Exp()
            : !IsNonNegative || !exponent.IsPositive ? Undefined
            : High.Sign == 0 ? 0
            : Hull(0, new Interval<T>(High, High).Pow(exponent));
    }

    public bool Is(double value) => IsDefined && (Low - value).Sign == 0 && (High - value).Sign == 0;

    public bool Contains(Interval<T> other) =>
        IsDefined && other.IsDefined && (other.Low - Low).Sign >= 0 && (High - other.High).Sign >= 0;

    public Interval<T> Widen(T radius) => this + new Interval<T>(-radius, radius);

    public Interval<Float64> ToDoubles()
    {
        static double Below(T x) =>
            x.ToDouble() is var nearest && double.IsFinite(nearest) && (x - nearest).Sign < 0
                ? Math.BitDecrement(nearest)
                : nearest;
        return IsDefined ? new(Below(Low), -Below(-High)) : default;
    }

    public static Interval<T> From(Interval<Float64> x) =>
        x.IsDefined ? new(x.Low.ToDouble(), x.High.ToDouble()) : Undefined;

    private static T Lesser(T a, T b) => !a.IsFinite || (b.IsFinite && (a - b).Sign <= 0) ? a : b;

    private static T Greater(T a, T b) => -Lesser(-a, -b);

    private static Interval<T> SignedPower(T x, int odd) =>
        x.Sign < 0 ? -SignedPower(-x, odd) : new Interval<T>(x, x).PowerOfNonNegative(odd);

    private Interval<T> PowerOfNonNegative(int n) =>
        Math.Abs(High.Log2) * n is > 1e17 and < double.PositiveInfinity ? Undefined
        : n == 0 ? 1
        : n == 1 ? this
        : n % 2 == 1 ? this * PowerOfNonNegative(n - 1)
        : (this * this).PowerOfNonNegative(n / 2);

    /// <summary>exp 0 and log 1 are kept exact, since that is where claims such as eˣ ≥ 1 + x are tight.</summary>
    private Interval<T> Increasing(Elementary function)
    {
        (T Low, T High) At(T x) =>
            function == Elementary.Exp && x.Sign == 0 ? (1.0, 1.0)
            : function == Elementary.Log && (x - 1).Sign == 0 ? (0.0, 0.0)
            : T.Enclose(function, x);
        (T low, T high) = At(Low);
        return new(low, IsPoint ? high : At(High).High);
    }

    /// <summary>With |f″| ≤ 1, the function stays within width²/8 of the chord between the ends.</summary>
    private Interval<T> Oscillating(Elementary function)
    {
        Interval<T> range = new(-1.0, 1.0);
        if (!IsDefined || Radius.Log2 > 1 || Magnitude.Log2 > T.Bits)
        {
            return IsDefined ? range : this;
        }

        static Interval<T> At(Elementary function, T x) =>
            T.Enclose(function, x) is var (low, high) ? new(low, high) : default;
        Interval<T> radius = new(Radius, Radius),
            bound = Hull(At(function, Low), At(function, High)).Widen((radius * radius * 0.51).High);
        return new(Greater(bound.Low, range.Low), Lesser(bound.High, range.High));
    }
}
