using System.Text.RegularExpressions;
using FractionalEpi.Verification.Studies.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>Parses YAML within limits, and turns the parser's errors into advice.</summary>
internal sealed partial class YamlText
{
    /// <summary>The deepest nesting of lists and mappings. Reading recurses, and a study needs only a few.</summary>
    public const int MaxDepth = 20;

    /// <summary>
    /// The most values in a file, counting an alias as all that it stands for. Aliases of aliases grow exponentially.
    /// </summary>
    public const int MaxValues = 200_000;

    private const string MergeKey = "<<";

    private readonly string file;
    private readonly string content;

    /// <summary>What the parser reads. Each character has the offset that it has in the content.</summary>
    private readonly string yaml;

    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size)> anchors = [];

    /// <summary>The lists and mappings that are being read. One in block style has no bracket.</summary>
    private readonly Stack<(char? Bracket, int Offset)> open = [];

    private int valueCount;

    /// <summary>The offset that the parser has reached, for errors that carry no place.</summary>
    private int reached;

    /// <exception cref="InputException">Only a part of the study is inside a Markdown code fence.</exception>
    public YamlText(string file, string content)
    {
        this.file = file;
        this.content = content;

        // Pasted text brings no-break spaces, which YAML takes for letters.
        yaml = CodeFence.Unwrap(file, OddSpaces().Replace(content, " "));
        parser = new(new StringReader(yaml));
    }

    /// <exception cref="InputException">The text is not one YAML document.</exception>
    public YamlValue Parse()
    {
        try
        {
            return ReadSingleDocument();
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException)
        {
            throw new InputException(Explain(failure));
        }
    }

    private SourceText At(long offset, string value = "") =>
        new(value, file, content.Length == 0 ? "\n" : content, (int)offset);

    /// <summary>The one document that is not empty.</summary>
    private YamlValue ReadSingleDocument()
    {
        parser.Consume<StreamStart>();
        YamlValue? root = null;
        while (parser.TryConsume<DocumentStart>(out _))
        {
            YamlValue document = Read(depth: 0);
            parser.Consume<DocumentEnd>();
            if (document is YamlValue.Scalar { IsEmpty: true })
            {
                continue;
            }

            if (root is not null)
            {
                throw Mistake(document.Place, "A second document starts here. Keep one study in a file.");
            }

            root = document;
        }

        return root ?? throw Mistake(At(0), "The file is empty. A study needs 'equations', 'claims' or both.");
    }

    private static InputException Mistake(SourceText place, string message) => new(place.Error(message));

    private static YamlValue.Scalar Empty(SourceText place) => new(place with { Value = "" });

    private YamlValue Read(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        SourceText place = At(start.Start.Index, (start as Scalar)?.Value ?? "");
        int countBefore = valueCount;
        valueCount++;
        reached = (int)start.End.Index;
        if (depth > MaxDepth)
        {
            throw Mistake(place, $"Lists and mappings nest more than {MaxDepth} deep.");
        }

        if (start is NodeEvent { Tag.IsEmpty: false })
        {
            throw Mistake(place, "YAML takes a leading '!' for a tag. Write 'not', or put the value in quotes.");
        }

        YamlValue value = start switch
        {
            AnchorAlias alias => Resolve(alias, place),
            SequenceStart sequence => ReadSequence(place, sequence.Style == SequenceStyle.Flow, depth),
            MappingStart mapping => ReadMapping(place, mapping.Style == MappingStyle.Flow, depth),
            Scalar { Style: ScalarStyle.Plain, Value: "~" or "null" } => Empty(place),
            _ => new YamlValue.Scalar(place),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (value, valueCount - countBefore);
        }

        if (valueCount > MaxValues)
        {
            throw Mistake(place, $"The file has more than {MaxValues} values once its aliases are expanded.");
        }

        return value;
    }

    private YamlValue Resolve(AnchorAlias alias, SourceText place)
    {
        if (!anchors.TryGetValue(alias.Value, out (YamlValue Value, int Size) target))
        {
            throw Mistake(
                place,
                $"YAML takes a leading '*' for an alias, and no anchor '&{alias.Value}' comes before it."
            );
        }

        valueCount += target.Size;
        return target.Value;
    }

    private YamlValue.Sequence ReadSequence(SourceText place, bool isFlow, int depth) =>
        new(place, Items<SequenceEnd>(place, bracket: isFlow ? '[' : null, depth), isFlow);

    /// <summary>
    /// The merge key brings in the entries of another mapping, or of a list of them, that this one does not set. In a
    /// list the earlier mapping wins (yaml.org/type/merge.html).
    /// </summary>
    private YamlValue.Mapping ReadMapping(SourceText place, bool isFlow, int depth)
    {
        List<YamlValue> items = Items<MappingEnd>(place, bracket: isFlow ? '{' : null, depth);
        (YamlValue Key, YamlValue Value)[] written = [.. items.Chunk(2).Select(pair => (pair[0], pair[1]))];
        HashSet<string> taken = [.. written.Select(entry => entry.Key.Place.Value)];
        List<(YamlValue Key, YamlValue Value)> entries = [];
        foreach ((YamlValue key, YamlValue value) in written)
        {
            if (key.Place.Value != MergeKey)
            {
                entries.Add((key, value));
                continue;
            }

            foreach ((YamlValue Key, YamlValue Value) merged in Merged(key, value))
            {
                if (taken.Add(merged.Key.Place.Value))
                {
                    entries.Add(merged);
                }
            }
        }

        return new(place, entries, isFlow);
    }

    private static IEnumerable<(YamlValue Key, YamlValue Value)> Merged(YamlValue key, YamlValue value)
    {
        IReadOnlyList<YamlValue> sources = value is YamlValue.Sequence list ? list.Items : [value];
        if (!sources.All(source => source is YamlValue.Mapping))
        {
            throw Mistake(
                key.Place,
                "'<<' merges 'name: value' pairs. Give it an alias, or a list of aliases as in <<: [*a, *b]."
            );
        }

        return sources.Cast<YamlValue.Mapping>().SelectMany(source => source.Entries);
    }

    private List<YamlValue> Items<TEnd>(SourceText place, char? bracket, int depth)
        where TEnd : ParsingEvent
    {
        open.Push((bracket, place.Start));
        List<YamlValue> items = [];
        while (!parser.TryConsume<TEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        open.Pop();
        return items;
    }

    private Diagnostic Explain(Exception failure)
    {
        if (IndentingTab().Match(yaml) is { Success: true } tab)
        {
            return At(tab.Index + tab.Length - 1).Error("YAML does not allow tabs for indentation. Use spaces.");
        }

        if (open.TryPeek(out (char? Bracket, int Offset) innermost) && innermost.Bracket is not null)
        {
            string unclosed =
                $"This '{innermost.Bracket}' is not closed properly. "
                + "Close it, and put any value inside that has a comma, a colon or a bracket in quotes.";
            return At(innermost.Offset).Error(unclosed);
        }

        int offset = failure is YamlException { Start.Index: > 0 } located ? (int)located.Start.Index : reached;
        return At(offset).Error(Advice(failure.Message));
    }

    private static string Advice(string parserMessage)
    {
        if (parserMessage.Contains("mapping", StringComparison.OrdinalIgnoreCase))
        {
            return "YAML cannot read this line. Check that it is indented like its neighbours, "
                + "and put text that contains ': ' or starts with a quote or a bracket in quotes.";
        }

        return $"YAML cannot read this: {parserMessage.TrimEnd('.')}. "
            + "Check the indentation, the space after each ':', and that quotes and brackets are closed.";
    }

    [GeneratedRegex("^ *\t(?=[ \t]*[^ \t\n#])", RegexOptions.Multiline)]
    private static partial Regex IndentingTab();

    [GeneratedRegex("[\u00A0\u2002-\u200A\u202F]")]
    private static partial Regex OddSpaces();
}
