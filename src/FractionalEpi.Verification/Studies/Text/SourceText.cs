namespace FractionalEpi.Verification.Studies.Text;

/// <summary>A piece of the user's text that knows where it stands.</summary>
/// <param name="Value">The text, with YAML's quoting and folding undone.</param>
/// <param name="File">The file, or the option, that it came from.</param>
/// <param name="Content">All of that file.</param>
/// <param name="Start">The offset of the piece in it.</param>
internal sealed record SourceText(string Value, string File, string Content, int Start)
{
    /// <summary>Stands in for text whose mistake has been reported already.</summary>
    public const string AlreadyReported = "\uFFFC";

    /// <summary>Text from the command line.</summary>
    public static SourceText Argument(string option, string value) => new(value, option, "", 0);

    /// <summary>An error at a character of the value, which is found by matching the value against the file: quotes and line breaks lie in between.</summary>
    public Diagnostic Error(string message, int offset = 0)
    {
        if (Content.Length == 0)
        {
            return new(File, 0, 0, message);
        }

        int position = Math.Min(Start, Content.Length),
            next = position;
        foreach (char c in Value.Take(offset + 1).Where(c => !char.IsWhiteSpace(c)))
        {
            int found = Content.IndexOf(c, next);
            (position, next) = found < 0 ? (position, next) : (found, found + 1);
        }

        ReadOnlySpan<char> before = Content.AsSpan(0, position);
        return new(File, before.Count('\n') + 1, position - before.LastIndexOf('\n'), message);
    }

    public override string ToString() => Value;
}
