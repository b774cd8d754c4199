using System.Runtime.InteropServices;
using System.Text;
using FractionalEpi.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var cancellation = new CancellationTokenSource();

// The first signal lets a command write what it has; a second ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
return Application.Run(args, new(output, Console.Error, IsInteractive: !Console.IsErrorRedirected, cancellation.Token));
