using System.Text.Json.Nodes;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Gate;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;
using static FractionalEpi.Reports.Data.JsonText;

namespace FractionalEpi.Reports.Data;

/// <summary>report.json, and the baseline, which is the part of it that the gate compares. Neither holds a time, so equal runs give equal files.</summary>
internal static class JsonReport
{
    public static string Render(Report report) =>
        Write(
            new JsonObject
            {
                ["format"] = StoredReport.Format,
                ["version"] = Report.Version,
                ["seed"] = report.Run.Settings.Seed,
                ["dropped"] = Texts(report.Run.Settings.Dropped),
                ["partial"] = report.Run.IsPartial,
                ["unfinished"] = Texts(report.Run.Unfinished),
                ["passed"] = report.Passed,
                ["summary"] = Map(report.Counts.Select(count => (count.Verdict.Name(), (double)count.Count))),
                ["baseline"] = report.Changes is null ? null : List(report.Changes, change => new JsonObject
                    {
                        ["id"] = change.Id,
                        ["change"] = change.Description,
                        ["regression"] = change.IsRegression,
                    }),
                ["claims"] = List(
                    report.Run.Suites.SelectMany(
                        suite => suite.Results,
                        (suite, result) => Claim(report, suite.Suite, result)
                    ),
                    claim => claim
                ),
                ["studies"] = List(
                    report.Run.Suites.Select(suite => suite.Suite).Where(suite => suite.Path is not null),
                    suite => new JsonObject
                    {
                        ["id"] = suite.Id,
                        ["file"] = suite.Path,
                        ["text"] = suite.Study!.Top.Content,
                    }
                ),
            }
        );

    public static string Baseline(IEnumerable<StoredClaim> claims) =>
        Write(
            new JsonObject
            {
                ["format"] = StoredReport.Format,
                ["claims"] = List(claims.OrderBy(claim => claim.Id, StringComparer.Ordinal), claim =>
                {
                    var entry = new JsonObject
                    {
                        ["id"] = claim.Id,
                        ["verdict"] = claim.Verdict.Name(),
                        ["witness"] = Of(claim.Witness),
                        ["witness_exact"] = Fractions(claim.Witness),
                        ["measurements"] = claim.Measurements.Count == 0 ? null : Measurements(claim.Measurements),
                    };
                    return new JsonObject(
                        entry
                            .Where(field => field.Value is not null)
                            .Select(field => KeyValuePair.Create(field.Key, (JsonNode?)field.Value!.DeepClone()))
                    );
                }),
            }
        );

    private static JsonObject Claim(Report report, Suite suite, ClaimResult result) =>
        new()
        {
            ["id"] = result.Info.Id,
            ["verdict"] = result.Verdict.Name(),
            ["expect"] = result.Info.Expect.Name(),
            ["cases"] = result.Cases,
            ["witness"] = Of(result.Witness?.Case),
            ["witness_exact"] = Fractions(result.Witness?.Case),
            ["reason"] = result.Reason,
            ["says"] = result.Info.Says,
            ["source"] = string.Join("; ", new[] { suite.Source, result.Info.Source }.Where(part => part.Length > 0)),
            ["kind"] = result.Info.Kind,
            ["note"] = result.Info.Note,
            ["check"] = result.Info.Check,
            ["settings"] = Texts(result.Info.Settings),
            ["hypotheses"] = List(result.Hypotheses, hypothesis => new JsonObject
            {
                ["name"] = hypothesis.Name,
                ["condition"] = hypothesis.Text,
            }),
            ["discarded"] = result.Discarded,
            ["undecided"] = result.UndecidedCount,
            ["aimed"] = result.Aimed,
            ["horizon"] = Number(result.Horizon),
            ["margin"] = Number(result.LeastMargin?.Margin),
            ["margin_error"] = Number(result.LeastMargin?.Error),
            ["closest"] = Of(result.ClosestCall?.Case),
            ["worst"] = Of((result.Worst ?? result.Witness)?.Case),
            ["worst_exact"] = Fractions((result.Worst ?? result.Witness)?.Case),
            ["evidence"] = result.Witness is not { Conclusion: var evidence }
                ? null
                : new JsonObject
                {
                    ["left"] = Side(evidence.Sides?.Left),
                    ["relation"] = evidence.Sides?.Relation.Symbol(),
                    ["right"] = Side(evidence.Sides?.Right),
                    ["time"] = Number(evidence.Time),
                    ["detail"] = evidence.Detail,
                    ["method"] = evidence.Method,
                    ["certified"] = result.Witness.IsCertified,
                },
            ["proof"] = result.Proof?.Description,
            ["measurements"] = Measurements(result.Measurements),
            ["command"] = report.Repeat(suite, result),
            ["replay"] = result.Witness is null ? null : report.Replay(result),
        };

    private static JsonObject? Side(Side? side) =>
        side is null
            ? null
            : new()
            {
                ["label"] = side.Label,
                ["value"] = Number(side.Value),
                ["digits"] = side.Text,
            };

    private static JsonArray Measurements(IEnumerable<Measurement> measurements) =>
        List(measurements, m => new JsonObject
        {
            ["name"] = m.Name,
            ["kind"] = m.IsOrder ? "order" : "error",
            ["value"] = Number(m.Value),
        });
}
