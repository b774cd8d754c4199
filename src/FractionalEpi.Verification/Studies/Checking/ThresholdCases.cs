using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>
/// A threshold theorem is written (R0 &lt; 1 and …) or (R0 > 1 and …). That distinguishes two cases, and does not assert that
/// R0 is never 1, where the equilibria bifurcate and the numerics decide nothing. So a case at that point is undecided,
/// and the verdict says so.
/// </summary>
internal static class ThresholdCases
{
    /// <summary>The first comparison of each such pair in a check.</summary>
    public static IEnumerable<Comparison> In(Condition check)
    {
        Comparison[] guards =
        [
            .. check
                .Parts.OfType<Junction>()
                .Where(either => !either.IsAll)
                .SelectMany(either => either.Operands.OfType<Junction>())
                .Where(both => both.IsAll && both.UsesEquilibria)
                .SelectMany(Conjuncts),
        ];
        return guards.Where((guard, k) => guards.Skip(k + 1).Any(other => AreOpposite(guard, other)));
    }

    /// <summary>Whether a point lies in neither case of such a pair.</summary>
    public static bool IsBetween(Condition check, IPoint point) =>
        In(check)
            .Any(guard =>
                !guard.UsesTrajectory && point.Compare(guard with { Relation = Relation.NotEqual }).Truth != Truth.True
            );

    private static IEnumerable<Comparison> Conjuncts(Condition condition) =>
        condition switch
        {
            Comparison { Relation: Relation.Less or Relation.Greater } strict => [strict],
            Junction { IsAll: true } both => both.Operands.SelectMany(Conjuncts),
            _ => [],
        };

    private static bool AreOpposite(Comparison a, Comparison b) =>
        a.Relation == b.Relation
            ? (a.LeftLabel, a.RightLabel) == (b.RightLabel, b.LeftLabel)
            : (a.LeftLabel, a.RightLabel) == (b.LeftLabel, b.RightLabel);
}
