using System.Text.RegularExpressions;
using FractionalEpi.Verification.Studies.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>A YAML value with its place. Duplicate keys are kept, so that they can be reported with everything else.</summary>
internal abstract record YamlValue(SourceText Place)
{
    internal sealed record Scalar(SourceText Text) : YamlValue(Text)
    {
        public bool IsEmpty => Text.Value.Trim().Length == 0;
    }

    internal sealed record Sequence(SourceText Place, IReadOnlyList<YamlValue> Items, bool IsFlow) : YamlValue(Place);

    internal sealed record Mapping(
        SourceText Place,
        IReadOnlyList<(YamlValue Key, YamlValue Value)> Entries,
        bool IsFlow
    ) : YamlValue(Place);
}

/// <summary>Parses YAML within limits, and turns the parser's errors into advice.</summary>
internal sealed partial class YamlText
{
    public const int MaxDepth = 20;

    /// <summary>The most values in a file, counting an alias as all that it stands for.</summary>
    public const int MaxValues = 200_000;

    private const string MergeKey = "<<";

    private readonly string file;
    private readonly string content;

    /// <summary>What the parser reads. Each character has the offset that it has in the content.</summary>
    private readonly string yaml;

    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size)> anchors = [];
    private readonly Stack<(char Bracket, int Offset)> open = [];
    private int values;
    private int reached;

    /// <exception cref="InputException">Only a part of the study is inside a Markdown code fence.</exception>
    public YamlText(string file, string content)
    {
        (this.file, this.content) = (file, content);

        // Pasted text brings no-break spaces, which YAML takes for letters.
        yaml = CodeFence.Unwrap(file, OddSpaces().Replace(content, " "));
        parser = new(new StringReader(yaml));
    }

    /// <exception cref="InputException">The text is not one YAML document.</exception>
    public YamlValue Parse()
    {
        try
        {
            parser.Consume<StreamStart>();
            YamlValue? root = null;
            while (parser.TryConsume<DocumentStart>(out _))
            {
                YamlValue document = Read(0);
                parser.Consume<DocumentEnd>();
                root =
                    document is YamlValue.Scalar { IsEmpty: true } ? root
                    : root is null ? document
                    : throw new InputException(
                        document.Place.Error("A second document starts here. Keep one study in a file.")
                    );
            }

            return root
                ?? throw new InputException(
                    At(0).Error("The file is empty. A study needs 'equations', 'claims' or both.")
                );
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException)
        {
            throw new InputException(Explain(failure));
        }
    }

    private SourceText At(long offset, string value = "") =>
        new(value, file, content.Length == 0 ? "\n" : content, (int)offset);

    private YamlValue Read(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        SourceText place = At(start.Start.Index, (start as Scalar)?.Value ?? "");
        int before = values++;
        reached = (int)start.End.Index;
        YamlValue value = start switch
        {
            _ when depth > MaxDepth => throw new InputException(
                place.Error($"Lists and mappings nest more than {MaxDepth} deep.")
            ),
            AnchorAlias alias => Resolve(alias, place),
            NodeEvent { Tag.IsEmpty: false } => throw new InputException(
                place.Error("YAML takes a leading '!' for a tag. Write 'not', or put the value in quotes.")
            ),
            SequenceStart sequence => ReadSequence(place, sequence.Style == SequenceStyle.Flow, depth),
            MappingStart mapping => ReadMapping(place, mapping.Style == MappingStyle.Flow, depth),
            _ => new YamlValue.Scalar(
                start is Scalar { Style: ScalarStyle.Plain, Value: "~" or "null" } ? place with { Value = "" } : place
            ),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (value, values - before);
        }

        return values <= MaxValues
            ? value
            : throw new InputException(
                place.Error($"The file has more than {MaxValues} values once its aliases are expanded.")
            );
    }

    private YamlValue Resolve(AnchorAlias alias, SourceText place)
    {
        if (!anchors.TryGetValue(alias.Value, out (YamlValue Value, int Size) target))
        {
            throw new InputException(
                place.Error($"YAML takes a leading '*' for an alias, and no anchor '&{alias.Value}' comes before it.")
            );
        }

        values += target.Size;
        return target.Value;
    }

    private YamlValue.Sequence ReadSequence(SourceText place, bool flow, int depth) =>
        new(place, Items<SequenceEnd>(place, flow ? '[' : ' ', depth), flow);

    /// <summary>
    /// The merge key brings in the entries of another mapping, or of a list of them, that this one does not set. In a
    /// list the earlier mapping wins (yaml.org/type/merge.html).
    /// </summary>
    private YamlValue.Mapping ReadMapping(SourceText place, bool flow, int depth)
    {
        YamlValue[][] pairs = [.. Items<MappingEnd>(place, flow ? '{' : ' ', depth).Chunk(2)];
        HashSet<string> taken = [.. pairs.Select(pair => pair[0].Place.Value)];
        List<(YamlValue Key, YamlValue Value)> entries = [];
        foreach (YamlValue[] pair in pairs)
        {
            (YamlValue key, YamlValue value) = (pair[0], pair[1]);
            if (key.Place.Value == MergeKey)
            {
                entries.AddRange(Merged(key, value).Where(entry => taken.Add(entry.Key.Place.Value)));
            }
            else
            {
                entries.Add((key, value));
            }
        }

        return new(place, entries, flow);
    }

    private static IEnumerable<(YamlValue Key, YamlValue Value)> Merged(YamlValue key, YamlValue value)
    {
        IReadOnlyList<YamlValue> sources = value is YamlValue.Sequence list ? list.Items : [value];
        if (!sources.All(source => source is YamlValue.Mapping))
        {
            throw new InputException(
                key.Place.Error(
                    "'<<' merges 'name: value' pairs. Give it an alias, or a list of aliases as in <<: [*a, *b]."
                )
            );
        }

        return sources.Cast<YamlValue.Mapping>().SelectMany(source => source.Entries);
    }

    private List<YamlValue> Items<TEnd>(SourceText place, char bracket, int depth)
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

        if (open.TryPeek(out (char Bracket, int Offset) flow) && flow.Bracket != ' ')
        {
            return At(flow.Offset)
                .Error(
                    $"This '{flow.Bracket}' is not closed properly. Close it, and put any value inside that has a comma, a colon or a bracket in quotes."
                );
        }

        int offset = failure is YamlException { Start.Index: > 0 } located ? (int)located.Start.Index : reached;
        return At(offset)
            .Error(
                failure.Message.Contains("mapping", StringComparison.OrdinalIgnoreCase)
                    ? "YAML cannot read this line. Check that it is indented like its neighbours, and put text that contains ': ' or starts with a quote or a bracket in quotes."
                    : $"YAML cannot read this: {failure.Message.TrimEnd('.')}. Check the indentation, the space after each ':', and that quotes and brackets are closed."
            );
    }

    [GeneratedRegex("^ *\t(?=[ \t]*[^ \t\n#])", RegexOptions.Multiline)]
    private static partial Regex IndentingTab();

    [GeneratedRegex("[\u00A0\u2002-\u200A\u202F]")]
    private static partial Regex OddSpaces();
}
