namespace FractionalEpi.Tests.Engine;

/// <summary>The studies under Data/Studies, whose verdicts are known by hand and stand under 'expect'.</summary>
public class KnownTruthTests
{
    private static readonly string Folder = Path.Join(Reference.Root, "tests/FractionalEpi.Tests/Data/Studies");

    public static TheoryData<string> Studies =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(file => Path.GetFileName(file)).Order()];

    [Theory]
    [MemberData(nameof(Studies))]
    public void EveryVerdictIsTheKnownOne(string name)
    {
        using var folder = new Workspace();
        folder.Run(["verify", Path.Join(Folder, name), "--out", "@out"]).ShouldExit(0);
    }
}
