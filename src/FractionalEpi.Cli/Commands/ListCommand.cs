using System.CommandLine;
using FractionalEpi.Properties;
using FractionalEpi.Reports;
using FractionalEpi.Verification;

namespace FractionalEpi.Cli.Commands;

internal static class ListCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new(
            "list",
            "Lists the built-in claims, each with its expected verdict, and the templates.\nExample: fracepi list"
        );
        command.SetAction(_ =>
        {
            terminal.Print(
                Catalogue
                    .All()
                    .SelectMany(suite => suite.Claims)
                    .Select(claim =>
                        $"{claim.Info.Id, -60} {claim.Info.Expect.Name(), -8} {PlainText.OneLine(claim.Info.Says)}"
                    )
            );
            terminal.Print("", $"Templates for 'fracepi new': {string.Join(", ", NewCommand.Templates)}");
            return ExitCode.Success;
        });
        return command;
    }
}
