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
}
