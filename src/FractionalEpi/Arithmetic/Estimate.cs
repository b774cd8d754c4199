namespace FractionalEpi.Arithmetic;

/// <summary>A computed value and an estimate of its absolute error.</summary>
/// <param name="Value">The computed value.</param>
/// <param name="Error">The absolute error estimate; infinite when the method cannot say.</param>
public readonly record struct Estimate<T>(T Value, double Error);
