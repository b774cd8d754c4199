namespace FractionalEpi.Verification;

/// <summary>The running account of a claim's cases, and the verdict that it supports when no witness is found.</summary>
internal sealed class Tally(CaseSpace space)
{
    /// <summary>Past this share of undecided cases a claim is inconclusive. Cases on the edge of a range are shown but not held against it.</summary>
    public const double UndecidedShare = 0.1;

    private const int Starts = 6;

    private readonly Dictionary<string, UndecidedCases> undecided = [];
    private readonly List<Observation> closest = [];
    private readonly Spread spread = new(space);
    private int innerCases;
    private int innerUndecided;

    public int Cases { get; private set; }

    public int Discarded { get; private set; }

    public int Undecided { get; private set; }

    /// <summary>The discarded case that came nearest to meeting the hypotheses.</summary>
    public Observation? NearestMiss { get; private set; }

    /// <summary>The passing cases with the least margins, least first.</summary>
    public IReadOnlyList<Observation> Closest => closest;

    /// <summary>So many cases are undecided that more of them would change nothing.</summary>
    public bool IsHopeless => innerUndecided >= 12 && innerUndecided > 2 * innerCases;

    public bool HasTooManyUndecided => innerCases + innerUndecided > 0
        ? innerUndecided > UndecidedShare * (innerCases + innerUndecided) && (innerUndecided > 1 || innerCases == 0)
        : Undecided > UndecidedShare * (Cases + Undecided);

    public UndecidedCases[] UndecidedByReason => [.. undecided.Values.OrderByDescending(group => group.Count)];

    public void Count(Observation observation)
    {
        Evidence decisive = observation.Conclusion ?? observation.Admission;
        int inner = space.IsOnEdge(observation.Case) ? 0 : 1;
        if (decisive.Truth == Truth.Unknown)
        {
            (Undecided, innerUndecided) = (Undecided + 1, innerUndecided + inner);
            undecided[decisive.Reason] = undecided.TryGetValue(decisive.Reason, out UndecidedCases? group)
                ? group with { Count = group.Count + 1 }
                : new(decisive.Reason, 1, observation.Case, decisive.Detail);
        }
        else if (observation.Conclusion is null)
        {
            Discarded++;
        }
        else
        {
            (Cases, innerCases) = (Cases + 1, innerCases + inner);
            spread.Add(observation.Case);
        }

        Note(observation);
    }

    /// <summary>Keeps a case as a close call without counting it.</summary>
    public void Note(Observation observation)
    {
        if (observation.Conclusion is { IsMet: true } conclusion)
        {
            int place = closest.TakeWhile(other => other.Conclusion!.Margin <= conclusion.Margin).Count();
            closest.Insert(place, observation);
            closest.RemoveRange(Math.Min(Starts, closest.Count), Math.Max(0, closest.Count - Starts));
        }
        else if (observation is { Conclusion: null, Admission: { Truth: Truth.False } admission }
            && (NearestMiss is null || (observation.Hypotheses.Count, admission.Margin).CompareTo((NearestMiss.Hypotheses.Count, NearestMiss.Admission.Margin)) > 0))
        {
            NearestMiss = observation;
        }
    }

    public Histogram[] Histograms() => spread.Histograms();
}
