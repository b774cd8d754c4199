namespace FractionalEpi.Verification;

/// <summary>Puts single cases to a claim, under the hypotheses in force.</summary>
internal sealed class Examiner(Claim claim, IReadOnlyList<string> dropped, CancellationToken cancellation)
{
    private readonly int[] active = [.. Enumerable.Range(0, claim.Hypotheses.Count).Where(i => !dropped.Contains(claim.Hypotheses[i].Name))];

    public Claim Claim => claim;

    public Hypothesis[] Hypotheses => [.. active.Select(i => claim.Hypotheses[i])];

    public ProofAttempt? Prove(bool isUntested) => claim.Prove(active, isUntested, cancellation);

    /// <summary>The hypotheses up to the first that fails, and the conclusion if all are met.</summary>
    public Observation Observe(Case sample, Rigor rigor = Rigor.Search, bool conclude = true)
    {
        cancellation.ThrowIfCancellationRequested();
        ITrial trial = claim.Open(sample, rigor, cancellation);
        List<Evidence> hypotheses = [];
        foreach (int index in active.TakeWhile(_ => hypotheses is not [.., { Truth: Truth.False }]))
        {
            hypotheses.Add(Guard(() => trial.Hypothesis(index)));
        }

        return new(sample, hypotheses, conclude && hypotheses.All(evidence => evidence.IsMet) ? Guard(trial.Conclusion) : null);
    }

    /// <summary>A failure of the numerics is neither a pass nor a refutation.</summary>
    private Evidence Guard(Func<Evidence> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            return Evidence.Undecided("the computation failed", $"{failure.GetType().Name}: {failure.Message}");
        }
        finally
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
