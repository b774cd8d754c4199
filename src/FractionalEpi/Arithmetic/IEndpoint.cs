namespace FractionalEpi.Arithmetic;

/// <summary>The functions that an <see cref="IEndpoint{T}"/> can enclose.</summary>
internal enum Elementary
{
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
}

/// <summary>A real arithmetic that can round downward, and so can bound an <see cref="Interval{T}"/>.</summary>
internal interface IEndpoint<T> : IReal<T>
    where T : struct, IReal<T>, IEndpoint<T>
{
    int Sign { get; }

    bool IsFinite { get; }

    /// <summary>log₂ of the absolute value.</summary>
    double Log2 { get; }

    /// <summary>The fraction, rounded down.</summary>
    static abstract T Below(Rational x);

    static abstract T AddDown(T a, T b);

    static abstract T MultiplyDown(T a, T b);

    static abstract T DivideDown(T a, T b);

    /// <summary>Bounds on a function at a point of its domain.</summary>
    static abstract (T Low, T High) Enclose(Elementary function, T x);
}
