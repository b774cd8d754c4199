using System.CommandLine;
using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Reports;
using FractionalEpi.Reports.Data;
using FractionalEpi.Reports.Html;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Exploration;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Cli.Commands;

internal static class ExploreCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string?> file = new("FILE")
        {
            Description = "A study file. With none, the built-in laws and papers",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> only = new("--only")
        {
            Description = "The claim",
            HelpName = "ID",
            Required = true,
        };
        Option<string> map = Options.Text(
                "--map",
                "X,Y",
                "Map the claim over two varied names and print CSV, or give its intervals in one"
            ),
            folder = Options.Out();
        var search = new SearchOptions();
        Command command = new(
            "explore",
            "Shows which hypotheses of a claim matter and where it fails, and writes explore.html and map.csv.\nExample: fracepi explore --only almeida-2021/sica/threshold --map beta"
        )
        {
            file,
            only,
            map,
            folder,
        };
        search.AddTo(command);
        command.SetAction(parsed =>
        {
            Study[] studies = StudySelection.Load(parsed.GetValue(file) is { } path ? [path] : []);
            VerifyOptions options = search.Read(parsed, terminal) with { Only = [parsed.GetValue(only)!] };
            Suite[] suites = options.Select(studies);
            if (suites is not [{ Claims: [var claim] } suite])
            {
                throw new UsageException(
                    $"--only must name one claim, and it matches {string.Join(", ", suites.SelectMany(s => s.Claims).Select(c => c.Info.Id).Take(8))}."
                );
            }

            int[] axes =
                parsed.GetValue(map) is { } names ? Axes(claim, names)
                : claim.Space is { Matrix: null, Free: [var single] } ? [single]
                : [];
            RunSettings settings = options.Settings;
            ClaimResult result = ClaimCheck.Run(claim, settings, terminal.Cancellation);
            HypothesisTrial[] trials = parsed.GetValue(map) is null
                ? HypothesisTrial.DropEach(result, settings with { WithFigures = false }, terminal.Cancellation)
                : [];
            Case anchor = FailureMap.AnchorFor(result);
            var chart = new FailureMap(claim, anchor, settings.Dropped, terminal.Cancellation);
            Figure? figure = axes is [var x, var y] ? chart.Over(x, y) : null;
            string[] mapped = [.. axes.Select(k => anchor.Names[k])],
                rest =

                [
                    .. anchor
                        .Entries()
                        .Where(entry => !mapped.Contains(entry.Name))
                        .Select(entry => $"{entry.Name} = {entry.Value}"),
                ];
            string[] findings =
            [
                .. axes.Length > 0 && rest.Length > 0 ? [$"With {string.Join(", ", rest)}:"] : Array.Empty<string>(),
                .. axes is [var index] ? chart.Along(index).Select(stretch => Describe(stretch, mapped[0])) : [],
            ];
            string[] csv =
            [
                .. chart
                    .Points.Select(p =>
                        string.Join(
                            ',',
                            new[] { p.X, p.Y }
                                .Take(axes.Length)
                                .Select(value => DecimalText.Of(value))
                                .Append(FailureMap.Name(p.Standing))
                                .Append(double.IsFinite(p.Margin) ? DecimalText.Of(p.Margin) : "")
                        )
                    )
                    .Prepend($"{string.Join(',', mapped)},status,margin"),
            ];
            string[] summary =
            [
                $"{claim.Info.Id}: {result.Verdict.Name()}. {result.Reason}",
                .. trials.SelectMany(trial =>
                    new[] { $"{trial.Hypothesis.Name}: {trial.Finding}.", $"    {trial.Result.Reason}" }
                ),
                .. parsed.GetValue(map) is null && trials.Length == 0
                    ? ["The claim has no hypothesis to drop."]
                    : Array.Empty<string>(),
                .. findings,
            ];
            terminal.Print(figure is null ? summary : csv);
            Array.ForEach(figure is null ? [] : summary, terminal.Tell);

            // The page's replay command needs a report beside it, and the folder may hold that of a whole run.
            var report = new Report(new(settings, [new(suite, [result], [])], []), parsed.GetValue(folder)!)
            {
                DataFile = "explore.json",
            };
            (string Name, string Text)[] files =
            [
                ("explore.html", HtmlPages.Exploration(report, trials, findings, figure)),
                (report.DataFile, JsonReport.Render(report)),
                ("map.csv", string.Join('\n', csv) + "\n"),
            ];
            Output.Write([
                .. files
                    .Take(axes.Length > 0 ? 3 : 2)
                    .Select(entry => (Path.Join(report.Folder, entry.Name), entry.Text)),
            ]);
            terminal.Tell($"Page: {Path.Join(report.Folder, "explore.html")}");
            return ExitCode.Success;
        });
        return command;
    }

    private static int[] Axes(CheckableClaim claim, string names)
    {
        string[] varied = [.. claim.Space.Variables.Select(variable => variable.Name)];
        int[] axes = [.. names.Split(',').Select(name => Array.IndexOf(varied, Names.Canonical(name.Trim())))];
        return
            axes.Length <= 2
            && axes.Distinct().Count() == axes.Length
            && axes.All(k => k >= 0 && !claim.Space.Variables[k].IsFixed)
            ? axes
            : throw new UsageException(
                $"--map needs one or two different names that the claim varies, not '{names}'. It varies {string.Join(", ", varied.DefaultIfEmpty("nothing"))}."
            );
    }

    private static string Describe(Stretch stretch, string name) =>
        $"{(stretch.Standing == Standing.Outside ? "outside the hypotheses" : FailureMap.Name(stretch.Standing))} for {DecimalText.Of(stretch.From, 8)} < {name} < {DecimalText.Of(stretch.To, 8)}";
}
