using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Tests.CommandLine;

/// <summary>A folder stands for every study under it, each once.</summary>
public sealed class StudyFolderTests : IDisposable
{
    private const string Study = "claims: [{id: c, check: 1 < 2}]";

    private readonly Workspace folder = new Workspace().With("studies/a.yaml", Study).With("studies/sub/b.yaml", Study);

    public void Dispose() => folder.Dispose();

    /// <summary>The refusal is staged, because permissions do not bind a test run as root.</summary>
    [Fact]
    public void AnUnreadableSubfolderIsAnErrorThatNamesIt()
    {
        string locked = Path.Join(folder["studies"], "sub");
        string[] List(string path)
        {
            if (path == locked)
            {
                throw new UnauthorizedAccessException("Denied.");
            }

            return Directory.GetFileSystemEntries(path);
        }

        Should
            .Throw<InputException>(() => new StudyFolder(List).Walk(folder["studies"]))
            .Diagnostics.ShouldHaveSingleItem()
            .File.ShouldBe(locked);
    }

    [UnixFact]
    public void LinksRepeatNoClaimAndRenameNone()
    {
        Directory.CreateSymbolicLink(folder["studies/sub/cycle"], "..");
        Directory.CreateSymbolicLink(folder["studies/alias"], "sub");
        Directory.CreateSymbolicLink(folder["shortcut"], folder["studies"]);
        File.CreateSymbolicLink(folder["studies/0.yaml"], "alias/../a.yaml");
        File.CreateSymbolicLink(folder["studies/loop"], "loop");
        File.CreateSymbolicLink(folder["studies/dangling"], "nowhere");
        Ids("studies", "shortcut", "studies/0.yaml").ShouldBe(["a", "b"]);
    }

    [UnixFact]
    public void AStudyThatOnlyLinksLeadToIsChecked()
    {
        folder.With("elsewhere/c.yaml", Study);
        Directory.CreateSymbolicLink(folder["studies/x"], "../elsewhere");
        Directory.CreateSymbolicLink(folder["studies/y"], "../elsewhere");
        Ids("studies").ShouldBe(["a", "b", "c"]);
    }

    [UnixFact]
    public void ADanglingLinkToAStudyIsAnError()
    {
        File.CreateSymbolicLink(folder["studies/gone.yaml"], "nowhere.yaml");
        folder.Run("verify @studies --out @out").ShouldExit(2).Errors.ShouldContain("gone.yaml");
    }

    [Fact]
    public void NoDepthIsTooGreat()
    {
        folder.With($"studies/{string.Concat(Enumerable.Repeat("z/", 60))}deep.yaml", Study);
        Ids("studies").ShouldBe(["a", "b", "deep"]);
    }

    private string[] Ids(params string[] paths) =>
        [.. Cli.StudySelection.Load([.. paths.Select(path => folder[path])]).Select(suite => suite.Id)];
}
