using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace FractionalEpi.Tests.Browser;

public class ReportInBrowserTests
{
    [BrowserFact]
    public void TheReportWorksOfflineOnADeskAndOnAPhone()
    {
        using var folder = new Workspace();
        folder
            .Run(
                "verify --only almeida-2021/sirs/* --only pece-smooth "
                    + "--only relative-accuracy --only remark-2 --cases 5 --out @out"
            )
            .ShouldExit(0);
        using ChromeDriver browser = Open(folder["out/index.html"]);
        int Shown() => browser.FindElements(By.CssSelector(".claim")).Count(claim => claim.Displayed);
        T Evaluate<T>(string script) => (T)browser.ExecuteScript($"return {script}")!;

        Shown().ShouldBe(12);
        browser.FindElement(By.CssSelector("#filter-verdict option[value=refuted]")).Click();
        Shown().ShouldBe(3);
        browser.FindElement(By.Id("filter-text")).SendKeys("REMARK 2 matrix");
        Shown().ShouldBe(1);

        // Following a link to a hidden claim clears the filters.
        browser.ExecuteAsyncScript(
            "addEventListener('hashchange', () => setTimeout(arguments[0])); "
                + "location.hash = 'laws.convergence.pece-smooth'"
        );
        Shown().ShouldBe(12);

        browser.FindElements(By.CssSelector("figure svg")).Count.ShouldBeGreaterThanOrEqualTo(10);
        Evaluate<bool>(
                "[...document.querySelectorAll('figure svg')]"
                    + ".every(svg => svg.getBoundingClientRect().height > 80 "
                    + "&& svg.querySelector('g[clip-path]').getBBox().width > 10)"
            )
            .ShouldBeTrue();
        Evaluate<bool>(
                "(ids => new Set(ids).size === ids.length)([...document.querySelectorAll('[id]')].map(e => e.id))"
            )
            .ShouldBeTrue();
        Evaluate<bool>("[...document.querySelectorAll('a')].every(a => document.getElementById(a.hash.slice(1)))")
            .ShouldBeTrue();
        Evaluate<bool>("document.querySelector('math') instanceof MathMLElement").ShouldBeTrue();

        browser.ExecuteCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            new()
            {
                ["width"] = 360,
                ["height"] = 700,
                ["deviceScaleFactor"] = 1,
                ["mobile"] = true,
            }
        );
        browser.ExecuteCdpCommand(
            "Emulation.setEmulatedMedia",
            new()
            {
                ["features"] = new[]
                {
                    new Dictionary<string, string> { ["name"] = "prefers-color-scheme", ["value"] = "dark" },
                },
            }
        );
        Evaluate<long>("document.documentElement.scrollWidth").ShouldBeLessThanOrEqualTo(360);
        Evaluate<string>("getComputedStyle(document.querySelector('figure text')).fill").ShouldBe("rgb(227, 230, 232)");

        browser.Manage().Logs.GetLog(LogType.Browser).ShouldBeEmpty();
        browser
            .Manage()
            .Logs.GetLog(LogType.Performance)
            .Where(entry => entry.Message.Contains("\"Network.requestWillBeSent\"", StringComparison.Ordinal))
            .ShouldAllBe(entry => !entry.Message.Contains("\"url\":\"http", StringComparison.Ordinal));
    }

    private static ChromeDriver Open(string page)
    {
        var options = new ChromeOptions { BinaryLocation = BrowserFactAttribute.Find("chromium") };
        options.AddArguments(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1100,900"
        );
        if (Environment.IsPrivilegedProcess)
        {
            // Chromium will not start as root otherwise.
            options.AddArgument("--no-sandbox");
        }

        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);
        var browser = new ChromeDriver(
            ChromeDriverService.CreateDefaultService(
                BrowserFactAttribute.Find("chromedriver")
                    ?? throw new FileNotFoundException("chromedriver is not on the PATH.")
            ),
            options
        );
        browser.Navigate().GoToUrl(new Uri(page));
        return browser;
    }
}
