using System.Globalization;
using System.Text.RegularExpressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Reading;
using Microsoft.VisualBasic.FileIO;

namespace FractionalEpi.Verification.Tables;

/// <summary>
/// A table of numbers as programs and spreadsheets save it: separated by commas, semicolons, tabs or spaces, with
/// decimal points or commas, and with or without a header, title rows, comments and blank rows.
/// </summary>
internal sealed partial class NumberTable
{
    private const int MaxBytes = 256 << 20;

    private readonly string path;
    private readonly List<(int Line, string[] Cells)> rows;
    private readonly bool decimalComma;

    private NumberTable(string path, string[] lines)
    {
        this.path = path;
        (int Line, string Text)[] content =
        [
            .. lines
                .Select((text, k) => (Line: k + 1, Text: text))
                .Where(line => line.Text.Trim(' ', '\t', ',', ';', '"', '\u00A0').Length > 0),
        ];

        if (content.FirstOrDefault(line => BracketedNumber().IsMatch(line.Text)) is { Line: > 0 } bracketed)
        {
            throw Error(
                bracketed.Line,
                0,
                "A table has no brackets around its numbers. Remove them, and write one row to a line."
            );
        }

        // The separator is the one under which most cells are numbers. Where a comma could be either, it separates.
        (int Line, string Text)[] probe = [.. content.Where(line => !IsComment(line.Text)).TakeLast(40)];
        char separator = ",;\t ".MaxBy(candidate =>
            probe
                .Select(line => Split(line.Text, candidate))
                .Sum(cells =>
                    cells.Count(IsNumeric) is var numbers && 2 * numbers >= cells.Length
                        ? (numbers == cells.Count(cell => cell.Length > 0) ? 1000 : 0)
                            + (numbers > 1 ? 1 : 0)
                            + (1000.0 * numbers / cells.Length)
                        : 0
                )
        );
        (int Line, string[] Cells)[] all =
        [
            .. content.Select(line =>
                (
                    line.Line,
                    Split(IsComment(line.Text) ? line.Text.TrimStart().TrimStart('#', '%') : line.Text, separator)
                )
            ),
        ];
        bool IsData(int k)
        {
            string[] cells = all[k].Cells;
            int numbers = cells.Count(IsNumeric);
            bool isMostlyNumbers = numbers > 0 && 2 * numbers >= cells.Count(cell => cell.Length > 0);
            return isMostlyNumbers && !IsComment(content[k].Text) && !IsNames(cells);
        }

        int first = Enumerable.Range(0, all.Length).FirstOrDefault(IsData, -1);
        if (first < 0)
        {
            throw new InputException(path, "The file has no row of numbers.");
        }

        rows = [.. all.Where((_, k) => k >= first && !IsComment(content[k].Text))];
        Width = rows.Take(1000).Max(row => row.Cells.Length);
        string[][] headers =
        [
            .. all.Take(first)
                .Select(row => row.Cells)
                .Where(cells => cells.Length >= Width && cells.Count(cell => cell.Length > 0) * 2 > Width),
        ];
        Header = headers is [.., var names, var units] && IsUnits(units) ? names : headers.LastOrDefault();
        Width = Math.Max(Width, Header?.Length ?? 0);
        if (
            Header is null
            && first > 0
            && all[first - 1].Cells.Length > 1
            && !IsComment(content[first - 1].Text)
            && separator != ' '
        )
        {
            throw Error(
                all[first].Line,
                0,
                $"This row has {Width} cells, and the header above it has {all[first - 1].Cells.Length}. Are decimals written with commas in a comma-separated file?"
            );
        }

        IEnumerable<string> numeric = rows.SelectMany(row => row.Cells).Where(IsNumeric);
        decimalComma =
            numeric.Any(cell => cell.Contains(',', StringComparison.Ordinal))
            && !numeric.Any(cell => cell.Contains('.', StringComparison.Ordinal));
    }

    /// <summary>The names of the columns, if there are any.</summary>
    public string[]? Header { get; }

    public int Width { get; }

    public int Count => rows.Count;

    public static NumberTable Read(string path) => new(path, TextFile.Read(path, MaxBytes).Split('\n'));

    public double this[int row, int column]
    {
        get
        {
            string cell = rows[row].Cells.ElementAtOrDefault(column) ?? "";
            return Parse(cell, decimalComma)
                ?? throw Mistake(
                    row,
                    column,
                    cell.Length == 0 ? $"A number is missing: the table has {Width} columns."
                        : IsNumeric(cell)
                            ? $"'{cell}' has a comma, and other numbers here have a decimal point. Use one decimal mark, and no thousands separator."
                        : $"'{cell}' is not a number."
                );
        }
    }

    /// <summary>An error at a cell; its column counts cells, not characters.</summary>
    public InputException Mistake(int row, int column, string message) => Error(rows[row].Line, column, message);

    /// <summary>The column with one of these names. Letter case counts only where it has to; −1 if there is none.</summary>
    /// <param name="names">The name and its synonyms.</param>
    /// <param name="taken">Names that belong to other columns, and so cannot match loosely.</param>
    public int Column(string[] names, params IEnumerable<string> taken)
    {
        // "S(t)" and "time [days]" name S and time.
        string[] labels = [.. (Header ?? []).Select(label => Names.Canonical(label.Split('(', '[')[0].Trim()))];
        foreach (StringComparer comparer in new[] { StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase })
        {
            int[] found =
            [
                .. Enumerable
                    .Range(0, labels.Length)
                    .Where(k =>
                        names.Contains(labels[k]) || (names.Contains(labels[k], comparer) && !taken.Contains(labels[k]))
                    ),
            ];
            if (found.Length > 0)
            {
                return found.Length == 1
                    ? found[0]
                    : throw new InputException(
                        path,
                        $"Columns {found[0] + 1} and {found[1] + 1} could both be '{names[0]}'. Rename one."
                    );
            }
        }

        return -1;
    }

    private InputException Error(int line, int column, string message) =>
        new(new Diagnostic(path, line, column + 1, message));

    private static bool IsComment(string line) =>
        line.TrimStart() is ['#' or '%', ..] && !SpreadsheetError().IsMatch(line);

    [GeneratedRegex(@"^\s*(?:\w+\s*=\s*)?\[[\s\[]*-?\.?[0-9][-+.0-9eE]*[\s,;]")]
    private static partial Regex BracketedNumber();

    [GeneratedRegex(@"^\s*#(?:N/A|[A-Z/0]+[!?]|#+\s*[,;\t]\s*[-0-9.])")]
    private static partial Regex SpreadsheetError();

    /// <summary>A row such as "[days], [people]" or "days, people, people" under the names.</summary>
    private static bool IsUnits(string[] cells) =>
        cells.All(cell => cell is "" or "-" or ['(' or '[', ..]) || cells.Distinct().Count() < cells.Length;

    /// <summary>
    /// A row such as "t, Inf": beside other words and no number in digits, Inf is the name of a state.
    /// </summary>
    private static bool IsNames(string[] cells) =>
        cells.Any(cell => cell.Length > 0 && !IsNumeric(cell))
        && !cells.Any(cell => IsNumeric(cell) && cell.Any(char.IsAsciiDigit));

    private static bool IsNumeric(string cell) => Parse(cell, decimalComma: true) is not null;

    private static double? Parse(string cell, bool decimalComma)
    {
        string text = (decimalComma ? cell.Replace(',', '.') : cell).Replace('−', '-');
        return text.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
                ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : !text.EndsWith('.') || !cell.EndsWith(',')
                ? double.TryParse(
                        text.Replace('D', 'E').Replace('d', 'e'),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double value
                    )
                        ? value
                    : null
            : null;
    }

    private static string[] Split(string line, char separator)
    {
        string[] cells = (line.Contains('"', StringComparison.Ordinal) ? SplitQuoted(line, separator) : null)
            ?? (separator == ' ' ? line.Split(' ', '\t', '\u00A0') : line.Split(separator));
        return
        [
            .. cells
                .Select(cell => cell.Trim())
                .Where(cell => separator != ' ' || cell.Length > 0)
                .Reverse()
                .SkipWhile(cell => cell.Length == 0)
                .Reverse(),
        ];
    }

    /// <summary>Null if the quotes make no sense with this separator, as in a title.</summary>
    private static string[]? SplitQuoted(string line, char separator)
    {
        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [$"{separator}"] };
        try
        {
            return parser.ReadFields();
        }
        catch (MalformedLineException)
        {
            return null;
        }
    }
}
