using FractionalEpi.Properties;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Library;

[Properties(Arbitrary = [typeof(Arbitraries)], Replay = "1,3")]
public class ArbitraryTests
{
    [Property]
    public void OrdersAndTheirShrinksAreOrders(FractionalOrder order) =>
        Arbitraries.Orders.Shrinker(order).Append(order).ShouldAllBe(each => each.Value > 0 && each.Value <= 1);

    [Property]
    public void MetzlerMatricesAndTheirShrinksHaveNoNegativeCoupling(MetzlerMatrix matrix) =>
        Arbitraries.MetzlerMatrices.Shrinker(matrix).Append(matrix).ShouldAllBe(each => IsMetzler(each.Value));

    /// <summary>A Z-matrix is a nonsingular M-matrix exactly when its leading minors are positive.</summary>
    [Property]
    public void MMatricesHavePositiveLeadingMinors(MMatrix matrix)
    {
        IsMetzler(-matrix.Value).ShouldBeTrue();
        for (int size = 1; size <= matrix.Value.RowCount; size++)
        {
            matrix.Value.SubMatrix(0, size, 0, size).Determinant().ShouldBePositive();
        }
    }

    [Property(MaxTest = 30)]
    public void AModelHasItsTargetR0AlsoAsAFile(GeneratedModel model)
    {
        const double HalfUnitInFourthDigit = 5.01e-4;
        double r0 = model.Value.NextGeneration().R0;
        (r0 / model.TargetR0).ShouldBe(1, HalfUnitInFourthDigit);
        Study.Parse(model.ToString()).Model.NextGeneration().R0.ShouldBe(r0);
    }

    [Fact]
    public void AMatrixShrinksToTheSmallestThatStillFails()
    {
        MMatrix smallest = Shrunk(Arbitraries.MMatrices, matrix => matrix.Value.RowCount >= 2);
        smallest.ToString().ShouldBe("A = [[1, 0], [0, 1]]");
    }

    [Fact]
    public void AModelShrinksToTwoStates() =>
        Shrunk(Arbitraries.Models, model => model.TargetR0 > 1).Value.States.ShouldBe(["S1", "I11"]);

    private static bool IsMetzler(Matrix<double> matrix) =>
        matrix.EnumerateIndexed().All(entry => entry.Item1 == entry.Item2 || entry.Item3 >= 0);

    private static T Shrunk<T>(Arbitrary<T> arbitrary, Func<T, bool> fails)
        where T : class
    {
        T value = arbitrary.Generator.Sample(50, new Rnd(1), 100).First(fails);
        while (arbitrary.Shrinker(value).FirstOrDefault(fails) is { } simpler)
        {
            value = simpler;
        }

        return value;
    }
}
