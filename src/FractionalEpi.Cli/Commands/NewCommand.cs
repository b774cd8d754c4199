using System.CommandLine;
using System.Reflection;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification;

namespace FractionalEpi.Cli.Commands;

internal static class NewCommand
{
    public static string[] Templates =>
        [.. Assembly.GetExecutingAssembly().GetManifestResourceNames().Order(StringComparer.Ordinal)];

    public static Command Create(Terminal terminal)
    {
        Argument<string> file = new("FILE") { Description = "The study file to create" };
        Option<string> from = new("--from")
        {
            Description = $"One of {string.Join(", ", Templates)}",
            HelpName = "TEMPLATE",
            DefaultValueFactory = _ => "sir",
        };
        Command command = new(
            "new",
            "Writes a commented study that verifies as it is.\nExample: fracepi new dengue.yaml --from host-vector"
        )
        {
            file,
            from,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(file)!,
                template = parsed.GetValue(from)!.ToLowerInvariant();
            if (!Templates.Contains(template))
            {
                throw new UsageException(
                    $"There is no template '{template}'.{Names.Suggestion(template, Templates)} The templates are {string.Join(", ", Templates)}."
                );
            }

            Output.Write(
                (
                    Path.Exists(path)
                        ? throw new InputException(
                            path,
                            "It exists already, and is left as it is. Choose another name."
                        )
                        : path,
                    Text(template)
                )
            );
            terminal.Tell($"Wrote {path}. Next: fracepi verify {path}");
            return ExitCode.Success;
        });
        return command;
    }

    public static string Text(string template)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(template)!);
        return reader.ReadToEnd();
    }
}
