using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Tests.Studies;

/// <summary>Studies with Markdown around them, and YAML's merge key.</summary>
public class PastedStudyTests
{
    private const string Body = "title: kept\nclaims:\n  - check: 1 < 2\n";

    [Theory]
    [InlineData($"```yaml\n{Body}```\n")]
    [InlineData($"```\n{Body}```")]
    [InlineData($"~~~~ YAML\n{Body}~~~~~\n")]
    [InlineData($"```yaml\n{Body}")]
    [InlineData($"# A model 😀\n\nRun: this\n```sh\nfracepi verify\n```\n\tThen:\n```yml\n{Body}```\nThat is *all*.\n")]
    [InlineData("1. Save this:\n   ```yaml\n   title: kept\n   claims: [{check: 1 < 2}]\n   ```\n")]
    public void AStudyInsideAFenceIsRead(string text)
    {
        Suite suite = Load(text);
        (suite.Title, suite.Claims.Count).ShouldBe(("kept", 1));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("```yaml\n", "```\n")]
    public void AFenceInsideANoteStaysInTheNote(string before, string after) =>
        Load($"{before}source: |\n  ```\n  code\n  ```\n{Body}{after}").Source.ShouldBe("```\ncode\n```");

    [Fact]
    public void MistakesKeepTheirLinesAndColumns()
    {
        Diagnostic mistake = Mistake("Some words.\n\n```yaml\nclaims:\n  - check: 1 < nobody\n```\n");
        (mistake.Line, mistake.Column).ShouldBe((5, 16));
    }

    [Theory]
    [InlineData($"```yaml\n{Body}```\n  - check: 1 > 2\n", 6)]
    [InlineData($"```yaml\n{Body}```\n```yaml\n{Body}```\n", 7)]
    [InlineData($"{Body}```\n", 1)]
    public void NoPartOfAStudyIsLostOutsideTheFence(string text, int line)
    {
        Diagnostic mistake = Mistake(text);
        mistake.Message.ShouldContain("code fence");
        mistake.Line.ShouldBe(line);
    }

    [Fact]
    public void InAMergeTheOwnEntryWinsAndThenTheEarlierMapping()
    {
        const string Text = """
            claims:
              - {check: x > 0, vary: &a {x: [1, 9], y: [1, 9]}}
              - {check: x > 0, vary: &b {x: [2, 9], y: [2, 9], z: [2, 9]}}
              - {check: x > 0, vary: {<<: [*a, *b], y: [3, 9]}}
            """;
        Load(Text)
            .Claims[2]
            .Space.Variables.Select(variable => (variable.Name, variable.Low))
            .ShouldBe([("x", 1.0), ("y", 3.0), ("z", 2.0)], ignoreOrder: true);
    }

    [Theory]
    [InlineData("3")]
    [InlineData("[{x: [1, 2]}, 3]")]
    public void AMergeOfSomethingElseIsExplained(string value) =>
        Mistake($"claims: [{{check: 1 > 0, vary: {{<<: {value}}}}}]").Message.ShouldContain("<<: [*a, *b]");

    private static Suite Load(string text) => StudyLoader.LoadSuite("test", "test.yaml", text);

    private static Diagnostic Mistake(string text) =>
        Should.Throw<InputException>(() => Load(text)).Diagnostics.ShouldHaveSingleItem();
}
