namespace FractionalEpi.Tests;

/// <summary>A test that needs signals, named pipes or symbolic links, which Windows lacks or restricts.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a Unix system." : null;
}
