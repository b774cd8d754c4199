using System.Collections.Immutable;
using System.Text.Json;
using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies.Reading;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification.Gate;

/// <summary>What a report or a baseline records of one claim.</summary>
internal sealed record StoredClaim(string Id, Verdict Verdict, Case? Witness, IReadOnlyList<Measurement> Measurements)
{
    public Case? Worst { get; init; }

    /// <summary>A claim that has been mended keeps its old witness, which is the likeliest case to fail again.</summary>
    public static StoredClaim Of(ClaimResult result, Case? earlier) =>
        new(
            result.Info.Id,
            result.Verdict,
            result.Witness?.Case ?? (earlier is null ? null : result.Claim.Space.Refit(earlier)),
            result.Measurements
        );
}

/// <summary>A report.json or a baseline, read back. A baseline is a report with fewer fields, and unknown fields are passed over.</summary>
internal sealed record StoredReport(IReadOnlyList<StoredClaim> Claims)
{
    public const int Format = 1;

    private const int MaxBytes = 256 << 20;

    /// <summary>The text of each study that is not built in, so that a witness can be replayed without the file.</summary>
    public IReadOnlyList<(string Id, string File, string Text)> Studies { get; init; } = [];

    public IReadOnlyList<string> Dropped { get; init; } = [];

    public bool IsPartial { get; init; }

    /// <exception cref="InputException">The file is not a report of a format that this version reads.</exception>
    public static StoredReport Read(string path)
    {
        string text = TextFile.Read(path, MaxBytes),
            place = "the top level";
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            JsonElement root = document.RootElement;
            if (root.GetProperty("format").GetInt32() is not Format and var format)
            {
                throw new InputException(
                    path,
                    $"This version reads report format {Format}, and the file has format {format}. Update fracepi."
                );
            }

            StoredClaim[] claims =
            [
                .. root.GetProperty("claims")
                    .EnumerateArray()
                    .Select(
                        (claim, k) =>
                        {
                            place = $"claim {k + 1}";
                            return new StoredClaim(
                                Text(claim, "id"),
                                Verdicts.Parse(Text(claim, "verdict")) ?? throw new FormatException(),
                                ReadCase(claim, "witness"),
                                [
                                    .. Items(claim, "measurements")
                                        .Select(m => new Measurement(
                                            Text(m, "name"),
                                            Optional(m, "value")?.GetDouble() ?? double.NaN,
                                            Text(m, "kind") == "order"
                                        )),
                                ]
                            )
                            {
                                Worst = ReadCase(claim, "worst"),
                            };
                        }
                    ),
            ];
            place = "the top level";
            return claims.CountBy(claim => claim.Id).FirstOrDefault(count => count.Value > 1).Key is { } repeated
                ? throw new InputException(path, $"The claim '{repeated}' is recorded twice.")
                : new(claims)
                {
                    Studies =
                    [
                        .. Items(root, "studies")
                            .Select(study => (Text(study, "id"), Text(study, "file"), Text(study, "text"))),
                    ],
                    IsPartial = Optional(root, "partial")?.GetBoolean() ?? false,
                    Dropped = [.. Items(root, "dropped").Select(name => name.GetString()!)],
                };
        }
        catch (JsonException failure)
        {
            throw new InputException(
                new Diagnostic(
                    path,
                    (int)(failure.LineNumber ?? 0) + 1,
                    (int)(failure.BytePositionInLine ?? 0) + 1,
                    "This is not valid JSON. The file may be cut short, or hold a merge conflict."
                )
            );
        }
        catch (Exception failure)
            when (failure is KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException(
                path,
                $"This is not a report or a baseline of fracepi: a field is missing or wrong at {place}."
            );
        }
    }

    private static string Text(JsonElement parent, string name) =>
        parent.GetProperty(name).GetString() ?? throw new FormatException();

    private static JsonElement? Optional(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static JsonElement[] Items(JsonElement parent, string name) =>
        Optional(parent, name) is { } items ? [.. items.EnumerateArray()] : [];

    /// <summary>The numbers under a name, and beside them the fractions that some of them are the roundings of.</summary>
    private static Case? ReadCase(JsonElement claim, string name)
    {
        Case? sample = ReadNumbers(claim, name);
        if (sample is null || Optional(claim, $"{name}_exact") is not { } fractions)
        {
            return sample;
        }

        return sample with
        {
            Fractions = fractions
                .EnumerateObject()
                .ToImmutableDictionary(
                    entry => entry.Name,
                    entry => Rational.ParseFraction(Text(fractions, entry.Name))
                ),
        };
    }

    private static Case? ReadNumbers(JsonElement claim, string name) =>
        Optional(claim, name)
            ?.EnumerateObject()
            .Aggregate(Case.Empty, (sample, entry) =>
            {
                if (entry.Value.ValueKind != JsonValueKind.Array)
                {
                    return sample.Add(entry.Name, entry.Value.GetDouble());
                }

                double[][] rows =
                [
                    .. entry
                        .Value.EnumerateArray()
                        .Select(row => row.EnumerateArray().Select(value => value.GetDouble()).ToArray()),
                ];
                return rows.Length > 0 && rows.All(row => row.Length == rows.Length)
                    ? sample with
                    {
                        Matrix = Matrix<double>.Build.DenseOfRowArrays(rows),
                    }
                    : throw new FormatException();
            });
}
