using FractionalEpi.Reports;

namespace FractionalEpi.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A verdict is not as expected, or something could not be computed.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;

    /// <summary>The shell's convention for Ctrl-C.</summary>
    public const int Interrupted = 130;
}

/// <summary>Where a command writes: data to the output, progress and messages to the errors. Control characters in users' text go no further.</summary>
internal sealed record Terminal(
    TextWriter Output,
    TextWriter Errors,
    bool IsInteractive,
    CancellationToken Cancellation
)
{
    public void Print(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Output.Write(line.Any(char.IsControl) ? PlainText.Clean(line) : line);
            Output.Write('\n');
        }

        Output.Flush();
    }

    public void Tell(string message) => Errors.Write($"{PlainText.Clean(message)}\n");
}
