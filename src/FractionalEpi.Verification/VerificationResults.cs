using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Verification;

/// <summary>What checking the claims of one or more studies found.</summary>
public sealed class VerificationResults
{
    internal VerificationResults(RunResult run)
    {
        Run = run;
        Outcomes = [.. run.Results.Select(result => new ClaimOutcome(result))];
    }

    /// <summary>The claims that finished, in the order of their studies.</summary>
    public IReadOnlyList<ClaimOutcome> Outcomes { get; }

    /// <summary>The ids of the claims that did not finish, because the run was cancelled.</summary>
    public IReadOnlyList<string> Unfinished => Run.Unfinished;

    /// <summary>Whether every claim finished with the verdict that it expects.</summary>
    public bool Passed => Unfinished.Count == 0 && Outcomes.All(outcome => outcome.IsExpected);

    internal RunResult Run { get; }

    /// <summary>The outcome of one claim.</summary>
    /// <param name="id">Its whole id, or its id within its study if no other study has that too.</param>
    /// <exception cref="KeyNotFoundException">No claim has that id, or several have.</exception>
    public ClaimOutcome this[string id]
    {
        get
        {
            if (Outcomes.FirstOrDefault(outcome => outcome.Id == id) is { } exact)
            {
                return exact;
            }

            ClaimOutcome[] matches =
            [
                .. Outcomes.Where(outcome => outcome.Id.EndsWith($"/{id}", StringComparison.Ordinal)),
            ];
            if (matches.Length == 0)
            {
                string suggestion = Names.Suggestion(id, Outcomes.Select(outcome => outcome.Id.Split('/')[^1]));
                throw new KeyNotFoundException($"No finished claim has the id '{id}'.{suggestion}");
            }

            if (matches.Length > 1)
            {
                string candidates = string.Join(" or ", matches.Select(outcome => outcome.Id));
                throw new KeyNotFoundException($"'{id}' could be {candidates}. Give the whole id.");
            }

            return matches[0];
        }
    }

    /// <summary>One line for each claim.</summary>
    public override string ToString() => string.Join('\n', Outcomes);
}
