using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Reports.Data;

/// <summary>The building blocks of the JSON outputs. A number that is not finite is null.</summary>
internal static class JsonText
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static string Write(JsonNode node) => node.ToJsonString(Options) + "\n";

    /// <summary>Adding 0 turns −0 into 0.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray Texts(IEnumerable<string> values) => List(values, value => value);

    public static JsonObject Map(IEnumerable<(string Name, double Value)> entries) =>
        [.. entries.Select(entry => KeyValuePair.Create(entry.Name, Number(entry.Value)))];

    /// <summary>The values of a case that are fractions, as text such as "1/3"; null if it has none.</summary>
    public static JsonObject? Fractions(Case? sample)
    {
        if (sample is null)
        {
            return null;
        }

        JsonObject fractions = [];
        foreach ((int index, string name) in sample.Names.Index())
        {
            if (sample.FractionAt(index) is { } fraction)
            {
                fractions[name] = fraction.ToString();
            }
        }

        return fractions.Count > 0 ? fractions : null;
    }

    /// <summary>The values of a case by name, and its matrix by rows.</summary>
    public static JsonObject? Of(Case? sample)
    {
        if (sample is null)
        {
            return null;
        }

        JsonObject values = Map(sample.Names.Zip(sample.Values));
        if (sample.Matrix is { } matrix)
        {
            values[Case.MatrixName] = List(matrix.ToRowArrays(), Numbers);
        }

        return values;
    }
}
