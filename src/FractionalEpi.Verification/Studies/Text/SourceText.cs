using FractionalEpi.Expressions.Parsing;

namespace FractionalEpi.Verification.Studies.Text;

/// <summary>A piece of the user's text that knows where it stands.</summary>
/// <param name="Value">The text, with YAML's quoting and folding undone.</param>
/// <param name="File">The file, the option or the part of a built model that it came from.</param>
/// <param name="Content">All of that file; empty if there is none.</param>
/// <param name="Start">The offset of the piece in it.</param>
internal sealed record SourceText(string Value, string File, string Content, int Start)
{
    /// <summary>Stands in for text whose mistake has been reported already.</summary>
    public const string AlreadyReported = "\uFFFC";

    /// <summary>The syntax of a formula that was built in C#, and so needs no parsing.</summary>
    public Syntax? Syntax { get; init; }

    /// <summary>Text that stands in no file, such as the value of a command-line option.</summary>
    public static SourceText Argument(string option, string value) => new(value, option, "", 0);

    /// <summary>The same place, with <see cref="AlreadyReported"/> for its text.</summary>
    public SourceText AsReported() => new(AlreadyReported, File, Content, Start);

    /// <summary>An error at a character of the value.</summary>
    public Diagnostic Error(string message, int offset = 0)
    {
        if (Content.Length == 0)
        {
            return new(File, 0, 0, message);
        }

        int position = PositionInFile(offset);
        ReadOnlySpan<char> before = Content.AsSpan(0, position);
        int line = before.Count('\n') + 1;
        int column = position - before.LastIndexOf('\n');
        return new(File, line, column, message);
    }

    public override string ToString() => Value;

    /// <summary>Matches the value against the file, since quotes and line breaks lie between its characters.</summary>
    private int PositionInFile(int offset)
    {
        int position = Math.Min(Start, Content.Length);
        int searchFrom = position;
        foreach (char c in Value.Take(offset + 1).Where(c => !char.IsWhiteSpace(c)))
        {
            int found = Content.IndexOf(c, searchFrom);
            if (found >= 0)
            {
                position = found;
                searchFrom = found + 1;
            }
        }

        return position;
    }
}
