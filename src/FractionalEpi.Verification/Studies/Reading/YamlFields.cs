using System.Diagnostics.CodeAnalysis;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>Reads YAML values as the shapes that a study uses, noting each mistake and carrying on.</summary>
internal sealed class YamlFields(ICollection<Diagnostic> errors)
{
    public void Report(SourceText place, string message) => errors.Add(place.Error(message));

    /// <summary>A mapping with fixed keys.</summary>
    public Dictionary<string, YamlValue> Record(YamlValue value, string what, string[] keys)
    {
        Dictionary<string, YamlValue> fields = [];
        foreach ((SourceText key, YamlValue field) in Entries(value, what))
        {
            if (!keys.Contains(key.Value))
            {
                string suggestion = Names.Suggestion(key.Value, keys);
                string hint = suggestion.Length > 0 ? suggestion : $" The keys are {string.Join(", ", keys)}.";
                Report(key, $"Unknown key '{key}' in {what}.{hint}");
            }
            else if (!fields.TryAdd(key.Value, field))
            {
                Report(key, $"'{key}' is given twice.");
            }
        }

        return fields;
    }

    public IEnumerable<(SourceText Key, YamlValue Value)> Entries(YamlValue? value, string what)
    {
        if (value is not YamlValue.Mapping mapping)
        {
            if (!IsAbsent(value))
            {
                Report(value.Place, $"Expected 'name: value' pairs for {what}, with a space after each colon.");
            }

            yield break;
        }

        foreach ((int index, (YamlValue key, YamlValue entry)) in mapping.Entries.Index())
        {
            if (IsFragment(mapping, index))
            {
                Report(key.Place, AdviceOnFragment(key.Place.Value));
            }
            else if (Text(key, $"a name in {what}") is { } name)
            {
                bool isCutShort = IsFragment(mapping, index + 1);
                yield return (name, isCutShort ? new YamlValue.Scalar(entry.Place.AsReported()) : entry);
            }
        }
    }

    public IReadOnlyList<YamlValue> Items(YamlValue? value, string what)
    {
        if (value is not YamlValue.Sequence sequence)
        {
            if (!IsAbsent(value))
            {
                Report(value.Place, $"Expected a list for {what}: [a, b], or one item on each line after '- '.");
            }

            return [];
        }

        if (sequence.IsFlow && sequence.Items.FirstOrDefault(HasOpenParenthesis) is { } split)
        {
            Report(
                split.Place,
                "Inside [ ], YAML splits an expression at a comma. Put the whole expression in quotes."
            );
            return [];
        }

        return sequence.Items;
    }

    /// <summary>A scalar that is not empty; null if absent or wrong.</summary>
    public SourceText? Text(YamlValue? value, string what)
    {
        switch (value)
        {
            case null:
                return null;
            case YamlValue.Scalar { IsEmpty: false } scalar:
                return scalar.Text;
            case YamlValue.Scalar:
                Report(value.Place, $"A value is missing for {what}.");
                return null;
            default:
                string found = value is YamlValue.Sequence ? "list" : "mapping";
                Report(
                    value.Place,
                    $"Expected one value for {what}, but YAML reads a {found} here. Put it in quotes if it is text."
                );
                return null;
        }
    }

    public string Prose(YamlValue? value, string what) => IsAbsent(value) ? "" : Text(value, what)?.Value.Trim() ?? "";

    /// <summary>An expression. A wrong one still defines its name, so that its uses are not errors too.</summary>
    public SourceText Expression(YamlValue value, string what) => Text(value, what) ?? value.Place.AsReported();

    private static bool IsAbsent([NotNullWhen(false)] YamlValue? value) =>
        value is null or YamlValue.Scalar { IsEmpty: true };

    private static bool HasOpenParenthesis(YamlValue item) =>
        item.Place.Value.Count(c => c == '(') > item.Place.Value.Count(c => c == ')');

    /// <summary>
    /// In {a: min(x, y)} or {a: 0,5}, YAML ends the value at the comma, and takes the rest for a key that has neither a
    /// colon nor a value.
    /// </summary>
    private static bool IsFragment(YamlValue.Mapping mapping, int index)
    {
        if (!mapping.IsFlow || index == 0 || index >= mapping.Entries.Count)
        {
            return false;
        }

        if (mapping.Entries[index] is not (YamlValue.Scalar key, YamlValue.Scalar { IsEmpty: true }))
        {
            return false;
        }

        int afterKey = key.Text.Start + key.Text.Value.Length;
        return key.Text.Content.ElementAtOrDefault(afterKey) != ':';
    }

    private static string AdviceOnFragment(string fragment) =>
        fragment.All(char.IsAsciiDigit)
            ? "A comma splits a number here. Write a decimal point, as in 0.5."
            : "Inside { }, YAML splits a value at a comma. Put the whole expression in quotes, "
                + "or write one 'name: value' on each line.";
}
