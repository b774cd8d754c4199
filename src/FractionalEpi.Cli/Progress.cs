using FractionalEpi.Reports;
using FractionalEpi.Verification;

namespace FractionalEpi.Cli;

/// <summary>A bar that redraws itself on a terminal; a plain line for each tenth of the work when piped.</summary>
internal sealed class Progress(Terminal terminal, int total) : IProgress<ClaimOutcome>, IDisposable
{
    /// <summary>The characters of the bar.</summary>
    private const int BarWidth = 24;

    /// <summary>The most characters of an id: with the bar and the counts they fit a line of 80.</summary>
    private const int MaxIdLength = 40;

    /// <summary>How many lines of progress a piped run writes.</summary>
    private const int PipedLines = 10;

    /// <summary>A piped run of fewer claims than this is too short to need them.</summary>
    private const int LeastPipedClaims = 50;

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
                DrawBar(value.Id);
            }
            else if (total >= LeastPipedClaims && LinesDue(done) > LinesDue(done - 1))
            {
                terminal.Tell($"Checked {done} of {total} claims.");
            }
        }
    }

    public void Dispose() => terminal.Errors.Write(terminal.IsInteractive ? ClearLine : "");

    private int LinesDue(int finishedClaims) => PipedLines * finishedClaims / total;

    private void DrawBar(string claimId)
    {
        string id = PlainText.OneLine(claimId);
        string shownId = id[..Math.Min(id.Length, MaxIdLength)];
        string bar = new('#', BarWidth * done / total);
        terminal.Errors.Write($"{ClearLine}[{bar, -BarWidth}] {done}/{total} {shownId}");
    }
}
