using System.Text.RegularExpressions;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>Finds a study that was saved with the Markdown around it, as when copied from a page or a chat.</summary>
internal static partial class CodeFence
{
    /// <summary>
    /// The text with all but the study's code block turned into spaces, so that every offset stays the same. Text with
    /// no fence is returned as it is.
    /// </summary>
    /// <exception cref="InputException">A part of a study stands outside that block, and would be lost.</exception>
    public static string Unwrap(string file, string content)
    {
        string[] lines = content.Split('\n');
        List<(int Open, int Close)> blocks = Blocks(lines);
        if (blocks.Count == 0)
        {
            return content;
        }

        bool HoldsStudy((int Open, int Close) block) => lines[(block.Open + 1)..block.Close].Any(StartsWithKey);
        (int open, int close) = blocks.FirstOrDefault(HoldsStudy, blocks[0]);
        foreach (int outside in Enumerable.Range(0, lines.Length).Where(k => k <= open || k >= close))
        {
            if (StartsWithKey(lines[outside]))
            {
                int column = lines[outside].Length - lines[outside].TrimStart().Length + 1;
                string message =
                    $"This is outside the Markdown code fence that opens on line {open + 1}. "
                    + "Keep one study in a file, all inside one fence, or remove the fences.";
                throw new InputException(new Diagnostic(file, outside + 1, column, message));
            }

            lines[outside] = new string(' ', lines[outside].Length);
        }

        return string.Join('\n', lines);
    }

    /// <summary>The lines that open and close each block. As in CommonMark, one left open runs to the end.</summary>
    private static List<(int Open, int Close)> Blocks(string[] lines)
    {
        List<(int Open, int Close)> blocks = [];
        bool mayBeYamlText = false;
        for (int k = 0; k < lines.Length; k++)
        {
            // After 'note: |', an indented fence belongs to the note.
            mayBeYamlText |= BlockScalarHeader().IsMatch(lines[k]);
            Match opening = Opening().Match(lines[k]);
            if (!opening.Success || (mayBeYamlText && opening.Groups["indent"].Length > 0))
            {
                continue;
            }

            int close = Array.FindIndex(lines, k + 1, line => Closes(line, opening));
            blocks.Add((k, close < 0 ? lines.Length : close));
            k = blocks[^1].Close;
        }

        return blocks;
    }

    /// <summary>A fence that is indented further than the opening one is text inside the study.</summary>
    private static bool Closes(string line, Match opening)
    {
        string fence = opening.Groups["fence"].Value;
        string text = line.Trim();
        return text.Length >= fence.Length
            && text.All(c => c == fence[0])
            && line.IndexOf(fence[0], StringComparison.Ordinal) <= opening.Groups["indent"].Length + 1;
    }

    private static bool StartsWithKey(string line)
    {
        string key = LeadingKey().Match(line).Groups["key"].Value;
        return StudyReader.Keys.Contains(key) || StudyReader.ClaimKeys.Contains(key);
    }

    [GeneratedRegex("^(?<indent> *)(?<fence>`{3,}|~{3,})[^`]*$")]
    private static partial Regex Opening();

    [GeneratedRegex(@"[:-] +[|>][-+0-9]* *(#.*)?$")]
    private static partial Regex BlockScalarHeader();

    [GeneratedRegex("""^[-\s{"']*(?<key>[a-z][-a-z]*)["']?:""")]
    private static partial Regex LeadingKey();
}
