using System.Text.Json;
using System.Text.RegularExpressions;
using FractionalEpi.Verification.Studies.Reading;

namespace FractionalEpi.Tests.Documentation;

/// <summary>An editor that follows the schema and the tool accept the same values.</summary>
public class SchemaTests
{
    private static readonly JsonElement Schema = JsonSerializer.Deserialize<JsonElement>(
        File.ReadAllText(Path.Join(Reference.Root, "docs/study.schema.json"))
    );

    private static readonly (string Yaml, string Type)[] Empty = [("", "null"), ("~", "null"), ("null", "null")];

    private static readonly (string Yaml, string Type)[] Others =
    [
        ("2021", "number"),
        ("3.2", "number"),
        ("true", "boolean"),
        ("words", "string"),
        ("\"\"", "string"),
        ("[a]", "array"),
        ("{a: b}", "object"),
    ];

    [Theory]
    [InlineData("", "title source")]
    [InlineData("claims", "id says source kind note")]
    [InlineData("figures", "says")]
    public void TheyAgreeOnEveryKindOfValueForText(string list, string keys) =>
        ShouldAgree(list, keys.Split(' '), [.. Empty, .. Others]);

    [Fact]
    public void TheyAgreeOnWhichKeysMayBeLeftEmpty()
    {
        ShouldAgree("", StudyReader.Keys, Empty);
        ShouldAgree("claims", StudyReader.ClaimKeys, Empty);
        ShouldAgree("figures", StudyReader.FigureKeys, Empty);
    }

    private static void ShouldAgree(string list, string[] keys, (string Yaml, string Type)[] values)
    {
        JsonElement parent =
            list.Length == 0 ? Schema : Schema.GetProperty("properties").GetProperty(list).GetProperty("items");
        foreach (string key in keys)
        {
            foreach ((string yaml, string type) in values)
            {
                bool allowed = Allows(parent.GetProperty("properties").GetProperty(key), yaml.Trim('"'), type);
                Reads(Study(list, key, yaml)).ShouldBe(allowed, $"{list} {key}: {yaml}");
            }
        }
    }

    /// <summary>A key without a type lists its values, and none of them is empty.</summary>
    private static bool Allows(JsonElement rule, string text, string type)
    {
        bool hasType =
            rule.TryGetProperty("type", out JsonElement types)
            && types.GetRawText().Contains($"\"{type}\"", StringComparison.Ordinal);
        bool hasPattern = rule.TryGetProperty("pattern", out JsonElement pattern);
        return hasType && (type != "string" || !hasPattern || Regex.IsMatch(text, pattern.GetString()!));
    }

    private static string Study(string list, string key, string yaml)
    {
        Dictionary<string, string> entries = list switch
        {
            "claims" => new() { ["check"] = "1 < 2" },
            "figures" => new() { ["plot"] = "t", ["to"] = "1" },
            _ => [],
        };
        entries[key] = yaml;
        string body = string.Join("\n    ", entries.Select(entry => $"{entry.Key}: {entry.Value}"));
        return list.Length == 0 ? body : $"{list}:\n  - {body}";
    }

    private static bool Reads(string study)
    {
        List<Diagnostic> errors = [];
        try
        {
            new StudyReader(errors).Read("test.yaml", study);
            return errors.Count == 0;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
