namespace FractionalEpi.Arithmetic;

/// <summary>A plain double behind <see cref="IReal{T}"/>; the JIT removes the wrapper.</summary>
internal readonly struct Float64(double value) : IEndpoint<Float64>
{
    private const double Tiny = 1e-290;

    private readonly double value = value;

    public static int Bits => 52;

    public static Float64 Pi => Math.PI;

    public double ToDouble() => value;

    public static implicit operator Float64(double value) => new(value);

    public static Float64 operator +(Float64 a, Float64 b) => a.value + b.value;

    public static Float64 operator -(Float64 a, Float64 b) => a.value - b.value;

    public static Float64 operator *(Float64 a, Float64 b) => a.value * b.value;

    public static Float64 operator /(Float64 a, Float64 b) => a.value / b.value;

    public static Float64 operator -(Float64 a) => -a.value;

    public static Float64 Exp(Float64 x) => Math.Exp(x.value);

    public static Float64 Log(Float64 x) => Math.Log(x.value);

    public static (Float64 Sin, Float64 Cos) SinCos(Float64 x) => Math.SinCos(x.value);

    public static Float64 Atan2(Float64 y, Float64 x) => Math.Atan2(y.value, x.value);

    public int Sign =>
        value > 0 ? 1
        : value < 0 ? -1
        : 0;

    public bool IsFinite => double.IsFinite(value);

    public double Log2 => Math.Log2(Math.Abs(value));

    public static Float64 Below(Rational x)
    {
        double nearest = x.ToDouble();
        return !double.IsFinite(nearest) || Rational.FromBinary(nearest) <= x ? nearest : Math.BitDecrement(nearest);
    }

    public static Float64 AddDown(Float64 a, Float64 b)
    {
        double sum = a.value + b.value,
            part = sum - a.value;
        return Down(sum, (a.value - (sum - part)) + (b.value - part));
    }

    // The fused remainders below are exact unless they underflow.
    public static Float64 MultiplyDown(Float64 a, Float64 b)
    {
        double product = a.value * b.value;
        return a.value == 0 || b.value == 0 ? product
            : Math.Abs(product) < Tiny ? BelowTiny(product, a.Sign * b.Sign)
            : Down(product, Math.FusedMultiplyAdd(a.value, b.value, -product));
    }

    public static Float64 DivideDown(Float64 a, Float64 b)
    {
        double quotient = a.value / b.value;
        return a.value == 0 ? quotient
            : Math.Abs(quotient) < Tiny || Math.Abs(a.value) < Tiny ? BelowTiny(quotient, a.Sign * b.Sign)
            : Down(quotient, Math.FusedMultiplyAdd(-quotient, b.value, a.value) * b.Sign);
    }

    /// <summary>From double-double series, so that nothing rests on how the platform's functions round.</summary>
    public static (Float64 Low, Float64 High) Enclose(Elementary function, Float64 x)
    {
        double v = x.value;
        if (function == Elementary.Sqrt)
        {
            // IEEE 754 does prescribe the square root.
            double root = Math.Sqrt(v),
                excess = v < Tiny ? double.NaN : Math.FusedMultiplyAdd(root, root, -v);
            return (
                excess <= 0 || v == 0 ? root : Math.BitDecrement(root),
                excess >= 0 || v == 0 ? root : Math.BitIncrement(root)
            );
        }

        double result = (
            function switch
            {
                Elementary.Exp => DoubleDouble.Exp(v),
                Elementary.Log => DoubleDouble.Log(v),
                Elementary.Sin => DoubleDouble.SinCos(v).Sin,
                _ => DoubleDouble.SinCos(v).Cos,
            }
        ).Hi;
        double slack = function switch
        {
            Elementary.Exp => 2 * double.Epsilon,
            Elementary.Log => 1e-30,
            _ => 1e-30 * Math.Abs(v),
        };
        return (Math.BitDecrement(result - slack), Math.BitIncrement(result + slack));
    }

    private static double Down(double rounded, double remainder) =>
        remainder < 0 ? Math.BitDecrement(rounded) : rounded;

    private static double BelowTiny(double rounded, int sign) =>
        sign > 0 && rounded == 0 ? 0 : Math.BitDecrement(rounded);
}
