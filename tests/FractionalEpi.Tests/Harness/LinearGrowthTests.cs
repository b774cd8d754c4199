using FractionalEpi.Properties.Stability;
using FractionalEpi.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Harness;

public class LinearGrowthTests
{
    /// <summary>
    /// The eigenvalues are scale·(1 ± i), so the critical order is ½, where solutions circle for ever.
    /// </summary>
    [Theory]
    [InlineData(1, 0.48, LocalStability.Stable)]
    [InlineData(1, 0.52, LocalStability.Unstable)]
    [InlineData(1e-9, 0.3, LocalStability.Stable)]
    [InlineData(1e9, 0.97, LocalStability.Unstable)]
    [InlineData(1, 0.5, LocalStability.Undecided)]
    public void SolutionsGrowAboveTheCriticalOrder(double scale, double alpha, LocalStability expected) =>
        LinearGrowth.Of(Matrix<double>.Build.DenseOfRowArrays([1, -1], [1, 1]) * scale, alpha).ShouldBe(expected);

    [Fact]
    public void NaNIsNotGrowth() =>
        LinearGrowth.Of(Matrix<double>.Build.Dense(2, 2, double.NaN), 0.5).ShouldBe(LocalStability.Undecided);
}
