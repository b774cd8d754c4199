using System.Text;

namespace FractionalEpi.Reports;

/// <summary>Makes users' text safe to print.</summary>
internal static class PlainText
{
    private const string ReplacementCharacter = "\uFFFD";

    /// <summary>Users' text without the control characters that would steer a terminal or break XML.</summary>
    public static string Clean(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsSafe(rune) ? rune.ToString() : ReplacementCharacter));

    /// <summary>Clean text in which each run of spaces, tabs and line breaks is one space.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', Clean(text).Split(['\n', '\t', ' '], StringSplitOptions.RemoveEmptyEntries));

    private static bool IsSafe(Rune rune)
    {
        bool isLayout = rune.Value is '\n' or '\t';
        bool isForbiddenInXml = rune.Value is 0xFFFE or 0xFFFF;
        return isLayout || !(Rune.IsControl(rune) || isForbiddenInXml);
    }
}
