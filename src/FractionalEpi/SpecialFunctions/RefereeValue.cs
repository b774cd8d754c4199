using FractionalEpi.Arithmetic;

namespace FractionalEpi.SpecialFunctions;

/// <summary>A high-precision value, and log₂ of its absolute error.</summary>
internal readonly record struct RefereeValue(Complex<BigFloat> Value, double ErrorLog2)
{
    public double SizeLog2 => Math.Max(Value.Re.Log2, Value.Im.Log2);

    public double CorrectBits => IsExact ? double.PositiveInfinity : SizeLog2 - ErrorLog2;

    private bool IsExact => double.IsNegativeInfinity(ErrorLog2);

    /// <summary>The real or the imaginary part, widened by the error.</summary>
    public Interval<BigFloat> Enclose(BigFloat part)
    {
        if (IsExact)
        {
            return Interval<BigFloat>.Point(part);
        }

        if (!double.IsFinite(ErrorLog2))
        {
            return Interval<BigFloat>.Undefined;
        }

        var radius = new BigFloat(mantissa: 1, exponent: (long)Math.Ceiling(ErrorLog2));
        return Interval<BigFloat>.Around(part, radius);
    }
}
