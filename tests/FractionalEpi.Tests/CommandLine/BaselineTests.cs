using System.Text.Json;
using FractionalEpi.Verification.Gate;

namespace FractionalEpi.Tests.CommandLine;

public sealed class BaselineTests : IDisposable
{
    private const string Gate = "verify @a.yaml --out @out --baseline @base.json";
    private const string Recorded =
        """{"format": 1, "claims": [{"id": "a/needle", "verdict": "refuted", "witness": {"x": 0.73519, "gone": 1}}]}""";

    private readonly Workspace folder = new Workspace().With("base.json", Recorded);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AWitnessOutlivesAChangeOfTheVariedNames()
    {
        folder.With("a.yaml", Needle("x: [0, 1], k: [0, 9]")).Run("verify @a.yaml --out @out").ShouldExit(0);
        folder.Run(Gate).ShouldExit(1).Output.ShouldContain("x = 0.73519, k = 2");
        folder.Json("out/report.json").GetProperty("claims")[0].Get<string>("command").ShouldContain("--baseline");
    }

    [Fact]
    public void AWitnessOutsideTheRangesIsSaidNotToBeTried() =>
        folder.With("a.yaml", Needle("x: [0, 0.5]")).Run(Gate).ShouldExit(0).Output.ShouldContain("was not tried");

    [Fact]
    public void AMendedClaimKeepsItsWitness()
    {
        folder.With("a.yaml", Needle("x: [0, 1]", bound: 3)).Run($"{Gate} --update-baseline").ShouldExit(0);
        folder
            .With("a.yaml", Needle("x: [0, 1]"))
            .Run(Gate)
            .ShouldExit(1)
            .Output.ShouldContain("was holds, and is now refuted");
    }

    [Fact]
    public void ARunThatFailsIsNotRecorded()
    {
        folder
            .With("a.yaml", Needle("x: [0, 1]", bound: 0))
            .Run($"{Gate} --update-baseline")
            .ShouldExit(1)
            .Errors.ShouldContain("not updated");
        folder.Read("base.json").ShouldBe(Recorded);
    }

    [Fact]
    public void TheReportCannotOverwriteItsOwnBaseline()
    {
        folder
            .With("a.yaml", Needle("x: [0, 1]"))
            .With("out/report.json", Recorded)
            .Run("verify @a.yaml --out @out --baseline @out/../out/report.json")
            .ShouldExit(2);
        folder.Read("out/report.json").ShouldBe(Recorded);
    }

    [Fact]
    public void APartialReportIsNoBaseline() =>
        folder
            .With("a.yaml", Needle("x: [0, 1]"))
            .With("base.json", """{"format": 1, "partial": true, "claims": []}""")
            .Run(Gate)
            .ShouldExit(2)
            .Errors.ShouldContain("interrupted");

    [Fact]
    public void AnUpdateFollowsALink()
    {
        File.CreateSymbolicLink(folder["link.json"], "base.json");
        folder
            .With("a.yaml", Needle("x: [0, 0.5]"))
            .Run("verify @a.yaml --out @out --baseline @link.json --update-baseline")
            .ShouldExit(0);
        new FileInfo(folder["link.json"]).LinkTarget.ShouldBe("base.json");
        StoredReport.Read(folder["base.json"]).Claims.ShouldHaveSingleItem().Verdict.ShouldBe(Verdict.Holds);
    }

    [Theory]
    [InlineData("--baseline")]
    [InlineData("--out")]
    public void AnEmptyPathIsRefused(string option) =>
        folder
            .With("a.yaml", Needle("x: [0, 1]"))
            .Run(["verify", "@a.yaml", option, ""])
            .ShouldExit(2)
            .Errors.ShouldContain($"{option} is empty");

    [Theory]
    [InlineData("laws/convergence/euler-smooth", "order at α = 0.6, from 512 to 1024 steps", "order", 1.03, 0)]
    [InlineData("laws/convergence/euler-smooth", "order at α = 0.6, from 512 to 1024 steps", "order", 1.2, 1)]
    [InlineData(
        "laws/adaptive/linear-tolerance",
        "worst relative error for D^0.7 y = −y at tolerance 1e-8",
        "error",
        1e-9,
        0
    )]
    [InlineData(
        "laws/adaptive/linear-tolerance",
        "worst relative error for D^0.7 y = −y at tolerance 1e-8",
        "error",
        1e-16,
        1
    )]
    public void AMeasurementMayDegradeOnlyByItsAllowance(string id, string name, string kind, double value, int code)
    {
        var measurement = new
        {
            name,
            kind,
            value,
        };
        var claim = new
        {
            id,
            verdict = "holds",
            measurements = new[] { measurement },
        };
        string baseline = JsonSerializer.Serialize(new { format = 1, claims = new[] { claim } });
        folder
            .With("base.json", baseline)
            .Run($"verify --only {id} --cases 1 --out @out --baseline @base.json")
            .ShouldExit(code);
    }

    /// <summary>A claim that fails at one point, which no search finds. Gamma keeps the prover out.</summary>
    private static string Needle(string ranges, double bound = 1.5) =>
        $"parameters: {{k: 2}}\nclaims: [{{id: needle, cases: 50, vary: {{{ranges}}}, "
        + $"check: Gamma(1 + exp(-1e18*(x - 0.73519)^2)*k) < {bound}}}]";
}
