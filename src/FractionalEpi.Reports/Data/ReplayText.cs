using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Reports.Data;

/// <summary>One witness, condition by condition, as the search saw it and as the referee does.</summary>
internal static class ReplayText
{
    public static IEnumerable<string> Lines(
        CheckableClaim claim,
        IReadOnlyList<Hypothesis> hypotheses,
        Observation quick,
        Observation confirmed
    ) =>
        [
            claim.Info.Id,
            PlainText.OneLine(claim.Info.Says),
            $"Witness: {(quick.Case.Entries().Any() ? quick.Case : "the study's own values")}",
            .. hypotheses.SelectMany(
                (hypothesis, k) =>
                    Step(
                        $"Hypothesis {hypothesis.Name}: {hypothesis.Text}",
                        quick.Hypotheses.ElementAtOrDefault(k),
                        confirmed.Hypotheses.ElementAtOrDefault(k)
                    )
            ),
            .. Step($"Check: {claim.Info.Check}", quick.Conclusion, confirmed.Conclusion),
            "",
            confirmed.Fails
                ? $"The hypotheses are met and the check fails: the claim is refuted. {claim.Info.Assumption}".TrimEnd()
                : "This case does not refute the claim.",
        ];

    private static IEnumerable<string> Step(string heading, Evidence? quick, Evidence? precise) =>
        [
            "",
            PlainText.OneLine(heading),
            .. Describe("In double precision", quick),
            .. Describe("In high precision", precise),
        ];

    private static IEnumerable<string> Describe(string how, Evidence? evidence)
    {
        string outcome = evidence?.Truth switch
        {
            null => "not reached",
            Truth.True => "true",
            Truth.Tie => "true to within the error",
            Truth.False => "false",
            _ => $"undecided, because {evidence.Reason}",
        };
        yield return $"  {how}{(evidence is { Method.Length: > 0 } ? $", by {evidence.Method}" : "")}: {outcome}{(evidence?.Time is { } t ? $" at t = {DecimalText.Of(t, 8)}" : "")}";
        if (evidence?.Sides is var (left, relation, right))
        {
            yield return $"    left    {left.Label} = {left.Text}";
            yield return $"    right   {right.Label} = {right.Text}";
            yield return $"    margin  {Report.Margin(evidence)} for left {relation.Symbol()} right";
        }

        if (evidence is { Detail.Length: > 0 })
        {
            yield return $"    {evidence.Detail}";
        }
    }
}
