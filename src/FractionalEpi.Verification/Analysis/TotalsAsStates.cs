using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>A state such as N with an equation of its own, that starts as the sum of a population and so stays that sum.</summary>
internal static class TotalsAsStates
{
    /// <summary>Sums that agree to this share of their terms differ by rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Each such state, with the states that it is the sum of.</summary>
    public static Dictionary<int, int[]> Of(Epidemic epidemic)
    {
        IReadOnlyList<int[]> populations = epidemic.Model.Network.Populations;
        Dictionary<int, int[]> totals = [];
        foreach (
            int state in populations
                .Where(members => members.Length == 1)
                .Select(members => members[0])
                .Except(epidemic.Model.RunningTotals)
        )
        {
            if (
                populations.FirstOrDefault(members => members.Length > 1 && IsSumOf(state, members, epidemic.Whole)) is
                { } summed
            )
            {
                totals[state] = summed;
            }
        }

        return totals;
    }

    /// <summary>Each state that divides an incidence and is no such sum, with the people that it counts beside others who have no equation.</summary>
    public static IEnumerable<(int Total, int[] Members)> Partial(Epidemic epidemic, Dictionary<int, int[]> whole)
    {
        EpidemicModel model = epidemic.Model;
        int[] PopulationOf(int state) => model.Network.Populations.First(members => members.Contains(state));
        return from entry in model.Infected.Zip(model.NewInfections)
            from division in Expression.InOrder([entry.Second])
            where division.Operation == Operation.Divide && division.Operands[1].Operation == Operation.State
            let total = division.Operands[1].Index
            let members = PopulationOf(entry.First).Except(model.RunningTotals).ToArray()
            where PopulationOf(total).Length == 1 && !whole.ContainsKey(total)
            where members.Sum(i => epidemic.Case.Initial[i]) <= epidemic.Case.Initial[total]
            select (total, members);
    }

    private static bool IsSumOf(int state, int[] members, ModelCase model)
    {
        double[] point =
        [
            .. Enumerable.Range(0, model.Dimension).Select(i => model.Scale * (2 + Math.Sin(i + 1)) / model.Dimension),
        ];
        point[state] = members.Sum(i => point[i]);
        double[] rates = new double[model.Dimension];
        model.Field(0, point, rates);

        bool AddsUp(double[] values) =>
            Math.Abs(values[state] - members.Sum(i => values[i])) <= Rounding * members.Sum(i => Math.Abs(values[i]));
        return AddsUp(model.Initial) && AddsUp(rates);
    }
}
