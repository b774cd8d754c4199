using FractionalEpi.Reports;

namespace FractionalEpi.Cli;

/// <summary>Writes a command's files. A signal that arrives meanwhile ends the process only afterwards.</summary>
internal static class Output
{
    public static void Write(params IReadOnlyList<(string Path, string Text)> files)
    {
        using IDisposable alive = Shutdown.Postpone();
        OutputFiles.Write(files);
    }
}
