using System.CommandLine;
using FractionalEpi.Reports;
using FractionalEpi.Reports.Data;
using FractionalEpi.Reports.Html;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string[]> paths = new("FILE|DIR")
        {
            Description = "Study files, or folders of them. With none, the built-in laws and papers",
        };
        Option<string[]> only = new("--only")
        {
            Description = "Only the claims whose id, or its last part, matches; may be repeated",
            HelpName = "GLOB",
        };
        Option<string> folder = Options.Out(),
            baseline = Options.Text(
                "--baseline",
                "FILE",
                "Also fail if a verdict or a measurement is worse than this file records"
            );
        Option<bool> update = new("--update-baseline")
        {
            Description = "Record this run in the baseline file instead, if every verdict is as expected",
        };
        var search = new Options.Search();
        Command command = new(
            "verify",
            "Checks claims, and writes index.html, report.json, junit.xml and summary.md.\nExample: fracepi verify sir.yaml --only threshold"
        )
        {
            paths,
            folder,
            only,
            baseline,
            update,
        };
        search.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] globs = parsed.GetValue(only) ?? [];
            Suite[] suites = StudySelection.Select(StudySelection.Load(parsed.GetValue(paths) ?? []), globs);
            RunSettings settings = search.Read(parsed, suites.SelectMany(suite => suite.Claims), terminal);
            string? gate = parsed.GetValue(baseline);
            bool updating = parsed.GetValue(update);
            if (updating && (gate is null || settings.Dropped.Count > 0))
            {
                throw new UsageException("--update-baseline needs --baseline FILE, and cannot go with --drop.");
            }

            string output = parsed.GetValue(folder)!;
            Baseline? recorded = gate is null ? null : Baseline.Open(gate, updating, globs, output);
            OutputFiles.Prepare(Path.Join(output, "index.html"));

            // From here on a signal must leave a report, and the run returns promptly after one.
            using IDisposable alive = Shutdown.Postpone();
            RunResult run = Run(
                suites,
                recorded is null ? settings : settings with { Known = recorded.Witnesses },
                terminal
            );
            var report = new Report(run, output, recorded?.Compare(run)) { Baseline = gate };
            Publish(report, terminal);
            terminal.Tell($"Report: {Path.Join(report.Folder, "index.html")}");
            if (updating)
            {
                terminal.Tell(recorded!.Update(report));
            }

            return run.IsPartial ? ExitCode.Interrupted
                : report.Passed ? ExitCode.Success
                : ExitCode.Failure;
        });
        return command;
    }

    private static RunResult Run(Suite[] suites, RunSettings settings, Terminal terminal)
    {
        using var progress = new Progress(terminal, suites.Sum(suite => suite.Claims.Count));
        return InterruptibleRun.Of(suites, settings, progress.Advance, terminal.Cancellation);
    }

    /// <summary>The files come first, as printing can block on a pipe. If they fail, the verdicts still show.</summary>
    private static void Publish(Report report, Terminal terminal)
    {
        try
        {
            OutputFiles.Write(Files(report));
        }
        finally
        {
            terminal.Print(TerminalReport.Lines(report));
        }
    }

    private static (string Path, string Text)[] Files(Report report) =>
        [
            .. new (string Name, string Text)[]
            {
                ("index.html", HtmlPages.Verification(report)),
                (report.DataFile, JsonReport.Render(report)),
                ("junit.xml", JUnitReport.Render(report)),
                ("summary.md", MarkdownSummary.Render(report)),
            }
                .Concat(
                    report
                        .Run.Results.Where(result => result.WitnessStudy is not null)
                        .Select(result => (Name: Report.WitnessFile(result), Text: result.WitnessStudy!))
                )
                .Select(file => (Path.Join(report.Folder, file.Name), file.Text)),
        ];
}
