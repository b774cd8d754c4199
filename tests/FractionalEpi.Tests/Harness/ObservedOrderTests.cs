using FractionalEpi.Properties.Solvers;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Tests.Harness;

/// <summary>Errors with a known expansion in h, held to the order 2.</summary>
public class ObservedOrderTests
{
    /// <summary>The two terms cancel at some number of steps, wherever that is among the grids.</summary>
    [Fact]
    public void AFirstOrderTermIsNotHiddenByACancellation()
    {
        for (double steps = 20; steps < 20_000; steps *= 1.07)
        {
            Observe(h => (100 * h * h) - (100 * h / steps)).IsMet.ShouldBeFalse($"{steps}");
        }
    }

    [Theory]
    [InlineData(3, 1e5)]
    [InlineData(4, 1e9)]
    [InlineData(8, 1e12)]
    public void NorByALargeErrorOnCoarseGrids(double power, double size) =>
        Observe(h => h + (size * Math.Pow(h, power))).Truth.ShouldBe(Truth.False);

    [Theory]
    [InlineData(2.05)]
    [InlineData(2.3)]
    [InlineData(3)]
    public void ACancellationDoesNotTellAgainstASoundMethod(double next)
    {
        for (double steps = 20; steps < 20_000; steps *= 1.07)
        {
            Observe(h => 100 * h * h * (1 - Math.Pow(h * steps, next - 2))).IsMet.ShouldBeTrue($"{steps}");
        }
    }

    [Fact]
    public void AMethodThatIsBetterThanItDeclaresPasses() =>
        Observe(h => (1e4 * Math.Pow(h, 6)) + 1e-15).IsMet.ShouldBeTrue();

    [Fact]
    public void RoundingAloneDecidesNothing() => Observe(_ => 1e-15).Reason.ShouldBe(ObservedOrder.OnlyRounding);

    private static Evidence Observe(Func<double, double> error) =>
        ObservedOrder.AtLeast(2, steps => Math.Abs(error(1.0 / steps)));
}
