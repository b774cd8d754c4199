using System.Text;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>The one place where users' files become text, whatever saved them.</summary>
internal static class TextFile
{
    /// <summary>The text with '\n' for every line end.</summary>
    /// <exception cref="InputException">The file cannot be read, is too large or is not text.</exception>
    public static string Read(string path, int maxBytes)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            using var content = new MemoryStream();
            byte[] chunk = new byte[1 << 16];
            for (int count; content.Length <= maxBytes && (count = file.Read(chunk)) > 0; )
            {
                content.Write(chunk, 0, count);
            }

            return content.Length > maxBytes
                ? throw new InputException(path, $"The file is larger than the limit of {maxBytes >> 20} MB.")
                : Decode(content.ToArray(), path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                Directory.Exists(path) ? "This is a folder, and a file is needed."
                    : !File.Exists(path) ? "There is no such file."
                    : $"The file cannot be read: {failure.Message}"
            );
        }
    }

    /// <summary>By the byte-order mark; else UTF-16 by its zero bytes, UTF-8 if that is valid, and Windows-1252 if not.</summary>
    private static string Decode(byte[] bytes, string path)
    {
        int evenZeros = bytes.Take(400).Where((b, k) => b == 0 && k % 2 == 0).Count(),
            oddZeros = bytes.Take(400).Where((b, k) => b == 0 && k % 2 == 1).Count();
        Encoding unmarked =
            Math.Max(evenZeros, oddZeros) * 4 > Math.Min(bytes.Length, 400)
                ? (oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        string text = reader
            .ReadToEnd()
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart('\uFEFF')
            .TrimEnd('\x1A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException(path, "This is not a text file. Save it as plain text.")
            : text;
    }
}
