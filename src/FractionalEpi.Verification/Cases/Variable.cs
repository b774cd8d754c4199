using FractionalEpi.Arithmetic;
using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Verification.Cases;

/// <summary>An end of a range, or a fraction inside the range that is within 1e-70 of it.</summary>
internal readonly record struct RangeEnd(Rational Value, bool IsExact);

/// <summary>A varied name and its closed range.</summary>
internal sealed record Variable(string Name, double Low, double High)
{
    /// <summary>In a range that reaches zero, the log scale covers this share of the largest magnitude and up.</summary>
    private const double Floor = 1e-7;

    /// <summary>The value that the study gives the name. A witness keeps it where it can.</summary>
    public double? Nominal { get; init; }

    /// <summary>The range as the study states it, or a hair wider. A proof covers this; the doubles may lie just inside it.</summary>
    public (Rational Low, Rational High)? Stated { get; init; }

    /// <summary>The ends as fractions. An irrational end is stood in for by one just inside it.</summary>
    public (RangeEnd Low, RangeEnd High)? Ends { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>Draws a value given the variables before this one, in place of the default mixture of scales.</summary>
    public Func<Case, Gen<double>>? Generator { get; init; }

    /// <summary>Limits between the classes in which the report counts the cases.</summary>
    public IReadOnlyList<double>? Classes { get; init; }

    public bool IsFixed => Low == High;

    /// <summary>Whether the range spans enough decades, away from zero, to be shown on a log scale.</summary>
    public bool IsLogarithmic => Low > 0 && High >= 100 * Low;

    public string Range => $"[{DecimalText.Of(Low, 12)}, {DecimalText.Of(High, 12)}]";

    /// <summary>The magnitude below which the log scale turns linear.</summary>
    private double Knee =>
        Low > 0 ? Low
        : High < 0 ? -High
        : Floor * Math.Clamp(Math.Max(-Low, High), 1e-290, 1e3);

    public bool Contains(double value) => value >= Low && value <= High && (!IsWhole || double.IsInteger(value));

    public bool Contains(Rational value) =>
        value >= (Ends?.Low.Value ?? Rational.FromDecimal(Low))
        && value <= (Ends?.High.Value ?? Rational.FromDecimal(High))
        && (!IsWhole || value.IsInteger);

    /// <summary>Ends and the nominal value are often where a claim breaks; so are magnitudes that a uniform draw never meets.</summary>
    /// <param name="earlier">The values drawn so far.</param>
    /// <param name="logWeight">How many of 90 draws are on the log scale.</param>
    public Gen<double> Values(Case earlier, int logWeight = 30) =>
        (
            Generator?.Invoke(earlier)
            ?? (
                IsWhole
                    ? Gen.Choose((int)Low, (int)High).Select(k => (double)k)
                    : Gen.Frequency(
                        (90 - logWeight, Draw.Uniform(Low, High)),
                        (logWeight, Draw.Unit.Select(u => FromUnit(u, logScale: true))),
                        (
                            4,
                            Draw.LogUniform(1e-6, 0.1)
                                .Zip(Draw.Sign, (gap, end) => double.Lerp(Low, High, end < 0 ? gap : 1 - gap))
                        ),
                        (4, Gen.Elements(Low, High)),
                        (2, Gen.Constant(Nominal ?? Math.Clamp(0, Low, High)))
                    )
            )
        ).Select(value => Math.Clamp(value, Low, High));

    public double FromUnit(double u, bool logScale)
    {
        double value =
            u <= 0 ? Low
            : u >= 1 ? High
            : logScale ? Unwarp(double.Lerp(Warp(Low), Warp(High), u))
            : double.Lerp(Low, High, u);
        return Math.Clamp(IsWhole ? Math.Round(value) : value, Low, High);
    }

    public double ToUnit(double value, bool logScale) =>
        logScale
            ? (Warp(value) - Warp(Low)) / (Warp(High) - Warp(Low))
            : ((value / 2) - (Low / 2)) / ((High / 2) - (Low / 2));

    private double Warp(double x) => Math.Sign(x) * (Math.Log(Math.Abs(x) + Knee) - Math.Log(Knee));

    private double Unwarp(double w) => Math.Sign(w) * (Math.Exp(Math.Abs(w) + Math.Log(Knee)) - Knee);
}
