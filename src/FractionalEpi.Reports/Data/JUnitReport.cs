using System.Xml.Linq;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Reports.Data;

/// <summary>A test for each claim. It fails if the verdict is not the expected one or the claim regressed, and is skipped if the run was interrupted first.</summary>
internal static class JUnitReport
{
    public static string Render(Report report)
    {
        ILookup<string, string> regressions = report.Regressions.ToLookup(
            change => change.Id,
            change => $"Against the baseline: {change.Description}."
        );
        XElement Test(Suite suite, CheckableClaim claim, ClaimResult? result) =>
            TestCase(
                claim.Info.Id,
                suite.Id,
                result?.Elapsed ?? default,
                result is null ? new XElement("skipped", new XAttribute("message", "The run was interrupted."))
                    : !result.IsExpected || regressions.Contains(claim.Info.Id)
                        ? Failure(
                            result.IsExpected
                                ? regressions[claim.Info.Id].First()
                                : $"Expected {claim.Info.Expect.Name()}, but the verdict is {result.Verdict.Name()}.",
                            result.Verdict.Name(),
                            [result.Reason, .. regressions[claim.Info.Id], report.Repeat(suite, result)]
                        )
                    : new XElement("system-out", PlainText.Clean($"{result.Verdict.Name()}: {result.Reason}"))
            );

        XElement[] vanished =
        [
            .. regressions
                .Where(group => report.Run.Results.All(result => result.Info.Id != group.Key))
                .Select(group => TestCase(group.Key, "baseline", default, Failure(group.First(), "missing", group))),
        ];
        XElement[] suites =
        [
            .. report.Run.Suites.Select(suite =>
                Group(
                    "testsuite",
                    suite.Suite.Id,
                    [
                        .. suite.Suite.Claims.Select(claim =>
                            Test(suite.Suite, claim, suite.Results.FirstOrDefault(result => result.Claim == claim))
                        ),
                    ]
                )
            ),
            .. vanished.Length == 0 ? [] : new[] { Group("testsuite", "baseline", vanished) },
        ];
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{Group("testsuites", "fracepi", suites)}\n";
    }

    private static XElement TestCase(string name, string suite, TimeSpan time, XElement outcome) =>
        new(
            "testcase",
            new XAttribute("name", PlainText.Clean(name)),
            new XAttribute("classname", PlainText.Clean(suite)),
            new XAttribute("time", Math.Round(time.TotalSeconds, 3)),
            outcome
        );

    private static XElement Failure(string message, string type, IEnumerable<string> lines) =>
        new(
            "failure",
            new XAttribute("message", PlainText.Clean(message)),
            new XAttribute("type", type),
            PlainText.Clean(string.Join('\n', lines))
        );

    private static XElement Group(string element, string name, XElement[] children) =>
        new(
            element,
            new XAttribute("name", PlainText.Clean(name)),
            new XAttribute("tests", children.DescendantsAndSelf("testcase").Count()),
            new XAttribute("failures", children.Descendants("failure").Count()),
            new XAttribute("errors", 0),
            element == "testsuite" ? new XAttribute("skipped", children.Descendants("skipped").Count()) : null,
            new XAttribute(
                "time",
                Math.Round(children.DescendantsAndSelf("testcase").Sum(test => (double)test.Attribute("time")!), 3)
            ),
            children
        );
}
