using System.Runtime.InteropServices;

namespace FractionalEpi.Cli;

/// <summary>
/// Ends the process on Ctrl-C and SIGTERM. The command is cancelled first, so that it can write what it has. If it is
/// in a computation that never looks at the token, the process exits without it, though never while a file is written.
/// </summary>
internal sealed class Shutdown : IDisposable
{
    /// <summary>How long a cancelled command may run on. One that watches the token needs some milliseconds.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>How much longer the exit can be postponed: enough for a large report, yet a stuck pipe ends.</summary>
    private static readonly TimeSpan LongestPostponement = TimeSpan.FromSeconds(8);

    /// <summary>
    /// Each postponement reads, and the exit writes: so it waits for those begun and lets no more begin.
    /// </summary>
    private static readonly ReaderWriterLockSlim ExitLock = new(LockRecursionPolicy.SupportsRecursion);

    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;

    public Shutdown()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Begin);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Begin);
    }

    public CancellationToken Cancellation => cancellation.Token;

    /// <summary>Keeps the process alive until the result is disposed, which the same thread must do.</summary>
    public static IDisposable Postpone()
    {
        ExitLock.EnterReadLock();
        return new Postponement();
    }

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private static void ExitAfterGrace()
    {
        Thread.Sleep(Grace);
        _ = ExitLock.TryEnterWriteLock(LongestPostponement);
        Environment.Exit(ExitCode.Interrupted);
    }

    /// <summary>A second signal hastens nothing: timeout(1) and other wrappers deliver one request twice.</summary>
    private void Begin(PosixSignalContext signal)
    {
        signal.Cancel = true;

        // A thread of its own, since the computation may hold all of the pool's.
        new Thread(ExitAfterGrace) { IsBackground = true }.Start();
        cancellation.Cancel();
    }

    private sealed class Postponement : IDisposable
    {
        public void Dispose() => ExitLock.ExitReadLock();
    }
}
