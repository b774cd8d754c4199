using System.Text;
using FractionalEpi.Reports.Data;
using FractionalEpi.Verification.Gate;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Tests.CommandLine;

public class SummarySizeTests
{
    /// <summary>The most bytes that GitHub takes for the summary of a step.</summary>
    private const int GitHubLimit = 1 << 20;

    /// <summary>Each character here takes three bytes in UTF-8, or five once it is escaped.</summary>
    [Theory]
    [InlineData(5000, '≥', 200)]
    [InlineData(5000, '&', 200)]
    [InlineData(300, '≥', 500_000)]
    public void TheSummaryFitsGitHubsLimitAndCountsWhatItLeavesOut(int count, char filler, int length)
    {
        string reason = new(filler, length);
        var result = new ClaimResult(InlineStudy.Load("check: 1 > 2"), Verdict.Refuted, reason);
        SuiteResult suite = new(new("test", "", []), [.. Enumerable.Repeat(result, count)], []);
        BaselineChange[] changes =
        [
            .. Enumerable.Repeat(new BaselineChange("harmless", reason, IsRegression: false), count),
            new("regressed", "", IsRegression: true),
        ];

        string summary = MarkdownSummary.Render(new(new(new(), [suite], []), "out", changes));

        Encoding.UTF8.GetByteCount(summary).ShouldBeLessThan(GitHubLimit);
        int shown = summary.Split('\n').Count(line => line.StartsWith("| test/", StringComparison.Ordinal));
        shown.ShouldBePositive();
        summary.ShouldContain($"Left out for size: {count - shown:#,0} more rows.");
        summary.ShouldContain("| regressed |");
    }
}
