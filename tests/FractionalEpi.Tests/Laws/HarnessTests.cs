using FractionalEpi.Properties;
using FsCheck.Fluent;

namespace FractionalEpi.Tests;

/// <summary>The harness is itself on trial here: it must catch every fault, and raise no false alarm.</summary>
public class HarnessTests
{
    public static TheoryData<string> Faults => [.. FaultyImplementations.All.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void AnOrdinaryLawRefutesTheFault(string fault)
    {
        (string law, Implementation faulty) = FaultyImplementations.All[fault];
        Run(law, faulty).ShouldBe("refuted");
    }

    [Fact]
    public void TheSchemeThatCarriesTheFaultsPassesWithoutThem() => Laws.Check(FaultyImplementations.SoundPece, cases: 3).ShouldAllBe(law => law.Passed);

    [Fact]
    public void AWrongSignFromTheImplementationDoesNotRefuteTheLemma()
    {
        ClaimResult result = Run("lemma-2", Implementation.Library with { MittagLeffler = (a, b, z) => SpecialFunctions.MittagLeffler.Evaluate(a, b, z) - 1e-17 }).ShouldBe("inconclusive");
        result.Reason.ShouldContain("a fault in the implementation");
    }

    [Fact]
    public void AnImplementationThatThrowsDoesNotPass() =>
        Laws.Check(Implementation.Library with { Stability = (_, _) => throw new InvalidOperationException("broken") }).ShouldHaveSingleItem().Reason.ShouldContain("broken");

    [Theory]
    [InlineData(1, "holds")]
    [InlineData(12, "inconclusive")]
    public void UndecidedCasesAreWeighedAgainstAllThatAGeneratorDraws(int undecided, string verdict)
    {
        // As with random models, nearly every case has a rate of 0. The first has not, and is undecided.
        int seen = 0;
        var law = new Law("share", "", "")
        {
            Over = [new("rate", 0, 1) { Generator = _ => Gen.Constant(0.0) }],
            Cases = 40,
            Check = _ => ++seen <= undecided ? Evidence.Undecided("the solver stopped early") : Evidence.Exactly(true),
        };
        RunSettings settings = new() { WithFigures = false, Known = new Dictionary<string, Verification.Case> { ["test/share"] = Verification.Case.Empty.Add("rate", 0.5) } };
        ClaimSearch.Run(law.For("test", Implementation.Library), settings).ShouldBe(verdict);
    }

    [Fact]
    public void NothingReplacedIsAMistake() => Should.Throw<ArgumentException>(() => Laws.Check(Implementation.Library));

    [Fact]
    public void RandomModelsCoverTheStatedSizes()
    {
        Claim law = Catalogue.Laws(Implementation.Library).SelectMany(suite => suite.Claims).Single(claim => claim.Info.Id.EndsWith("steered-r0", StringComparison.Ordinal));
        law.Space.Stream(1).Take(2000).Select(sample => new RandomModel(sample).States.Length).Distinct().ShouldBe(Enumerable.Range(2, 11), ignoreOrder: true);
    }

    private static ClaimResult Run(string law, Implementation implementation) =>
        ClaimSearch.Run(Catalogue.Laws(implementation).SelectMany(suite => suite.Claims).Single(claim => claim.Info.Id.EndsWith($"/{law}", StringComparison.Ordinal)), new() { WithFigures = false });
}
