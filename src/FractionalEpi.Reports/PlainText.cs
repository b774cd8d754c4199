namespace FractionalEpi.Reports;

internal static class PlainText
{
    /// <summary>Users' text without the control characters that would steer a terminal or break XML.</summary>
    public static string Clean(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value is '\n' or '\t' || !(System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF)
                        ? rune.ToString()
                        : "\uFFFD"
                )
        );

    public static string OneLine(string text) =>
        string.Join(' ', Clean(text).Split(['\n', '\t', ' '], StringSplitOptions.RemoveEmptyEntries));
}
