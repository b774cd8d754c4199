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
                string hint = Names.Suggestion(key.Value, keys);
                Report(
                    key,
                    $"Unknown key '{key}' in {what}.{(hint.Length > 0 ? hint : $" The keys are {string.Join(", ", keys)}.")}"
                );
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
            if (value is not (null or YamlValue.Scalar { IsEmpty: true }))
            {
                Report(value.Place, $"Expected 'name: value' pairs for {what}, with a space after each colon.");
            }

            yield break;
        }

        foreach ((int k, (YamlValue key, YamlValue entry)) in mapping.Entries.Index())
        {
            // In {a: min(x, y)} or {a: 0,5}, YAML ends the value at the comma and takes the rest for a key with no value.
            bool IsFragment(int index) =>
                mapping.IsFlow
                && index > 0
                && index < mapping.Entries.Count
                && mapping.Entries[index] is (YamlValue.Scalar text, YamlValue.Scalar { IsEmpty: true })
                && text.Text.Content.ElementAtOrDefault(text.Text.Start + text.Text.Value.Length) != ':';
            if (IsFragment(k))
            {
                Report(
                    key.Place,
                    key.Place.Value.All(char.IsAsciiDigit)
                        ? "A comma splits a number here. Write a decimal point, as in 0.5."
                        : "Inside { }, YAML splits a value at a comma. Put the whole expression in quotes, or write one 'name: value' on each line."
                );
            }
            else if (Text(key, $"a name in {what}") is { } name)
            {
                yield return (
                    name,
                    IsFragment(k + 1)
                        ? new YamlValue.Scalar(entry.Place with { Value = SourceText.AlreadyReported })
                        : entry
                );
            }
        }
    }

    public IReadOnlyList<YamlValue> Items(YamlValue? value, string what)
    {
        if (value is YamlValue.Sequence sequence)
        {
            if (
                sequence.IsFlow
                && sequence.Items.FirstOrDefault(item =>
                    item.Place.Value.Count(c => c == '(') > item.Place.Value.Count(c => c == ')')
                )
                    is { } split
            )
            {
                Report(
                    split.Place,
                    "Inside [ ], YAML splits an expression at a comma. Put the whole expression in quotes."
                );
                return [];
            }

            return sequence.Items;
        }

        if (value is not (null or YamlValue.Scalar { IsEmpty: true }))
        {
            Report(value.Place, $"Expected a list for {what}: [a, b], or one item on each line after '- '.");
        }

        return [];
    }

    /// <summary>A scalar that is not empty; null if absent or wrong.</summary>
    public SourceText? Text(YamlValue? value, string what)
    {
        if (value is not (null or YamlValue.Scalar { IsEmpty: false }))
        {
            Report(
                value.Place,
                value is YamlValue.Scalar
                    ? $"A value is missing for {what}."
                    : $"Expected one value for {what}, but YAML reads a {(value is YamlValue.Sequence ? "list" : "mapping")} here. Put it in quotes if it is text."
            );
        }

        return value is YamlValue.Scalar { IsEmpty: false } scalar ? scalar.Text : null;
    }

    public string Prose(YamlValue? value, string what) =>
        value is YamlValue.Scalar { IsEmpty: true } ? "" : Text(value, what)?.Value.Trim() ?? "";

    /// <summary>An expression. A wrong one still defines its name, so that the uses of the name are not errors too.</summary>
    public SourceText Expression(YamlValue value, string what) =>
        Text(value, what) ?? value.Place with { Value = SourceText.AlreadyReported };

    /// <summary>The canonical form of a name, or null. S(t) is accepted for S where <paramref name="isState"/>.</summary>
    public string? Name(SourceText key, bool isState = false)
    {
        string name = key.Value.Trim();
        name = isState && name.EndsWith("(t)", StringComparison.Ordinal) ? name[..^3] : name;
        if (!Names.IsValid(name))
        {
            Report(
                key,
                $"'{key}' is not a name. A name is a letter followed by letters, digits or '_', and is not 'and', 'or' or 'not'."
            );
            return null;
        }

        return Names.Canonical(name);
    }

    public List<Definition> Definitions(YamlValue? value, string what, bool functions = false, bool states = false)
    {
        List<Definition> definitions = [];
        HashSet<string> seen = [];
        foreach ((SourceText key, YamlValue body) in Entries(value, $"'{what}'"))
        {
            string[]? call =
                functions && key.Value.Contains('(', StringComparison.Ordinal) && key.Value.EndsWith(')')
                    ? key.Value[..^1].Split('(', ',')
                    : null;
            string?[] names = call is null
                ? [Name(key, states)]
                : [.. call.Select(part => Name(key with { Value = part.Trim() }))];
            if (names.Contains(null))
            {
                continue;
            }

            if (!seen.Add(names[0]!) || names.Skip(1).Distinct().Count() < names.Length - 1)
            {
                Report(
                    key,
                    definitions.Any(other => other.Name == names[0])
                        ? $"'{names[0]}' is defined twice in '{what}'."
                        : $"'{key}' names an argument twice."
                );
                continue;
            }

            definitions.Add(
                new(names[0]!, key, Expression(body, $"'{key}'"))
                {
                    Arguments = call is null ? null : [.. names.Skip(1).OfType<string>()],
                }
            );
        }

        return definitions;
    }
}
