using FractionalEpi.Arithmetic;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>The <see cref="FeasibleRegion"/> by the names of the states: in words, and as parts of a claim.</summary>
internal sealed class ChecklistRegion
{
    /// <summary>In the description, a sum of more states than this shows only its first and its last.</summary>
    private const int MaxTermsShown = 12;

    private readonly List<(string[] States, string Bound)> populations = [];

    /// <summary>Sums that cannot exceed a state which counts them; see <see cref="TotalsAsStates.Partial"/>.</summary>
    private readonly (string Sum, string Total)[] partialSums;

    private readonly bool leaks;
    private readonly bool hasFurtherConservedTotals;

    public ChecklistRegion(string[] states, Epidemic epidemic)
    {
        string[] NamesOf(int[] members) => [.. members.Select(i => states[i])];

        Dictionary<int, int[]> sums = TotalsAsStates.Of(epidemic);
        Sums = [.. sums.Select(sum => (states[sum.Key], Sum(NamesOf(sum.Value))))];
        partialSums =
        [
            .. TotalsAsStates
                .Partial(epidemic, sums)
                .Select(part => (Sum(NamesOf(part.Members)), states[part.Total]))
                .Distinct(),
        ];

        var feasible = FeasibleRegion.Of(epidemic, sums);
        foreach (FeasibleRegion.Population population in feasible.Populations)
        {
            populations.Add((NamesOf(population.States), DecimalText.Of(population.Size)));
        }

        leaks = feasible.Leaks;
        hasFurtherConservedTotals = epidemic.Laws.Count > 1 + epidemic.Model.RunningTotals.Count;
    }

    /// <summary>The states that are the sum of others, each with that sum.</summary>
    public IReadOnlyList<(string Total, string Sum)> Sums { get; }

    /// <summary>The largest value of a state, which is the bound on its population.</summary>
    public string BoundOf(string state) => populations.First(population => population.States.Contains(state)).Bound;

    /// <summary>The conditions that keep some states in the region, where their ranges alone do not.</summary>
    public List<string> Limits(string[] varied)
    {
        List<string> limits = [];
        foreach ((string[] states, string bound) in populations)
        {
            string[] members = [.. states.Intersect(varied)];
            if (members.Length > 1)
            {
                limits.Add($"{Sum(members)} <= {bound}");
            }
        }

        limits.AddRange(partialSums.Select(part => $"{part.Sum} <= {part.Total}"));
        return limits;
    }

    public string Describe()
    {
        IEnumerable<string> bounds = populations.Select(part => $"{ShortSum(part.States)} ≤ {part.Bound}");
        string each = populations.Count > 1 ? "each " : "";
        List<string> clauses =
        [
            $"all states nonnegative with {string.Join(" and ", bounds)}, "
                + $"{each}the larger of the initial and the disease-free population, rounded down",
            .. Sums.Select(sum => $"{sum.Total} = {sum.Sum}"),
            .. partialSums.Select(part => $"{part.Sum} ≤ {part.Total}"),
        ];
        List<string> sentences = [string.Join(", and ", clauses)];
        if (leaks)
        {
            sentences.Add(
                "Solutions can leave this region, so a paper will use another, where the results may differ; "
                    + "state its hypotheses as claims"
            );
        }

        if (hasFurtherConservedTotals)
        {
            sentences.Add(
                "A and R0 are those of the initial conserved totals, "
                    + "so the conclusion is only for states with the same totals"
            );
        }

        return string.Join(". ", sentences);
    }

    private static string Sum(string[] names) => string.Join(" + ", names);

    private static string ShortSum(string[] names) =>
        names.Length <= MaxTermsShown ? Sum(names) : $"{names[0]} + … + {names[^1]}";
}
