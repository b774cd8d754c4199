namespace FractionalEpi.Properties.Harness;

/// <summary>A rectangle in the complex plane.</summary>
internal readonly record struct ComplexReal(Real Re, Real Im)
{
    public Real Modulus => ((Re.Abs() * Re.Abs()) + (Im.Abs() * Im.Abs())).Sqrt();

    public static implicit operator ComplexReal(Complex z) => new(z.Real, z.Imaginary);

    public static implicit operator ComplexReal(Real x) => new(x, 0);

    public static ComplexReal Around(Estimate<Complex> z) =>
        new(
            Real.Around(new Estimate<double>(z.Value.Real, z.Error)),
            Real.Around(new Estimate<double>(z.Value.Imaginary, z.Error))
        );

    public static ComplexReal operator +(ComplexReal a, ComplexReal b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexReal operator -(ComplexReal a, ComplexReal b) => new(a.Re - b.Re, a.Im - b.Im);

    public static ComplexReal operator *(ComplexReal a, ComplexReal b) =>
        new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    public ComplexReal Exp() => new(Re.Exp() * Im.Cos(), Re.Exp() * Im.Sin());
}
