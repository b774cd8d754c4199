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
