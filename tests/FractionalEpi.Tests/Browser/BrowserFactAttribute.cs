namespace FractionalEpi.Tests.Browser;

/// <summary>Skips where Chromium is absent, unless FRACEPI_REQUIRE_BROWSER is set.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute()
    {
        bool isMissing = Find("chromium") is null || Find("chromedriver") is null;
        bool isRequired = Environment.GetEnvironmentVariable("FRACEPI_REQUIRE_BROWSER") is not null;
        if (isMissing && !isRequired)
        {
            Skip = "chromium and chromedriver are not on the PATH; on Debian, install chromium and chromium-driver.";
        }
    }

    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, program))
            .FirstOrDefault(File.Exists);
}
