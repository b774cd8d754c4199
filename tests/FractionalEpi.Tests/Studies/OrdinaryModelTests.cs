using System.Text.Json;
using static FractionalEpi.Tests.InlineStudy;

namespace FractionalEpi.Tests.Studies;

/// <summary>
/// Running totals, no births, unequal orders, growth and rates in time. The expected values are closed forms.
/// </summary>
public sealed class OrdinaryModelTests : IDisposable
{
    /// <summary>Relative: room for the rounding in an equilibrium and an eigenvalue.</summary>
    private const double R0Accuracy = 1e-12;

    /// <summary>Relative, and looser: the extremes of R0 over time have to be searched for.</summary>
    private const double ExtremeAccuracy = 1e-10;

    private const string Counted = """
        equations: {S: 1 - S - 4*S*I, I: 4*S*I - 2*I, C: 4*S*I, Days: C}
        order: 0.9
        infected: [I]
        initial: {S: 1, I: 1, C: 7, Days: 0}
        """;

    private const string NoBirths = """
        equations: {S: -b*S*I/N, I: b*S*I/N - 0.2*I, R: 0.2*I}
        order: 0.9
        infected: [I]
        parameters: {b: 0.1, size: 1000}
        let: {N: S + I + R}
        initial: {S: size - I, I: 1, R: 0}
        """;

    private const string Unequal = """
        equations: {S: R - b*S*I, I: b*S*I - 2*I, R: 2*I - R}
        order: {S: 0.7, I: a, R: 0.9}
        infected: [I]
        parameters: {b: 1, a: 0.8}
        initial: {S: 0.9, I: 0.1, R: 0}
        """;

    private const string Lockdown = """
        equations: {S: mu - b*S*I - mu*S, I: b*S*I - 0.25*I}
        order: 0.9
        infected: [I]
        parameters: {mu: 0.05, b: "if(t > 40, 0.2, 0.5)"}
        initial: {S: 0.99, I: 0.01}
        """;

    private readonly Workspace folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        Counted,
        "check: endemic_count() == 1 and endemic(I) == 1/4 and stable(endemic) and converges(endemic)",
        "holds",
        ""
    )]
    [InlineData(Counted, "check: converges(dfe)", "refuted", "endemic")]
    [InlineData(Counted, "check: endemic(C) > 0", "inconclusive", "running total C")]
    [InlineData(NoBirths, "check: converges(dfe)", "refuted", "Infection dies out")]
    [InlineData(NoBirths, "with: {size: 1e9} ; check: converges(dfe)", "refuted", "Infection dies out")]
    [InlineData(
        NoBirths,
        "with: {b: 0.6} ; check: converges(dfe) or stable(dfe) or endemic_count() > 0",
        "refuted",
        ""
    )]
    [InlineData(NoBirths, "with: {b: 0.6} ; check: converges(dfe)", "refuted", "Infection grows")]
    [InlineData(NoBirths, "with: {I: 0} ; check: converges(dfe)", "holds", "")]
    [InlineData(NoBirths, "check: stable(dfe)", "inconclusive", "nothing restores S and R")]
    [InlineData(Unequal, "check: r0() == 1/2 and stable(dfe)", "holds", "")]
    [InlineData(Unequal, "with: {b: 4} ; check: not stable(dfe) and endemic(S) == 1/2", "holds", "")]
    [InlineData(Unequal, "with: {a: 0.5} ; check: stable(dfe)", "inconclusive", "only the total of I")]
    [InlineData(Unequal, "check: converges(dfe)", "inconclusive", "only the total of S")]
    [InlineData(Lockdown, "check: r0() == 2 and at(0, r0()) == 2 and at(41, r0()) == 0.8", "holds", "")]
    [InlineData(Lockdown, "check: r0() < 1 and stable(dfe) and converges(dfe)", "holds", "")]
    [InlineData(Lockdown, "check: r0() < 1", "inconclusive", "at(81, r0())")]
    [InlineData(Lockdown, "check: r0() < 0.5", "refuted", "")]
    [InlineData(Lockdown, "vary: {t: [41, 99]} ; check: r0() == 0.8", "holds", "")]
    [InlineData(Lockdown, "horizon: 99 ; check: always(t <= 40 or r0() < 1) and not always(stable(dfe))", "holds", "")]
    [InlineData(Lockdown, "with: {b: 0.2 + 0.3*exp(-t/20)} ; check: converges(dfe) and at(0, r0()) > 1", "holds", "")]
    public void AClaimIsAnsweredOrItsObstacleNamed(string model, string claim, string verdict, string named) =>
        Run(claim, model).ShouldBe(verdict).Reason.ShouldContain(named);

    [Theory]
    [InlineData("r0() < 1", "keeps changing")]
    [InlineData("converges(dfe)", "is periodic")]
    public void APeriodicRateIsNamed(string check, string cause) =>
        Should
            .Throw<InputException>(() => Load($"with: {{b: 0.5*(1 + cos(t))}}\ncheck: {check}", Lockdown))
            .Message.ShouldContain($"b {cause}");

    [Theory]
    [InlineData("check: r0() == 0.5/0.21", "holds", "")]
    [InlineData("check: r0() == 0.5/0.22", "inconclusive", "in proportions")]
    [InlineData("check: r0() == 0.5/0.2", "refuted", "")]
    [InlineData("check: stable(dfe)", "inconclusive", "grows at the rate 0.01")]
    public void AGrowingPopulationHasTwoThresholds(string claim, string verdict, string named) =>
        Run(claim, File.ReadAllText(ModelFile("growing"))).ShouldBe(verdict).Reason.ShouldContain(named);

    [Fact]
    public void APointWhereTheIncidenceIsUndefinedIsNoEquilibrium() =>
        Run(
                "vary: {b: [0.13, 1]} ; check: endemic_count() == 1 and stable(endemic)",
                """
                equations: {S: 10 - b*S*I/N - 0.01*S, I: b*S*I/N - 0.12*I, N: 10 - 0.01*N - 0.01*I}
                order: 0.9
                infected: [I]
                parameters: {b: 0.4}
                initial: {S: 999, I: 1, N: 1000}
                """
            )
            .ShouldBe("holds")
            .UndecidedCount.ShouldBe(0);

    [Fact]
    public void NothingConvergesToAnEquilibriumThatIsNotThere() =>
        Run("with: {beta: 0.3} ; check: converges(endemic)", Sir).ShouldBe("refuted");

    [Fact]
    public void AStateThatGrowsWithoutBoundIsNamed() =>
        Run("check: r0() > 1", "equations: {S: 1 - S*I, I: S*I - I}\ninfected: [I]")
            .ShouldBe("inconclusive")
            .Reason.ShouldContain("S grows without bound");

    [Theory]
    [InlineData("dead-end", 3, "A: listed as infected")]
    [InlineData("total-as-state", 0.5 / 0.12, "N is conserved")]
    [InlineData("growing", 0.5 / 0.21, "grows at the rate 0.01")]
    [InlineData("lockdown", 2, "frozen at t = 0")]
    public void AnalyzeGivesR0AndSaysWhatItDid(string model, double r0, string note)
    {
        JsonElement analysis = Analyze(model);
        analysis.Get<double>("r0").ShouldBeNear(r0, R0Accuracy);
        analysis.Get<string[]>("notes").ShouldContain(text => text.Contains(note, StringComparison.Ordinal));
    }

    [Fact]
    public void AnalyzeGivesR0InProportions() =>
        Analyze("growing").Get<double>("r0_proportions").ShouldBeNear(0.5 / 0.22, R0Accuracy);

    [Theory]
    [InlineData("", 0.8, 0.8)]
    [InlineData("b=0.5*(1+0.3*sin(t/7+1))", 1.4, 2.6)]
    public void AnalyzeGivesR0WithTheRatesFrozen(string setting, double least, double greatest)
    {
        string[] options = setting.Length > 0 ? ["--set", setting] : [];
        JsonElement later = Analyze("lockdown", options).GetProperty("r0_frozen")[1];
        later.Get<double>("least").ShouldBeNear(least, ExtremeAccuracy);
        later.Get<double>("greatest").ShouldBeNear(greatest, ExtremeAccuracy);
    }

    [Fact]
    public void TheDiseaseFreeStateIsFoundFromAStartThatLeadsThroughNegativeValues() =>
        Run("check: dfe(Sh) == 0.56", File.ReadAllText(ModelFile("two-hosts"))).ShouldBe("holds");

    // Ĝ is the force of infection times N − S, where N is the disease-free S.
    [Theory]
    [InlineData("super-spreaders", "S + E + I + P + A + H + R + F is conserved")]
    [InlineData("total-as-state", "N = S + I + R")]
    public void TheChecklistKeepsTheDiseaseFreeStateOfAClosedPopulation(string model, string said)
    {
        JsonElement analysis = Analyze(model);
        JsonElement stability = analysis.GetProperty("global_stability");
        stability.GetProperty("checklist")[1].Get<string>("verdict").ShouldBe("holds");
        string[] remarks = [.. analysis.Get<string[]>("notes"), stability.Get<string>("region")];
        string.Join(' ', remarks).ShouldContain(said);
    }

    private static string ModelFile(string name) =>
        Path.Join(Reference.Root, "tests/FractionalEpi.Tests/Data/Models", $"{name}.yaml");

    private JsonElement Analyze(string model, params string[] options) =>
        JsonSerializer.Deserialize<JsonElement>(
            folder.Run(["analyze", ModelFile(model), "--json", "--out", "@out", .. options]).ShouldExit(0).Output
        );
}
