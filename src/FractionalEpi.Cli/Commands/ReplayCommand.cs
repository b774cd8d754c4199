using System.CommandLine;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Properties;
using FractionalEpi.Reports.Data;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Gate;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = new("REPORT.json") { Description = "A report of 'fracepi verify'" },
            id = new("ID") { Description = "A refuted claim: its id, or the last part of it" };
        Option<bool> worst = new("--worst") { Description = "Replay the worst witness, not the simplest" };
        Command command = new(
            "replay",
            "Runs one witness again, step by step. Exit 0 if it still refutes the claim.\nExample: fracepi replay reports/latest/report.json threshold"
        )
        {
            file,
            id,
            worst,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(file)!,
                wanted = parsed.GetValue(id)!;
            var report = StoredReport.Read(path);
            StoredClaim[] matches = report.Claims.FirstOrDefault(c => c.Id == wanted) is { } exact
                ? [exact]
                : [.. report.Claims.Where(c => ClaimSelection.Matches([wanted], c.Id))];
            if (matches is not [{ Witness: { } simplest } stored])
            {
                throw new InputException(
                    path,
                    matches switch
                    {
                        [] =>
                            $"The report has no claim '{wanted}'.{Names.Suggestion(wanted, report.Claims.Select(c => c.Id.Split('/')[^1]))}",
                        [var one] =>
                            $"The verdict of '{one.Id}' is {one.Verdict.Name()}, so it has no witness to replay.",
                        _ =>
                            $"'{wanted}' could be {string.Join(" or ", matches.Select(c => c.Id).Take(8))}. Give the whole id.",
                    }
                );
            }

            IEnumerable<Suite> suites = report
                .Studies.Where(study => stored.Id.StartsWith($"{study.Id}/", StringComparison.Ordinal))
                .Select(study => StudyLoader.LoadSuite(study.Id, study.File, study.Text));
            CheckableClaim? claim = suites
                .Concat(Catalogue.All())
                .SelectMany(suite => suite.Claims)
                .FirstOrDefault(candidate => candidate.Info.Id == stored.Id);
            Case witness = claim?.Space.Adopt(parsed.GetValue(worst) ? stored.Worst ?? simplest : simplest)
                ?? throw new InputException(
                    path,
                    claim is null
                        ? $"The file does not hold the study of '{stored.Id}', and it is not built in. Replay from a report.json."
                        : $"The witness of '{stored.Id}' does not fit the claim's names and ranges."
                );
            var examiner = new Examiner(claim, report.Dropped, terminal.Cancellation);
            Observation confirmed = examiner.Observe(witness, Rigor.Confirm);
            terminal.Print(ReplayText.Lines(claim, examiner.Hypotheses, examiner.Observe(witness), confirmed));
            return confirmed.Fails ? ExitCode.Success : ExitCode.Failure;
        });
        return command;
    }
}
