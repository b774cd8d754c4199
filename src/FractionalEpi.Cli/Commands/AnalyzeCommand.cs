using System.CommandLine;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Reports.Data;
using FractionalEpi.Reports.Html;
using FractionalEpi.Verification.Analysis;
using FractionalEpi.Verification.Studies.Binding;

namespace FractionalEpi.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Options.StudyFile();
        Option<string[]> set = Options.Set();
        Option<bool> json = new("--json") { Description = "Print JSON instead of words" };
        Option<string> folder = Options.Out(),
            parameter = Options.Text(
                "--parameter",
                "NAME",
                "The parameter of the bifurcation diagram [default: that of transmission]"
            );
        Command command = new(
            "analyze",
            "Finds the equilibria, R0 and stability from the equations alone, and writes analysis.html.\nExample: fracepi analyze sir.yaml --set beta=0.8"
        )
        {
            file,
            set,
            json,
            parameter,
            folder,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(file)!,
                page = Path.Join(parsed.GetValue(folder), "analysis.html");
            Scope scope = StudySelection.LoadModel(path, parsed.GetValue(set)).Scope;
            string? chosen = parsed.GetValue(parameter) is { } name ? Names.Canonical(name) : null;
            string[] parameters = [.. scope.Study.Parameters.Select(definition => definition.Name)];
            if (chosen is not null && !(parameters.Contains(chosen) && Analyzer.ValueOf(scope, chosen) > 0))
            {
                throw new UsageException(
                    $"--parameter needs a parameter of the study with a positive value, not '{chosen}'.{Names.Suggestion(chosen, parameters.Except([chosen]))}"
                );
            }

            ModelAnalysis analysis = new Analyzer(scope).Run(chosen, terminal.Cancellation);
            terminal.Print(
                parsed.GetValue(json) ? [AnalysisText.Json(analysis).TrimEnd()] : AnalysisText.Lines(analysis)
            );
            Output.Write((page, HtmlPages.Analysis(analysis)));
            terminal.Tell($"Plots: {page}");
            return analysis.Problems.Count == 0 ? ExitCode.Success : ExitCode.Failure;
        });
        return command;
    }
}
