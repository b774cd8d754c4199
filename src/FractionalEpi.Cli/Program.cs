using System.Text;
using FractionalEpi.Cli;

using var shutdown = new Shutdown();
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
Terminal terminal = new(output, Console.Error, IsInteractive: !Console.IsErrorRedirected, shutdown.Cancellation);
return Application.Run(args, terminal);
