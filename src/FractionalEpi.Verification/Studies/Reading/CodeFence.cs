using System.Text.RegularExpressions;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>Finds a study that was saved with the Markdown around it, as when copied from a page or a chat.</summary>
internal static partial class CodeFence
{
    /// <summary>The columns by which a closing fence may stand further right, as after a stray space.</summary>
    private const int IndentSlack = 1;

    /// <summary>
    /// The text with all but the study's code block turned into spaces, so that every offset stays the same. Text with
    /// no fence is returned as it is.
    /// </summary>
    /// <exception cref="InputException">A part of a study stands outside that block, and would be lost.</exception>
    public static string Unwrap(string file, string content)
    {
        string[] lines = content.Split('\n');
        List<Block> blocks = Blocks(lines);
        if (blocks.Count == 0)
        {
            return content;
        }

        bool HoldsStudy(Block block) => lines[(block.Open + 1)..block.Close].Any(StartsWithKey);
        Block study = blocks.FirstOrDefault(HoldsStudy, defaultValue: blocks[0]);
        for (int index = 0; index < lines.Length; index++)
        {
            if (study.Contains(index))
            {
                continue;
            }

            string line = lines[index];
            if (StartsWithKey(line))
            {
                int indent = line.Length - line.TrimStart().Length;
                string message =
                    $"This is outside the Markdown code fence that opens on line {study.Open + 1}. "
                    + "Keep one study in a file, all inside one fence, or remove the fences.";
                throw new InputException(new Diagnostic(file, index + 1, indent + 1, message));
            }

            lines[index] = new string(' ', line.Length);
        }

        return string.Join('\n', lines);
    }

    /// <summary>The fenced blocks. As in CommonMark, one left open runs to the end.</summary>
    private static List<Block> Blocks(string[] lines)
    {
        List<Block> blocks = [];
        bool mayBeYamlText = false;
        for (int index = 0; index < lines.Length; index++)
        {
            // After 'note: |', an indented fence belongs to the note.
            mayBeYamlText |= BlockScalarHeader().IsMatch(lines[index]);
            Match opening = Opening().Match(lines[index]);
            if (!opening.Success || (mayBeYamlText && opening.Groups["indent"].Length > 0))
            {
                continue;
            }

            int close = Array.FindIndex(lines, index + 1, line => Closes(line, opening));
            var block = new Block(index, close < 0 ? lines.Length : close);
            blocks.Add(block);
            index = block.Close;
        }

        return blocks;
    }

    /// <summary>A fence indented two or more columns past the opening one is text inside the study.</summary>
    private static bool Closes(string line, Match opening)
    {
        string fence = opening.Groups["fence"].Value;
        string text = line.Trim();
        bool isFence = text.Length >= fence.Length && text.All(mark => mark == fence[0]);
        int indent = line.IndexOf(fence[0], StringComparison.Ordinal);
        return isFence && indent <= opening.Groups["indent"].Length + IndentSlack;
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

    /// <summary>The indices of the lines with the opening and the closing fence.</summary>
    private readonly record struct Block(int Open, int Close)
    {
        public bool Contains(int line) => Open < line && line < Close;
    }
}
