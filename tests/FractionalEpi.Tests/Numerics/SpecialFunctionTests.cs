using System.Numerics;
using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Tests.Numerics;

public class SpecialFunctionTests
{
    /// <summary>The relative accuracy that the scalar function promises.</summary>
    private const double Promised = 1e-13;

    /// <summary>The relative accuracy that Γ is held to.</summary>
    private const double FourUlps = 4 * Rounding.Epsilon;

    [Fact]
    public void GammaIsWithinFourUlps()
    {
        foreach (double[] row in Reference.Table("gamma.csv"))
        {
            Gamma.Of(row[0]).ShouldBeNear(row[1], FourUlps, $"x = {row[0]}");
            Gamma.Reciprocal(row[0]).ShouldBeNear(row[2], FourUlps, $"x = {row[0]}");
        }
    }

    [Fact]
    public void GammaHasPolesFactorialsAndLimits()
    {
        foreach (double pole in new[] { 0, -1, -24, -1e20 })
        {
            Gamma.Of(pole).ShouldBe(double.NaN);
            Gamma.Reciprocal(pole).ShouldBe(0);
        }

        Gamma.Of(21).ShouldBe(2432902008176640000);
        Gamma.Of(172).ShouldBe(double.PositiveInfinity);
        Gamma.Reciprocal(1000).ShouldBe(0);
        Gamma.Of(171.5).ShouldBeNear(9.4833675668247993363e307, FourUlps);
    }

    [Theory]
    [InlineData(0.5, 1, -27, 0.0208816079904209407)]
    [InlineData(0.5, 1, -30, 0.0187958888614167515)]
    [InlineData(0.125, 1, -1, 0.481952081535048346)]
    [InlineData(0.125, 1, -0.999999999999, 0.481952081535299632)]
    [InlineData(0.9, 0.9, -1e15, 9.46023305500602968e-32)]
    [InlineData(0.99999999, 0.99999999, -1e8, 1.00000004079691702e-24)]
    [InlineData(1, 1, -100, 3.72007597602083596e-44)]
    [InlineData(1, 2, 0, 1)]
    [InlineData(3, 1, 1, 1.16805831337591853)]
    public void InputsThatOtherLibrariesGetWrong(double alpha, double beta, double x, double expected) =>
        MittagLeffler.Evaluate(alpha, beta, x).ShouldBeNear(expected, Promised);

    [Theory]
    [InlineData(MittagLefflerMethod.Automatic, 1200)]
    [InlineData(MittagLefflerMethod.HighPrecision, 1200)]
    [InlineData(MittagLefflerMethod.Series, 480)]
    [InlineData(MittagLefflerMethod.Integral, 1050)]
    [InlineData(MittagLefflerMethod.Asymptotic, 570)]
    public void EachMethodIsWithinItsEstimateAndAccurateOnItsShareOfTheTable(MittagLefflerMethod method, int share)
    {
        int accurate = 0;
        foreach (double[] row in Reference.Table("mittag-leffler.csv"))
        {
            (Complex value, double error) = MittagLeffler.Estimate(row[0], row[1], new(row[2], row[3]), method);
            Complex expected = new(row[4], row[5]);
            if (error <= Promised * expected.Magnitude)
            {
                accurate++;
            }

            // An estimate is held to its word where it claims three digits or more.
            // The reference is itself rounded to a double.
            if (error < 1e-3 * expected.Magnitude)
            {
                (value - expected).Magnitude.ShouldBeLessThanOrEqualTo(
                    error + (Rounding.Epsilon * expected.Magnitude),
                    string.Join(", ", row)
                );
            }
        }

        accurate.ShouldBeGreaterThanOrEqualTo(share);
    }

    [Fact]
    public void DerivativesAndTheThreeParameterFormHaveRelativeAccuracy()
    {
        // The columns are α, β, γ, the order of the derivative, and the two parts of z and of the value.
        foreach (double[] row in Reference.Table("three-parameter.csv"))
        {
            Complex z = new(row[4], row[5]);
            Complex expected = new(row[6], row[7]);
            Complex value =
                row[3] > 0
                    ? MittagLeffler.Derivative(row[0], row[1], z, (int)row[3])
                    : MittagLeffler.ThreeParameter(row[0], row[1], row[2], z);
            (value - expected).Magnitude.ShouldBeLessThanOrEqualTo(
                Promised * expected.Magnitude,
                string.Join(", ", row)
            );
        }
    }

    [Theory]
    [InlineData(1, 1, 710, double.PositiveInfinity)]
    [InlineData(0.1, 1, 1e6, double.PositiveInfinity)]
    [InlineData(1, 1, -1e300, 0)]
    [InlineData(0.5, 0, 0, 0)]
    [InlineData(0.5, 1, double.NaN, double.NaN)]
    public void ValuesOutOfRangeAreSaidToBe(double alpha, double beta, double x, double expected) =>
        MittagLeffler.Evaluate(alpha, beta, x).ShouldBe(expected);

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(double.NaN, 1, 1)]
    [InlineData(1, double.PositiveInfinity, 1)]
    [InlineData(1, 1, double.NaN)]
    public void BadParametersAreRefused(double alpha, double beta, double gamma) =>
        Should.Throw<ArgumentOutOfRangeException>(() => MittagLeffler.ThreeParameter(alpha, beta, gamma, 1));

    /// <summary>Every derivative of exp is exp, though exp(−600)/100! underflows on the way.</summary>
    [Fact]
    public void AHighDerivativeSurvivesUnderflow() =>
        MittagLeffler.Derivative(1, 1, -600.0, 100).ShouldBeNear(Math.Exp(-600), Promised);

    /// <summary>With γ = −1 the function is 1 − z.</summary>
    [Fact]
    public void AnExactZeroIsZero() => MittagLeffler.ThreeParameter(1, 1, -1, 1.0).ShouldBe(0);

    [Fact]
    public void AWholeNegativeGammaGivesAPolynomial() =>
        MittagLeffler.ThreeParameter(1, 1, -2, 7).ShouldBeNear(1 - 14 + (49 / 2.0), 1e-14);

    /// <summary>The digits are mpmath's, for e·erfc(1), Γ(1/3) and e⁹⁰⁰·erfc(30).</summary>
    [Fact]
    public void TheRefereeGivesFiftyDigits()
    {
        DecimalText
            .Of(Enclosures.MittagLeffler<BigFloat>(0.5, 1, -1), 50)
            .ShouldBe("0.42758357615580700441075034449051518082015950316425");
        DecimalText
            .Of(Enclosures.Gamma(Interval<BigFloat>.Of(new(1, 3))), 50)
            .ShouldBe("2.6789385347077476336556929409746776441286893779573");
        DecimalText
            .Of(Enclosures.MittagLeffler<BigFloat>(0.5, 1, -30), 50)
            .ShouldBe("0.018795888861416751497125329049406209149988649550176");
    }
}
