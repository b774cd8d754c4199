using System.Reflection;
using FractionalEpi.Arithmetic;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Gate;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Reports;

/// <summary>A run, and what every format says about it.</summary>
/// <param name="Run">The results.</param>
/// <param name="Folder">Where the report goes, as the user named it.</param>
/// <param name="Changes">The differences from the baseline; null if there is none.</param>
internal sealed record Report(RunResult Run, string Folder, IReadOnlyList<BaselineChange>? Changes = null)
{
    public static string Version =>
        typeof(Report)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

    /// <summary>The name of the JSON file in the folder.</summary>
    public string DataFile { get; init; } = "report.json";

    /// <summary>The baseline file, as the user named it.</summary>
    public string? Baseline { get; init; }

    public ClaimResult[] Surprises => [.. Run.Results.Where(result => !result.IsExpected)];

    public BaselineChange[] Regressions => [.. (Changes ?? []).Where(change => change.IsRegression)];

    public bool Passed => Surprises.Length == 0 && Regressions.Length == 0 && !Run.IsPartial;

    public long TotalCases => Run.Results.Sum(result => (long)result.Cases);

    public IEnumerable<(Verdict Verdict, int Count)> Counts =>
        Enum.GetValues<Verdict>().Select(verdict => (verdict, Run.Results.Count(result => result.Verdict == verdict)));

    public string Tally =>
        $"{Plural(Run.Results.Count(), "claim")} in {Plural(TotalCases, "case")}: {string.Join(", ", Counts.Where(count => count.Count > 0).Select(count => $"{count.Count} {count.Verdict.Name()}").DefaultIfEmpty("none finished"))}.";

    public string Headline =>
        string.Join(
            ' ',
            new[]
            {
                Run.IsPartial
                    ? $"Partial report: the run was interrupted with {Plural(Run.Unfinished.Count, "claim")} unfinished."
                    : "",
                Surprises.Length > 0
                    ? $"{Plural(Surprises.Length, "verdict")} {(Surprises.Length == 1 ? "is" : "are")} not as expected."
                : Run.IsPartial ? ""
                : "Every verdict is as expected.",
                Regressions.Length > 0 ? $"{Plural(Regressions.Length, "regression")} from the baseline."
                : Changes is null ? ""
                : "No regression from the baseline.",
            }.Where(sentence => sentence.Length > 0)
        );

    public static string Plural(long count, string noun) => $"{count:#,0} {noun}{(count == 1 ? "" : "s")}";

    public static string Margin(Evidence evidence) =>
        evidence.Error > 0
            ? $"{DecimalText.Of(evidence.Margin, 4)} ± {DecimalText.Of(evidence.Error, 2)}"
            : DecimalText.Of(evidence.Margin, 4);

    /// <summary>A name made of an id that is safe as a file name and as an anchor, whatever the id holds. Distinct ids give distinct names.</summary>
    public static string Slug(string id) =>
        string.Concat(
            id.Select(c =>
                char.IsAsciiLetterOrDigit(c) || c == '-' ? $"{c}"
                : c == '/' ? "."
                : $"_{(int)c:x}_"
            )
        );

    public static string WitnessFile(ClaimResult result) => $"witness.{Slug(result.Info.Id)}.yaml";

    /// <summary>The command that checks one claim again, with the same cases.</summary>
    public string Repeat(Suite suite, ClaimResult result) =>
        Shell([
            "verify",
            .. suite.Path is null ? [] : new[] { NotAnOption(suite.Path) },
            "--only",
            suite.Path is null ? result.Info.Id
            : result.Info.Id[(suite.Id.Length + 1)..] is var own && own.StartsWith('-') ? $"*/{own}"
            : own,
            "--seed",
            $"{Run.Settings.Seed}",
            .. Run.Settings.Cases is { } cases ? ["--cases", $"{cases}"] : Array.Empty<string>(),
            .. result
                .Claim.Hypotheses.Except(result.Hypotheses)
                .SelectMany(hypothesis => new[] { "--drop", hypothesis.Name }),
            .. Baseline is not null && Run.Settings.Known.ContainsKey(result.Info.Id)
                ? ["--baseline", NotAnOption(Baseline)]
                : Array.Empty<string>(),
            "--out",
            NotAnOption(Path.Join(Folder, "repeat")),
        ]);

    public string Replay(ClaimResult result) =>
        Shell(["replay", NotAnOption(Path.Join(Folder, DataFile)), result.Info.Id]);

    private static string NotAnOption(string path) => path.StartsWith('-') ? $"./{path}" : path;

    private static string Shell(IEnumerable<string> arguments) =>
        string.Join(
            ' ',
            arguments
                .Select(argument =>
                    argument.Length > 0
                    && argument.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:=".Contains(c, StringComparison.Ordinal))
                        ? argument
                        : $"'{argument.Replace("'", "'\\''", StringComparison.Ordinal)}'"
                )
                .Prepend("fracepi")
        );
}
