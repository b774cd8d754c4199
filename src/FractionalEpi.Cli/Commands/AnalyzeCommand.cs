using System.CommandLine;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Reports.Data;
using FractionalEpi.Reports.Html;
using FractionalEpi.Verification.Analysis;
using FractionalEpi.Verification.Studies.Binding;

namespace FractionalEpi.Cli.Commands;

/// <summary>fracepi analyze: finds the equilibria, R0 and stability of a study's model.</summary>
internal sealed class AnalyzeCommand(Terminal terminal)
{
    private const string Description =
        "Finds the equilibria, R0 and stability from the equations alone, and writes analysis.html.\n"
        + "Example: fracepi analyze sir.yaml --set beta=0.8";

    private readonly Argument<string> file = Options.StudyFile();
    private readonly Option<string[]> set = Options.Set();
    private readonly Option<bool> json = new("--json") { Description = "Print JSON instead of words" };

    private readonly Option<string> parameter = Options.Text(
        "--parameter",
        "NAME",
        "The parameter of the bifurcation diagram [default: that of transmission]"
    );

    private readonly Option<string> outputFolder = Options.Out();

    public static Command Create(Terminal terminal) => new AnalyzeCommand(terminal).Define();

    private Command Define()
    {
        Command command = new("analyze", Description) { file, set, json, parameter, outputFolder };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        Scope scope = StudySelection.LoadModel(parsed.GetValue(file)!, parsed.GetValue(set)).Scope;
        string? chosen = ReadParameter(parsed.GetValue(parameter), scope);
        ModelAnalysis analysis = new Analyzer(scope).Run(chosen, terminal.Cancellation);
        if (parsed.GetValue(json))
        {
            terminal.Print(AnalysisText.Json(analysis).TrimEnd());
        }
        else
        {
            terminal.Print(AnalysisText.Lines(analysis));
        }

        string page = Path.Join(parsed.GetValue(outputFolder), "analysis.html");
        Output.Write((page, HtmlPages.Analysis(analysis)));
        terminal.Tell($"Plots: {page}");
        return analysis.Problems.Count == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static string? ReadParameter(string? text, Scope scope)
    {
        if (text is null)
        {
            return null;
        }

        string name = Names.Canonical(text);
        string[] parameters = [.. scope.Study.Parameters.Select(definition => definition.Name)];
        if (parameters.Contains(name) && Analyzer.ValueOf(scope, name) > 0)
        {
            return name;
        }

        string suggestion = Names.Suggestion(name, parameters.Except([name]));
        throw new UsageException(
            $"--parameter needs a parameter of the study with a positive value, not '{name}'.{suggestion}"
        );
    }
}
