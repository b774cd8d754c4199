namespace FractionalEpi.Verification;

/// <summary>A mistake in the input, and where it is.</summary>
/// <param name="File">The file; or, for a model or a claim built in C#, the part of it.</param>
/// <param name="Line">Counted from 1; 0 means the file as a whole.</param>
/// <param name="Column">Counted from 1.</param>
/// <param name="Message">The cause, and what to do about it.</param>
public sealed record Diagnostic(string File, int Line, int Column, string Message)
{
    /// <summary>The place and the message, in the form that editors recognise.</summary>
    public override string ToString() =>
        Line == 0 ? $"{File}: error: {Message}" : $"{File}:{Line}:{Column}: error: {Message}";
}

/// <summary>Bad input, with all the mistakes that were found in it.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IEnumerable<Diagnostic> diagnostics) =>
        Diagnostics = [
            .. diagnostics.Distinct().GroupBy(d => d.File).SelectMany(file => file.OrderBy(d => (d.Line, d.Column))),
        ];

    internal InputException(string file, string message)
        : this(new Diagnostic(file, 0, 0, message)) { }

    /// <summary>The mistakes, by file and by position.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>One line for each mistake.</summary>
    public override string Message => string.Join('\n', Diagnostics);

    internal static void ThrowIfAny(ICollection<Diagnostic> errors)
    {
        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }
}
