using System.CommandLine;
using System.CommandLine.Parsing;
using FractionalEpi.Cli.Commands;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Cli;

/// <summary>Parses the command line, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        RootCommand root = new(
            "Checks the claims of fractional-order (Caputo) epidemic models.\nExit codes: 0 all as expected, 1 a surprise or a failed computation, 2 bad input."
        )
        {
            VerifyCommand.Create(terminal),
            SolveCommand.Create(terminal),
            AnalyzeCommand.Create(terminal),
            ExploreCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            CompareCommand.Create(terminal),
            MlCommand.Create(terminal),
            NewCommand.Create(terminal),
            ListCommand.Create(terminal),
        };
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new UsageException(string.Join(' ', parsed.Errors.Select((ParseError error) => error.Message)));
            }

            int code = parsed.Invoke(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                }
            );
            if (terminal.Cancellation.IsCancellationRequested)
            {
                return ExitCode.Interrupted;
            }

            return arguments.Length == 0 ? ExitCode.BadInput : code;
        }
        catch (Exception failure)
        {
            Exception cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
            string command =
                parsed.CommandResult.Command == root ? "fracepi" : $"fracepi {parsed.CommandResult.Command.Name}";
            (int code, string message) = cause switch
            {
                InputException => (ExitCode.BadInput, cause.Message),
                UsageException or SelectionException => (
                    ExitCode.BadInput,
                    $"error: {cause.Message}\nSee '{command} --help'."
                ),
                OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),

                // A solver that is cancelled stops short, which its caller takes for a failure.
                ArithmeticException when terminal.Cancellation.IsCancellationRequested => (
                    ExitCode.Interrupted,
                    "Interrupted."
                ),
                ArithmeticException or IOException => (ExitCode.Failure, $"error: {cause.Message}"),
                _ => (
                    ExitCode.Failure,
                    $"error: fracepi itself failed, which is a bug: {cause.GetType().Name}: {cause.Message}"
                ),
            };
            terminal.Tell(message);
            return code;
        }
        finally
        {
            terminal.Output.Flush();
        }
    }
}

/// <summary>The command line asks for something that makes no sense.</summary>
internal sealed class UsageException(string message) : Exception(message);
