using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FractionalEpi.Cli.Commands;
using FractionalEpi.Verification.Gate;

namespace FractionalEpi.Tests.CommandLine;

public sealed partial class VerifyTests : IDisposable
{
    private const string Study = """
        parameters: {limit: 2}
        claims:
          - {id: true-one, vary: {x: [0, 1]}, check: x < limit}
          - {id: false-one, vary: {x: [0, 9]}, given: {big: x > 1}, check: x < limit, expect: refuted}
        """;

    private readonly Workspace folder = new Workspace().With("a.yaml", Study);

    public static TheoryData<string> Templates => [.. NewCommand.Templates];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheReportsKeepTheirContract()
    {
        folder.Run("verify @a.yaml --out @out --seed 7 --cases 50").ShouldExit(0);
        JsonElement report = folder.Json("out/report.json");
        JsonElement refuted = report.GetProperty("claims")[1];
        (
            report.Get<int>("format"),
            report.Get<int>("seed"),
            report.GetProperty("claims")[0].Get<int>("cases")
        ).ShouldBe((1, 7, 50));
        (
            refuted.Get<string>("id"),
            refuted.Get<string>("verdict"),
            refuted.Get<string>("expect"),
            refuted.GetProperty("witness").Get<double>("x")
        ).ShouldBe(("a/false-one", "refuted", "refuted", 5));
        XElement junit = XDocument.Parse(folder.Read("out/junit.xml")).Root!;
        ((int)junit.Attribute("tests")!, (int)junit.Attribute("failures")!).ShouldBe((2, 0));
        folder.Read("out/index.html").ShouldContain("Certified counterexample");
    }

    [Fact]
    public void ASurpriseExitsOneAndComesFirst()
    {
        folder
            .With("a.yaml", Study.Replace("limit: 2", "limit: 0.5", StringComparison.Ordinal))
            .Run("verify @a.yaml --out @out")
            .ShouldExit(1)
            .Output.ShouldContain("UNEXPECTED");
        folder
            .Read("out/index.html")
            .IndexOf("Not as expected", StringComparison.Ordinal)
            .ShouldBeInRange(1, folder.Read("out/index.html").IndexOf("<article", StringComparison.Ordinal));
        XDocument.Parse(folder.Read("out/junit.xml")).Descendants("failure").Count().ShouldBe(1);
        folder.Read("out/summary.md").ShouldContain("| a/true-one | holds | refuted |");
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("frobnicate", "--help")]
    [InlineData("verify @missing.yaml", "no such file")]
    [InlineData("verify @a.yaml --bogus", "--bogus")]
    [InlineData("verify @a.yaml --only true-on", "Did you mean 'true-one'?")]
    [InlineData("verify @a.yaml --drop bigg", "Did you mean 'big'?")]
    [InlineData("verify @a.yaml --cases 0", "--cases")]
    [InlineData("verify @a.yaml --seed -1", "--seed")]
    [InlineData("verify @a.yaml --out @a.yaml/x", "cannot be written")]
    [InlineData("verify @a.yaml --baseline @a.yaml", "not valid JSON")]
    [InlineData("verify @a.yaml --update-baseline", "--baseline")]
    [InlineData("solve @a.yaml --to 1", "no 'equations'")]
    [InlineData("solve almeida-2021/seir", "--to")]
    [InlineData("solve almeida-2021/seir --to 1 --method pece", "--step")]
    [InlineData("solve almeida-2021/seir --to 1 --step 0.1", "own steps")]
    [InlineData("solve almeida-2021/seir --to 1e9 --method pece --step 1e-3", "limit")]
    [InlineData("solve almeida-2021/seir --to 1 --tol 1e-20", "--tol")]
    [InlineData("solve almeida-2021/seir --to 1 --set bta=1", "Did you mean 'beta'?")]
    [InlineData("solve almeida-2021/seir --to 1 --set alpha=2", "(0, 1]")]
    [InlineData("ml --alpha 0 1", "positive")]
    [InlineData("ml --alpha 0,5 1", "point")]
    [InlineData("ml --alpha 1", "arguments")]
    [InlineData("explore @a.yaml --only *", "one claim")]
    [InlineData("explore @a.yaml --only true-one --map y", "It varies x")]
    [InlineData("new @a.yaml", "exists already")]
    [InlineData("new @b.yaml --from seirr", "Did you mean 'seir'?")]
    public void BadUsageExitsTwoWithTheCause(string line, string cause) =>
        folder.Run(line).ShouldExit(2).Errors.ShouldContain(cause);

    [Fact]
    public void AClaimGivesTheSameResultAloneAndAmongOthers()
    {
        folder.Run("verify @a.yaml --out @all --seed 3");
        folder.Run("verify @a.yaml --out @one --seed 3 --only false-*");
        JsonElement[] pair =
        [
            folder.Json("all/report.json").GetProperty("claims")[1],
            folder.Json("one/report.json").GetProperty("claims")[0],
        ];
        pair.Select(claim => $"{claim.GetProperty("worst")} {claim.GetProperty("cases")} {claim.GetProperty("aimed")}")
            .Distinct()
            .Count()
            .ShouldBe(1);
    }

    [Fact]
    public void FilesOfOneNameInAFolderGetDistinctIds()
    {
        folder
            .With("in/x/s.yaml", Study)
            .With("in/y/s.yml", Study)
            .Run("verify @in --out @out --seed random")
            .ShouldExit(0)
            .Errors.ShouldContain("Seed ");
        folder
            .Json("out/report.json")
            .GetProperty("claims")
            .EnumerateArray()
            .Select(claim => claim.Get<string>("id"))
            .ShouldBe(["x/s/true-one", "x/s/false-one", "y/s/true-one", "y/s/false-one"]);
    }

    [Fact]
    public void UsersTextStaysTextAndEveryPrintedCommandWorks()
    {
        const string Hostile = "</title><script>alert(1)</script>]]>|[x](y) \\e[31m";
        folder.With(
            "it's.yaml",
            $"title: \"{Hostile}\"\nclaims:\n"
                + $"  - {{id: \"../../<b> 'x'\", says: \"{Hostile}\", "
                + $"vary: {{x: [0, 9]}}, given: {{\"<i>\": x > 1}}, check: x < 2}}"
        );
        folder.Run("verify @it's.yaml --out @out").ShouldExit(1).Output.ShouldNotContain("\e");
        folder.Read("out/index.html").ShouldNotContain("<script>alert");
        folder.Read("out/index.html").ShouldNotContain("<b> ");
        folder.Read("out/summary.md").ShouldNotContain("<b>");
        XDocument
            .Parse(folder.Read("out/junit.xml"))
            .Descendants("testcase")
            .Single()
            .Attribute("name")!
            .Value.ShouldBe("it's/../../<b> 'x'");

        JsonElement claim = folder.Json("out/report.json").GetProperty("claims")[0];

        // Undoes the shell's quoting. An escaped quote is hidden as NUL while the other quotes are dropped.
        static IEnumerable<string> Words(string command) =>
            ShellWord()
                .Matches(command)
                .Skip(1)
                .Select(word =>
                    word.Value.Replace("'\\''", "\0", StringComparison.Ordinal)
                        .Replace("'", "", StringComparison.Ordinal)
                        .Replace('\0', '\'')
                );
        folder.Run(Words(claim.Get<string>("command"))).ShouldExit(1).Output.ShouldContain("x = 5");
        File.Delete(folder["it's.yaml"]);
        string replay = folder.Run(Words(claim.Get<string>("replay"))).ShouldExit(0).Output;
        replay.ShouldContain("Hypothesis <i>: x > 1");
        replay.ShouldContain("In high precision, by exact rational arithmetic: false");
    }

    [Fact]
    public void TheBaselineCatchesWhatExpectDoesNot()
    {
        const string Gate = "verify @a.yaml --out @out --baseline @base.json";
        folder.Run($"{Gate} --update-baseline").ShouldExit(0);
        folder.Run(Gate).ShouldExit(0);
        folder.Run($"{Gate} --only true-one").ShouldExit(0);

        folder
            .With("a.yaml", Study.Replace("x < limit}", "x < limit/4, expect: refuted}", StringComparison.Ordinal))
            .Run(Gate)
            .ShouldExit(1)
            .Output.ShouldContain("was proved, and is now refuted");
        folder.Read("out/index.html").ShouldContain("Regression:");
        folder
            .With("a.yaml", Study.Replace("true-one", "renamed", StringComparison.Ordinal))
            .Run(Gate)
            .ShouldExit(1)
            .Output.ShouldContain("a/true-one was proved, and has disappeared");
        folder.Read("out/junit.xml").ShouldContain("disappeared");

        folder.Run($"{Gate} --only renamed --update-baseline").ShouldExit(0);
        StoredReport
            .Read(folder["base.json"])
            .Claims.Select(claim => claim.Id)
            .ShouldBe(["a/false-one", "a/renamed", "a/true-one"]);
    }

    [Fact]
    public void AnInterruptedRunLeavesAPartialReportAndTheOldBaseline()
    {
        using var stopped = new Workspace { Cancellation = new(canceled: true) };
        stopped
            .With("a.yaml", Study)
            .With("base.json", """{"format": 1, "claims": []}""")
            .Run("verify @a.yaml --out @out --baseline @base.json --update-baseline")
            .ShouldExit(130);
        stopped.Json("out/report.json").Get<bool>("partial").ShouldBeTrue();
        stopped.Read("out/index.html").ShouldContain("Partial report");
        stopped.Read("base.json").ShouldBe("""{"format": 1, "claims": []}""");
    }

    [Fact]
    public void AFailedWriteLeavesTheOldReport()
    {
        folder
            .With("out/index.html", "old")
            .With("out/junit.xml/blocker", "")
            .Run("verify @a.yaml --out @out")
            .ShouldExit(2);
        folder.Read("out/index.html").ShouldBe("old");
        Directory.GetFiles(folder["out"]).Length.ShouldBe(1);
    }

    [Theory]
    [MemberData(nameof(Templates))]
    public void EveryTemplateVerifiesAsItIs(string template)
    {
        folder.Run($"new @t.yaml --from {template}").ShouldExit(0);
        folder.Run("verify @t.yaml --out @out --cases 20").ShouldExit(0);
        folder.Run("analyze @t.yaml --out @out").ShouldExit(0);
    }

    [Fact]
    public void AModelWitnessRunsByItself()
    {
        folder.Run("verify --only subcritical-extinction --out @out").ShouldExit(0);
        folder
            .Json("out/report.json")
            .GetProperty("claims")[0]
            .GetProperty("witness")
            .Get<double>("r0")
            .ShouldBeLessThan(1);
        folder
            .Run("verify @out/witness.laws.models.subcritical-extinction.yaml --out @again")
            .ShouldExit(0)
            .Output.ShouldContain("refuted");
        folder.Run("replay @out/report.json subcritical-extinction").ShouldExit(0);

        // In its report a folder run passes it over; copied among the studies, it is one of them.
        folder.Run("verify @ --out @again").ShouldExit(0).Output.ShouldNotContain("subcritical");
        folder
            .With("witness.laws.kept.yaml", folder.Read("out/witness.laws.models.subcritical-extinction.yaml"))
            .Run("verify @ --out @again")
            .ShouldExit(0)
            .Output.ShouldContain("subcritical");
    }

    [Fact]
    public void EveryCommandHasAnExampleAndTheListHasEverything()
    {
        foreach (string command in "verify solve analyze explore replay compare ml new list".Split(' '))
        {
            folder.Run($"{command} --help").ShouldExit(0).Output.ShouldContain($"Example: fracepi {command}");
        }

        folder
            .Run("list")
            .Lines.Count(line => line.StartsWith("laws/", StringComparison.Ordinal))
            .ShouldBeGreaterThanOrEqualTo(25);
    }

    [GeneratedRegex(@"(?:'[^']*'|\\'|[^ '\\])+")]
    private static partial Regex ShellWord();
}
