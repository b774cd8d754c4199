namespace FractionalEpi.Arithmetic;

/// <summary>Floating-point arithmetic of some precision, so that one algorithm can be rerun with more digits.</summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    /// <summary>The precision: error estimates count roundings in units of 2^−Bits.</summary>
    static abstract int Bits { get; }

    static abstract T Pi { get; }

    double ToDouble();

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T Exp(T x);

    static abstract T Log(T x);

    static abstract (T Sin, T Cos) SinCos(T x);

    static abstract T Atan2(T y, T x);
}
