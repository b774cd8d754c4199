using System.CommandLine;
using FractionalEpi.Properties;
using FractionalEpi.Reports;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Cli.Commands;

/// <summary>fracepi list: prints the built-in claims and the templates.</summary>
internal sealed class ListCommand(Terminal terminal)
{
    private const string Description =
        "Lists the built-in claims, each with its expected verdict, and the templates.\n" + "Example: fracepi list";

    // The widths of the columns, in characters.
    private const int IdWidth = 60;
    private const int VerdictWidth = 8;

    public static Command Create(Terminal terminal) => new ListCommand(terminal).Define();

    private Command Define()
    {
        Command command = new("list", Description);
        command.SetAction(_ => Run());
        return command;
    }

    private int Run()
    {
        terminal.Print(Catalogue.All().SelectMany(suite => suite.Claims).Select(Row));
        terminal.Print("", $"Templates for 'fracepi new': {string.Join(", ", NewCommand.Templates)}");
        return ExitCode.Success;
    }

    private static string Row(CheckableClaim claim) =>
        $"{claim.Info.Id, -IdWidth} {claim.Info.Expect.Name(), -VerdictWidth} {PlainText.OneLine(claim.Info.Says)}";
}
