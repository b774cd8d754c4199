using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>The running account of a claim's cases, and the verdict that it supports when no witness is found.</summary>
internal sealed class Tally(CaseSpace space)
{
    /// <summary>Past this share of undecided cases a claim is inconclusive. Cases on the edge of a range are shown but not held against it.</summary>
    public const double UndecidedShare = 0.1;

    private const int Starts = 6;
    private const int MaxExamples = 12;

    private readonly Dictionary<string, UndecidedCases> undecided = [];
    private readonly List<Observation> closest = [];
    private readonly List<Case> examples = [];
    private readonly Spread spread = new(space);
    private int innerCases;
    private int innerUndecided;

    /// <summary>The first gap seen between the sides of a ≠ in each order: a typical size, which a pole does not inflate.</summary>
    private (double Below, double Above) firstGaps;

    public int Cases { get; private set; }

    public int Discarded { get; private set; }

    public int Undecided { get; private set; }

    /// <summary>The first cases that met the hypotheses, away from the ends of the ranges.</summary>
    public IReadOnlyList<Case> Examples => examples;

    /// <summary>A point at which the sides of a strict check meet, and that no case can stand on or be decided at.</summary>
    public (Case Case, Evidence Comparison)? Touch { get; set; }

    /// <summary>The least time to which a passing case was followed.</summary>
    public Reach? Horizon { get; private set; }

    /// <summary>How often the search came as near to an equality among the hypotheses as decimals allow, without meeting it.</summary>
    public int Unreached { get; set; }

    /// <summary>Whether the cases that meet such an equality are a few special ones, such as corners, that do not stand for the rest.</summary>
    public bool HasOnlySpecialCases => innerCases < Math.Min(Unreached, 10);

    /// <summary>Whether the sides of a ≠ were seen in both orders and all but equal, so that they most likely cross.</summary>
    public bool SidesCross =>
        closest is [{ Conclusion: { Sides.Relation: Relation.NotEqual } nearest }, ..]
        && nearest.Margin < 1e-6 * Math.Min(firstGaps.Below, firstGaps.Above);

    /// <summary>The discarded case that came nearest to meeting the hypotheses.</summary>
    public Observation? NearestMiss { get; private set; }

    /// <summary>The passing cases with the least margins, least first.</summary>
    public IReadOnlyList<Observation> Closest => closest;

    /// <summary>So many cases are undecided that more of them would change nothing.</summary>
    public bool IsHopeless => innerUndecided >= 12 && innerUndecided > 2 * innerCases;

    /// <summary>The cases that the share is taken of: those off the edges, unless there are none.</summary>
    public (int Undecided, int Total) Judged =>
        innerCases + innerUndecided > 0
            ? (innerUndecided, innerCases + innerUndecided)
            : (Undecided, Cases + Undecided);

    public bool HasTooManyUndecided =>
        Judged is var (open, total) && open > UndecidedShare * total && (open > 1 || total == 1);

    public UndecidedCases[] UndecidedByReason => [.. undecided.Values.OrderByDescending(group => group.Count)];

    public void Count(Observation observation)
    {
        Evidence decisive = observation.Conclusion ?? observation.Admission;
        int inner = space.IsOnEdge(observation.Case) ? 0 : 1;
        if (decisive.Truth == Truth.Unknown)
        {
            (Undecided, innerUndecided) = (Undecided + 1, innerUndecided + inner);
            undecided[decisive.Reason] = undecided.TryGetValue(decisive.Reason, out UndecidedCases? group)
                ? group with
                {
                    Count = group.Count + 1,
                }
                : new(decisive.Reason, 1, observation.Case, decisive.Detail);
        }
        else if (observation.Conclusion is null)
        {
            Discarded++;
        }
        else
        {
            (Cases, innerCases) = (Cases + 1, innerCases + inner);
            Horizon = Reach.Nearer(Horizon, decisive.Horizon);
            spread.Add(observation.Case);
            if (inner == 1 && examples.Count < MaxExamples)
            {
                examples.Add(observation.Case);
            }
        }

        Note(observation);
    }

    /// <summary>Shows that a special case on an edge is undecided, once for each reason, without holding it against the claim.</summary>
    public void CountEdge(Observation observation)
    {
        Evidence conclusion = observation.Conclusion!;
        if (
            innerCases > 0
            && undecided.TryAdd(conclusion.Reason, new(conclusion.Reason, 1, observation.Case, conclusion.Detail))
        )
        {
            Undecided++;
        }
    }

    /// <summary>Keeps a case as a close call without counting it.</summary>
    public void Note(Observation observation)
    {
        if (observation.Conclusion is { IsMet: true } conclusion)
        {
            double difference = conclusion.Sides is { Relation: Relation.NotEqual } sides
                ? sides.Left.Value - sides.Right.Value
                : 0;
            firstGaps = (
                firstGaps.Below > 0 ? firstGaps.Below : -difference,
                firstGaps.Above > 0 ? firstGaps.Above : difference
            );
            int place = closest.TakeWhile(other => other.Conclusion!.Margin <= conclusion.Margin).Count();
            closest.Insert(place, observation);
            closest.RemoveRange(Math.Min(Starts, closest.Count), Math.Max(0, closest.Count - Starts));
        }
        else if (
            observation is { Conclusion: null, Admission: { Truth: Truth.False } admission }
            && (
                NearestMiss is null
                || (observation.Hypotheses.Count, admission.Margin).CompareTo(
                    (NearestMiss.Hypotheses.Count, NearestMiss.Admission.Margin)
                ) > 0
            )
        )
        {
            NearestMiss = observation;
        }
    }

    public Histogram[] Histograms() => spread.Histograms();
}
