using System.Numerics;
using FractionalEpi.Matrices;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Numerics;

/// <summary>A value far below 1 has the same relative accuracy as any other, down to 1e-300.</summary>
public class TinyValueTests
{
    /// <summary>The relative accuracy that the scalar function promises.</summary>
    private const double Promised = 1e-13;

    /// <summary>E^γ_{1,γ}(x) = eˣ/Γ(γ), and Γ(2.5) = ¾√π.</summary>
    [Theory]
    [InlineData(-100)]
    [InlineData(-500)]
    [InlineData(-690)]
    [InlineData(-1e6)]
    [InlineData(-1e300)]
    public void AnExponentiallySmallValueIsNotTakenForZero(double x) =>
        MittagLeffler.ThreeParameter(1, 2.5, 2.5, x).ShouldBeNear(Math.Exp(x) / (0.75 * Math.Sqrt(Math.PI)), Promised);

    /// <summary>E^−1_{1,2}(x) = 1 − x/2, and E^2.5_{1,1.5}(x) = eˣ(1 + x/1.5)/Γ(1.5).</summary>
    [Fact]
    public void AnExactZeroIsStillZero()
    {
        MittagLeffler.ThreeParameter(1, 2, -1, 2.0).ShouldBe(0);
        MittagLeffler.ThreeParameter(1, 1.5, 2.5, -1.5).ShouldBe(0);
    }

    /// <summary>With 1/Γ(β) = 0 the series starts at γx/Γ(α + β), and at α = ½ that Γ is a multiple of √π.</summary>
    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-17)]
    [InlineData(2.2854600524804756)]
    public void ABetaAtAPoleOfGammaStaysOnIt(double gamma)
    {
        const double X = 1e-100;
        MittagLeffler.ThreeParameter(0.5, -1, gamma, X).ShouldBeNear(gamma * X / (-2 * Math.Sqrt(Math.PI)), Promised);
        MittagLeffler.ThreeParameter(0.9, -60, gamma, 0.0).ShouldBe(0);
    }

    /// <summary>E_{½,−60}(x) = x/Γ(−59.5) + O(x³); Γ(−59.5) is from mpmath.</summary>
    [Theory]
    [InlineData(1e-70)]
    [InlineData(-1e-90)]
    [InlineData(1e-125)]
    public void AnOverflowInsideTheIntegralDoesNotGiveZero(double x) =>
        MittagLeffler.Evaluate(0.5, -60, x).ShouldBeNear(x / 2.930592394538611e-81, Promised);

    /// <summary>A very negative β gives the integrand a second hump. Both values are the series in mpmath.</summary>
    [Fact]
    public void AContourDoesNotEndWhereItsIntegrandIsTiny()
    {
        MittagLeffler
            .ThreeParameter(0.5, -120, -5.314241544124529, 6.905814433832486)
            .ShouldBeNear(8.2861130914524144e209, Promised);
        Matrix<double> matrix = Matrix<double>.Build.DenseOfRowArrays([5, 0.5], [0.5, 5]);
        MatrixMittagLeffler
            .Evaluate(0.5, -120, matrix)[0, 0]
            .ShouldBeNear(7.9993029433875743e197, MatrixMittagLeffler.NormAccuracy);
    }

    [Fact]
    public void TinyValuesAgreeWithMpmath()
    {
        // The columns are α, β, γ, the order of the derivative, and the two parts of z and of the value.
        foreach (double[] row in Reference.Table("tiny-values.csv"))
        {
            Complex z = new(row[4], row[5]);
            Complex expected = new(row[6], row[7]);
            Complex actual =
                row[3] > 0
                    ? MittagLeffler.Derivative(row[0], row[1], z, (int)row[3])
                    : MittagLeffler.ThreeParameter(row[0], row[1], row[2], z);
            double allowed = Promised * Math.Max(expected.Magnitude, 1e-300);
            ((actual - expected).Magnitude <= allowed).ShouldBeTrue($"{actual} in {string.Join(',', row)}");
        }
    }
}
