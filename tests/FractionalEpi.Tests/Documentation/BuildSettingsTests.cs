using System.IO.Enumeration;
using System.Text.Json;
using System.Xml.Linq;

namespace FractionalEpi.Tests.Documentation;

public class BuildSettingsTests
{
    [Theory]
    [InlineData("Directory.Build.props")]
    [InlineData("tests/Consumer/Consumer.csproj")]
    public void AnAdvisoryOrAnUnreachableAuditSourceDoesNotBreakTheBuild(string project)
    {
        string[] audit = ["NU1900", "NU1901", "NU1902", "NU1903", "NU1904"];
        XElement setting = XDocument
            .Load(Path.Join(Reference.Root, project))
            .Descendants("WarningsNotAsErrors")
            .Single();
        audit.ShouldBeSubsetOf(setting.Value.Split(';'));
    }

    [Fact]
    public void EveryPackageInTheToolHasALicenceNotice()
    {
        string[] notices = File.ReadAllLines(Path.Join(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt"));
        using var manifest = JsonDocument.Parse(
            File.ReadAllText(Path.Join(AppContext.BaseDirectory, "fracepi.deps.json"))
        );
        string[] packages =
        [
            .. from library in manifest.RootElement.GetProperty("libraries").EnumerateObject()
            where library.Value.GetProperty("type").GetString() == "package"
            select library.Name.Split('/')[0],
        ];
        packages.ShouldContain("MathNet.Numerics");
        packages.ShouldAllBe(name => notices.Any(line => FileSystemName.MatchesSimpleExpression(line, name, true)));
    }
}
