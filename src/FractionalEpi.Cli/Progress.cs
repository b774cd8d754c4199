using FractionalEpi.Reports;
using FractionalEpi.Verification;

namespace FractionalEpi.Cli;

/// <summary>A bar that redraws itself on a terminal; a plain line for each tenth of the work when piped.</summary>
internal sealed class Progress(Terminal terminal, int total) : IProgress<ClaimOutcome>, IDisposable
{
    private const int Width = 24;
    private const string ClearLine = "\r\e[K";

    private readonly Lock gate = new();
    private int done;

    public void Report(ClaimOutcome value)
    {
        lock (gate)
        {
            done++;
            if (terminal.IsInteractive)
            {
                string id = PlainText.OneLine(value.Id);
                terminal.Errors.Write(
                    $"{ClearLine}[{new string('#', Width * done / total), -Width}] {done}/{total} {id[..Math.Min(id.Length, 40)]}"
                );
            }
            else if (total >= 50 && 10 * done / total > 10 * (done - 1) / total)
            {
                terminal.Tell($"Checked {done} of {total} claims.");
            }
        }
    }

    public void Dispose() => terminal.Errors.Write(terminal.IsInteractive ? ClearLine : "");
}
