using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Tests;

/// <summary>Enclosures of Γ and E on intervals, against closed forms.</summary>
public class EnclosureTests
{
    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(-0.5, -2)]
    [InlineData(3.5, 15.0 / 8)]
    public void GammaIsEnclosedTightlyAtAPoint(double x, double multiple) => ShouldEnclose(Enclosures.Gamma<Float64>(x), multiple * Math.Sqrt(Math.PI), 1e-14);

    /// <summary>Γ is least at 1.46163214496836, where both ends of an interval lie above the middle.</summary>
    [Fact]
    public void GammaIsEnclosedAcrossItsMinimum() => ShouldEnclose(Enclosures.Gamma(new Interval<Float64>(1.461627, 1.461637)), 0.8856031944108887, 1e-9);

    [Fact]
    public void WhatCannotBeEnclosedIsUndefined()
    {
        Interval<Float64> wide = new(1, 1.01);
        Interval<Float64>[] results =
        [
            Enclosures.Gamma(wide), Enclosures.Gamma<Float64>(-1), Enclosures.Gamma<Float64>(175), Enclosures.Gamma(default(Interval<Float64>)),
            Enclosures.MittagLeffler(wide, 1, 1), Enclosures.MittagLeffler(1, wide, 1), Enclosures.MittagLeffler(1, 1, wide), Enclosures.MittagLeffler<Float64>(0, 1, 0.5),
        ];
        results.ShouldAllBe(result => !result.IsDefined);
    }

    /// <summary>E₁,₁ = exp and E₁,₂(z) = (eᶻ − 1)/z. Each argument in turn is an interval with the exact value at one end.</summary>
    [Theory]
    [InlineData(1e-6, 0, 0)]
    [InlineData(0, 1e-6, 0)]
    [InlineData(0, 0, 1e-6)]
    public void TheWidthOfEachArgumentIsCovered(double alpha, double beta, double z)
    {
        ShouldEnclose(Enclosures.MittagLeffler<Float64>(new(1 - alpha, 1), new(1, 1 + beta), new(2 - z, 2)), Math.Exp(2), 1e-4);
        ShouldEnclose(Enclosures.MittagLeffler<BigFloat>(new(1 - alpha, 1), new(2, 2 + beta), new(2 - z, 2)).ToDoubles(), (Math.Exp(2) - 1) / 2, 1e-4);
    }

    [Fact]
    public void DerivativesAreEnclosed()
    {
        ShouldEnclose(Enclosures.MittagLeffler<Float64>(1, 1, 1, order: 3), Math.E, 1e-12);
        ShouldEnclose(Enclosures.MittagLeffler<BigFloat>(1, 1, 1, order: 3).ToDoubles(), Math.E, 1e-15);
    }

    private static void ShouldEnclose(Interval<Float64> bounds, double value, double relativeRadius)
    {
        bounds.Contains(value).ShouldBeTrue();
        bounds.Radius.ToDouble().ShouldBeLessThan(relativeRadius * Math.Abs(value));
    }
}
