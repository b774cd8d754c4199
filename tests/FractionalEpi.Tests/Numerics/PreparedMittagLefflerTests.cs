using FractionalEpi.SpecialFunctions;

namespace FractionalEpi.Tests.Numerics;

public class PreparedMittagLefflerTests
{
    [Fact]
    public void ItMatchesTheRealRowsOfTheReferenceTable()
    {
        double[][] rows =
        [
            .. Reference.Table("mittag-leffler.csv").Where(row => row[3] == 0).Where((_, k) => k % 2 == 0),
        ];
        rows.Length.ShouldBeGreaterThan(100);
        foreach (double[] row in rows)
        {
            // The table's arguments are decimals, whose rounding the condition number amplifies.
            new PreparedMittagLeffler(row[0], row[1])
                .Evaluate(row[2])
                .ShouldBeNear(row[4], MittagLeffler.RelativeAccuracy * Math.Max(1, row[6]), string.Join(", ", row));
        }
    }

    [Theory]
    [InlineData(0.3, 1)]
    [InlineData(0.9, 0.9)]
    [InlineData(0.999999, 1)]
    [InlineData(0.6, -1.2)]
    [InlineData(1.7, 1)]
    public void ItAgreesWithTheFunctionBetweenItsNodes(double alpha, double beta)
    {
        var random = new Random(1);

        // One argument in four lies in [0, 4), and the rest are spread over the decades from −1e-4 to −1e6.
        double Argument(int k) => k % 4 == 0 ? 4 * random.NextDouble() : -Math.Pow(10, (10 * random.NextDouble()) - 4);
        double[] arguments = [0, .. Enumerable.Range(0, 2000).Select(Argument)];
        double[] values = [.. arguments];
        new PreparedMittagLeffler(alpha, beta).Evaluate(values, values);
        foreach ((double x, double value) in arguments.Zip(values))
        {
            value.ShouldBeNear(MittagLeffler.Evaluate(alpha, beta, x), MittagLeffler.RelativeAccuracy, $"x = {x}");
        }
    }

    [Fact]
    public void ItKeepsItsRelativeAccuracyAtZerosAndExtremes()
    {
        new PreparedMittagLeffler(2, 1).Evaluate(-2.25).ShouldBeNear(Math.Cos(1.5), MittagLeffler.RelativeAccuracy);
        var exp = new PreparedMittagLeffler(1, 1);
        Array.ForEach([-600, -33, -1e-300, 5, 700], x =>
            exp.Evaluate(x).ShouldBeNear(Math.Exp(x), MittagLeffler.RelativeAccuracy)
        );
        exp.Evaluate(double.NaN).ShouldBe(double.NaN);
        new PreparedMittagLeffler(0.5, 1)
            .Evaluate(-1e100)
            .ShouldBeNear(1e-100 / Math.Sqrt(Math.PI), MittagLeffler.RelativeAccuracy);
        Should.Throw<ArgumentException>(() => exp.Evaluate([1, 2], new double[1]));
    }

    [Fact]
    public void EveryOctaveOfEitherSignHasItsOwnPieces()
    {
        var prepared = new PreparedMittagLeffler(0.75, 1);
        IEnumerable<double> sizes = Enumerable.Range(-40, 140).Select(k => Math.ScaleB(1, k));
        IEnumerable<double> arguments = sizes.SelectMany(size => size < 8 ? [size, -size] : new[] { -size });
        foreach (double x in arguments)
        {
            prepared
                .Evaluate(x)
                .ShouldBeNear(MittagLeffler.Evaluate(0.75, 1, x), MittagLeffler.RelativeAccuracy, $"x = {x}");
        }
    }

    [Fact]
    public void ASecondPassAllocatesNothing()
    {
        var prepared = new PreparedMittagLeffler(0.8, 1);
        double[] arguments = [.. Enumerable.Range(0, 500).Select(k => -0.1 * k)];
        double[] values = new double[500];
        prepared.Evaluate(arguments, values);
        long before = GC.GetAllocatedBytesForCurrentThread();
        prepared.Evaluate(arguments, values);
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBe(0);
    }
}
