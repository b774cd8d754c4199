namespace FractionalEpi.Verification;

/// <summary>A mistake in the input, and where it is. Lines and columns count from 1; line 0 means the file as a whole.</summary>
internal sealed record Diagnostic(string File, int Line, int Column, string Message)
{
    public override string ToString() =>
        Line == 0 ? $"{File}: error: {Message}" : $"{File}:{Line}:{Column}: error: {Message}";
}

/// <summary>Bad input, with all the mistakes that were found in it.</summary>
internal sealed class InputException : Exception
{
    public InputException(params IEnumerable<Diagnostic> diagnostics) =>
        Diagnostics = [
            .. diagnostics.Distinct().GroupBy(d => d.File).SelectMany(file => file.OrderBy(d => (d.Line, d.Column))),
        ];

    public InputException(string file, string message)
        : this(new Diagnostic(file, 0, 0, message)) { }

    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public override string Message => string.Join('\n', Diagnostics);
}
