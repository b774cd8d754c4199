using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Tests.Numerics;

/// <summary>Enclosures of Γ and E on intervals, against closed forms.</summary>
public class EnclosureTests
{
    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(-0.5, -2)]
    [InlineData(3.5, 15.0 / 8)]
    public void GammaIsEnclosedTightlyAtAPoint(double x, double multiple) =>
        ShouldEnclose(Enclosures.Gamma<Float64>(x), multiple * Math.Sqrt(Math.PI), 1e-14);

    /// <summary>Γ is least at 1.46163214496836, where both ends of an interval lie above the middle.</summary>
    [Fact]
    public void GammaIsEnclosedAcrossItsMinimum() =>
        ShouldEnclose(Enclosures.Gamma(new Interval<Float64>(1.461627, 1.461637)), 0.8856031944108887, 1e-9);

    [Fact]
    public void WhatCannotBeEnclosedIsUndefined()
    {
        Interval<Float64> wide = new(1, 1.01);
        Interval<Float64>[] results =
        [
            Enclosures.Gamma(wide),
            Enclosures.Gamma<Float64>(-1),
            Enclosures.Gamma<Float64>(175),
            Enclosures.Gamma(default(Interval<Float64>)),
            Enclosures.MittagLeffler(wide, 1, 1),
            Enclosures.MittagLeffler(1, wide, 1),
            Enclosures.MittagLeffler(1, 1, wide),
            Enclosures.MittagLeffler<Float64>(0, 1, 0.5),
        ];
        results.ShouldAllBe(result => !result.IsDefined);
    }

    /// <summary>
    /// E₁,₁ = exp and E₁,₂(z) = (eᶻ − 1)/z. Each argument in turn is an interval with the exact value at one end.
    /// </summary>
    [Theory]
    [InlineData(1e-6, 0, 0)]
    [InlineData(0, 1e-6, 0)]
    [InlineData(0, 0, 1e-6)]
    public void TheWidthOfEachArgumentIsCovered(double alpha, double beta, double z)
    {
        ShouldEnclose(
            Enclosures.MittagLeffler<Float64>(new(1 - alpha, 1), new(1, 1 + beta), new(2 - z, 2)),
            Math.Exp(2),
            1e-4
        );
        ShouldEnclose(
            Enclosures.MittagLeffler<BigFloat>(new(1 - alpha, 1), new(2, 2 + beta), new(2 - z, 2)).ToDoubles(),
            (Math.Exp(2) - 1) / 2,
            1e-4
        );
    }

    [Fact]
    public void DerivativesAreEnclosed()
    {
        ShouldEnclose(Enclosures.MittagLeffler<Float64>(1, 1, 1, order: 3), Math.E, 1e-12);
        ShouldEnclose(Enclosures.MittagLeffler<BigFloat>(1, 1, 1, order: 3).ToDoubles(), Math.E, 1e-15);
    }

    /// <summary>
    /// The digits are those of the series in mpmath at 400 digits.
    /// The cases span poles of Γ, heavy cancellation and the asymptotic range.
    /// </summary>
    [Theory]
    [InlineData(0.75, -7.5, -3, "4537.56158554717755197842760871314618245255500675910986911552185495")]
    [InlineData(0.75, 20, -30, "0.00000000000000000193083844332881589143746381304037898907499620027780962575629207778")]
    [InlineData(0.75, 0.75, -70, "0.0000434741976787522709328244036005553021456908728593175694386887767248")]
    [InlineData(1.5, 1, -4000, "-0.0000705236400925802230628054260880831001746597116944536431718154867193")]
    [InlineData(0.25, 2.5, 1.5, "53.595276960160368408118452696248926046184254536246315402551326708")]
    [InlineData(2.5, -1.25, 900, "724313652.683528448135521758073690517234791469390719118695282145736")]
    public void TheRefereeEnclosesTheTruthToFiftyDigits(double alpha, double beta, double z, string digits)
    {
        Interval<BigFloat> bounds = Enclosures.MittagLeffler<BigFloat>(alpha, beta, z);
        int sign = digits[0] == '-' ? -1 : 1;
        Interval<BigFloat> truth = Interval<BigFloat>.Of(Rational.Parse(digits.TrimStart('-'))) * sign;

        // The widening covers the digits that were cut off the reference.
        (bounds - truth.Widen(truth.Magnitude * 1e-64)).Contains(0).ShouldBeTrue();
        (bounds.Radius.Log2 - truth.Magnitude.Log2).ShouldBeLessThan(-50 * Math.Log2(10));
    }

    [Fact]
    public void AnEnclosureInDoublesIsAsWideAsThePromiseAtAnySize()
    {
        Array.ForEach([-200, 200], (double x) =>
            (Enclosures.MittagLeffler<Float64>(1, 1, x).Radius.ToDouble() / Math.Exp(x)).ShouldBeInRange(
                MittagLeffler.RelativeAccuracy,
                2 * MittagLeffler.RelativeAccuracy
            )
        );

        // Γ(200) = 199! is beyond the doubles, but not the referee.
        (Enclosures.Gamma<BigFloat>(200) / Enclosures.Gamma<BigFloat>(199)).Contains(199).ShouldBeTrue();
    }

    private static void ShouldEnclose(Interval<Float64> bounds, double value, double relativeRadius)
    {
        bounds.Contains(value).ShouldBeTrue();
        bounds.Radius.ToDouble().ShouldBeLessThan(relativeRadius * Math.Abs(value));
    }
}
