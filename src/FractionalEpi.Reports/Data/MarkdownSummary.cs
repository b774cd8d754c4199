using System.Text;
using FractionalEpi.Verification;

namespace FractionalEpi.Reports;

/// <summary>A short account for a CI job's page: only what needs attention.</summary>
internal static class MarkdownSummary
{
    public static string Render(Report report)
    {
        var text = new StringBuilder($"## Claims {(report.Passed ? "passed" : "failed")}\n\n{report.Headline}\n\n{report.Tally} Seed {report.Run.Settings.Seed}.\n");
        void Table(string header, IEnumerable<string[]> rows)
        {
            if (rows.Any())
            {
                text.Append('\n').Append(header).Append("\n|").AppendJoin("", Enumerable.Repeat("---|", header.Count(c => c == '|') - 1)).Append('\n');
                text.AppendJoin("", rows.Select(row => $"| {string.Join(" | ", row.Select(Escape))} |\n"));
            }
        }

        Table("| claim | expected | verdict | why |", report.Surprises.Select(result => new[] { result.Info.Id, result.Info.Expect.Name(), result.Verdict.Name(), result.Reason }));
        Table("| claim | against the baseline | regression |", (report.Changes ?? []).Select(change => new[] { change.Id, change.Description, change.IsRegression ? "yes" : "no" }));
        return text.ToString();
    }

    /// <summary>Entities for what could open a tag, and a backslash before whatever else Markdown or a forge acts on.</summary>
    private static string Escape(string text) => string.Concat(PlainText.OneLine(text).Select(c => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '$' or '!' or '#' or '@' or ':' => $"\\{c}",
        _ => $"{c}",
    }));
}
