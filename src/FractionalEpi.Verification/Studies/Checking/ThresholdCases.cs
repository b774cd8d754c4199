using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>
/// A threshold theorem is written (R0 &lt; 1 and …) or (R0 > 1 and …). That distinguishes two cases, and does not
/// assert that R0 is never 1, where the equilibria bifurcate and the numerics decide nothing. So a case at that point
/// is undecided, and the verdict says so.
/// </summary>
internal static class ThresholdCases
{
    /// <summary>The first comparison of each such pair in a check.</summary>
    public static IEnumerable<Comparison> In(Condition check)
    {
        IEnumerable<Junction> disjunctions = check.Parts.OfType<Junction>().Where(junction => !junction.IsAll);
        IEnumerable<Junction> branches = disjunctions
            .SelectMany(disjunction => disjunction.Operands.OfType<Junction>())
            .Where(branch => branch.IsAll && branch.UsesEquilibria);
        Comparison[] guards = [.. branches.SelectMany(StrictConjuncts)];
        return guards.Where((guard, k) => guards.Skip(k + 1).Any(other => AreOpposite(guard, other)));
    }

    /// <summary>Whether a point lies in neither case of such a pair.</summary>
    public static bool IsBetween(Condition check, IPoint point) =>
        In(check).Any(guard => !guard.UsesTrajectory && MayBeEqual(guard, point));

    private static bool MayBeEqual(Comparison guard, IPoint point)
    {
        Comparison differs = guard with { Relation = Relation.NotEqual };
        return point.Compare(differs).Truth != Truth.True;
    }

    private static IEnumerable<Comparison> StrictConjuncts(Condition condition) =>
        condition switch
        {
            Comparison { Relation: Relation.Less or Relation.Greater } strict => [strict],
            Junction { IsAll: true } both => both.Operands.SelectMany(StrictConjuncts),
            _ => [],
        };

    /// <summary>x &lt; y is the opposite of y &lt; x and of x > y.</summary>
    private static bool AreOpposite(Comparison first, Comparison second)
    {
        bool hasSameSides = first.LeftLabel == second.LeftLabel && first.RightLabel == second.RightLabel;
        bool hasSwappedSides = first.LeftLabel == second.RightLabel && first.RightLabel == second.LeftLabel;
        return first.Relation == second.Relation ? hasSwappedSides : hasSameSides;
    }
}
