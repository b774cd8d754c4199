namespace FractionalEpi.Arithmetic;

/// <summary>A plain double behind <see cref="IReal{T}"/>; the JIT removes the wrapper.</summary>
internal readonly struct Float64(double value) : IReal<Float64>
{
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
}
