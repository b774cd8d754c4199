using FractionalEpi.Reports;
using FractionalEpi.Reports.Data;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Gate;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Cli;

/// <summary>The file named by --baseline: what it holds, how a run differs from it, and its update.</summary>
internal sealed class Baseline
{
    private readonly string path;
    private readonly bool updating;
    private readonly ILookup<bool, StoredClaim> bySelection;

    private Baseline(string path, bool updating, IReadOnlyList<string> globs, IReadOnlyList<StoredClaim> claims)
    {
        (this.path, this.updating, bySelection) = (
            path,
            updating,
            claims.ToLookup(claim => ClaimSelection.Matches(globs, claim.Id))
        );
        Witnesses = claims
            .Where(claim => claim.Witness is not null)
            .ToDictionary(claim => claim.Id, claim => claim.Witness!);
    }

    public Dictionary<string, Case> Witnesses { get; }

    /// <param name="path">The file.</param>
    /// <param name="updating">Whether the run is to be recorded in it. It need not exist then.</param>
    /// <param name="globs">What selects the run's claims.</param>
    /// <param name="output">The folder of the report.</param>
    public static Baseline Open(string path, bool updating, IReadOnlyList<string> globs, string output)
    {
        if (
            Path.GetFullPath(OutputFiles.Target(path))
            == Path.GetFullPath(OutputFiles.Target(Path.Join(output, "report.json")))
        )
        {
            throw new InputException(
                path,
                "The run would write its report over this baseline, and a second run would then pass. Copy the file elsewhere, or choose another --out."
            );
        }

        if (updating)
        {
            OutputFiles.Prepare(path);
        }

        StoredReport stored = updating && !File.Exists(path) ? new([]) : StoredReport.Read(path);
        return stored.IsPartial && !updating
            ? throw new InputException(
                path,
                "This is the report of an interrupted run, so claims are missing from it. Use a complete one as the baseline."
            )
            : new(path, updating, globs, stored.Claims);
    }

    /// <summary>An update accepts the differences, and a first one has nothing to differ from.</summary>
    public List<BaselineChange> Compare(RunResult run) =>
        updating && bySelection.Count == 0
            ? []
            :
            [
                .. BaselineChange
                    .Between(bySelection[true], run)
                    .Select(change => change with { IsRegression = change.IsRegression && !updating }),
            ];

    /// <summary>Records the run if it passed, and says what was done.</summary>
    public string Update(Report report)
    {
        if (!report.Passed)
        {
            return $"Baseline not updated, because {(report.Run.IsPartial ? "the run was interrupted" : "a verdict is not as expected")}: {path}";
        }

        Output.Write(
            (
                path,
                JsonReport.Baseline(
                    bySelection[false]
                        .Concat(
                            report.Run.Results.Select(result =>
                                StoredClaim.Of(result, Witnesses.GetValueOrDefault(result.Info.Id))
                            )
                        )
                )
            )
        );
        return $"Baseline updated: {path}";
    }
}
