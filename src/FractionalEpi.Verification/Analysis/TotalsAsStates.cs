using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>
/// A state such as N with an equation of its own, that starts as the sum of a population and so stays that sum.
/// </summary>
internal static class TotalsAsStates
{
    /// <summary>Sums that agree to this share of their terms differ by rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Each such state, with the states that it is the sum of.</summary>
    public static Dictionary<int, int[]> Of(Epidemic epidemic)
    {
        IReadOnlyList<int[]> populations = epidemic.Model.Network.Populations;
        IEnumerable<int> loneStates = populations
            .Where(members => members.Length == 1)
            .Select(members => members[0])
            .Except(epidemic.Model.RunningTotals);
        Dictionary<int, int[]> totals = [];
        foreach (int state in loneStates)
        {
            int[]? summed = populations.FirstOrDefault(members =>
                members.Length > 1 && IsSumOf(state, members, epidemic.Whole)
            );
            if (summed is not null)
            {
                totals[state] = summed;
            }
        }

        return totals;
    }

    /// <summary>
    /// Each state that divides an incidence, as N does in βSI/N, and is no such sum because it also counts people who
    /// have no equation. With it come the states that it counts.
    /// </summary>
    /// <param name="epidemic">The model.</param>
    /// <param name="whole">The result of <see cref="Of"/>.</param>
    public static IEnumerable<(int Total, int[] Members)> Partial(Epidemic epidemic, Dictionary<int, int[]> whole)
    {
        EpidemicModel model = epidemic.Model;
        double[] initial = epidemic.Case.Initial;
        int[] PopulationOf(int state) => model.Network.Populations.First(members => members.Contains(state));

        foreach ((int infected, Expression incidence) in model.Infected.Zip(model.NewInfections))
        {
            foreach (int total in StatesThatDivide(incidence))
            {
                int[] members = [.. PopulationOf(infected).Except(model.RunningTotals)];
                bool isLoneState = PopulationOf(total).Length == 1;
                if (isLoneState && !whole.ContainsKey(total) && members.Sum(i => initial[i]) <= initial[total])
                {
                    yield return (total, members);
                }
            }
        }
    }

    private static IEnumerable<int> StatesThatDivide(Expression rate) =>
        Expression
            .InOrder([rate])
            .Where(node => node.Operation == Operation.Divide)
            .Select(division => division.Operands[1])
            .Where(divisor => divisor.Operation == Operation.State)
            .Select(divisor => divisor.Index);

    /// <summary>Whether the initial values add up, and so do the rates at a point where the states do.</summary>
    private static bool IsSumOf(int state, int[] members, ModelCase model)
    {
        // The sine makes positive values with no simple relation, so that rates do not cancel by chance.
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
