using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>A YAML value with its place. Duplicate keys are kept, to be reported with everything else.</summary>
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
