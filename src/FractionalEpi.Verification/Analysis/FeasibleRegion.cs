using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>Nonnegative states, with each population at most the larger of its initial and its disease-free size.</summary>
/// <param name="Populations">The states of each, and the bound on their sum.</param>
/// <param name="Leaks">Whether the flow was seen to leave the region.</param>
internal sealed record FeasibleRegion(IReadOnlyList<(int[] States, double Size)> Populations, bool Leaks)
{
    private const int Samples = 200;

    /// <summary>Hosts and vectors get a bound each, if the flow respects them all. Otherwise there is one bound for everyone.</summary>
    public static FeasibleRegion Of(Epidemic epidemic, Dictionary<int, int[]> sums)
    {
        ModelCase model = epidemic.Case;
        double Size(int[] states) =>
            Math.Max(
                states.Sum(i => epidemic.DiseaseFree.State[i]),
                states.Select(i => model.Initial[i]).Where(double.IsFinite).Sum()
            );
        FeasibleRegion Region(params (int[] States, double Size)[] populations) =>
            new(
                [.. populations.Select(population => (population.States, RoundDown(population.Size)))],
                CanLeave(model, populations, sums)
            );

        int[] all = [.. Enumerable.Range(0, model.Dimension).Except(epidemic.Model.RunningTotals).Except(sums.Keys)];
        IEnumerable<int[]> connected = epidemic.Model.Network.Populations.Select(members =>
            members.Intersect(all).ToArray()
        );
        (int[] States, double Size)[] parts =
        [
            .. connected.Where(states => states.Length > 0).Select(states => (states, Size(states))),
        ];
        return parts.Length > 1 && parts.All(part => part.Size > 0) && Region(parts) is { Leaks: false } separate
            ? separate
            : Region((all, Size(all) > 0 ? Size(all) : 1));
    }

    /// <summary>A hair inside, so that the rounded bound is not a hair outside.</summary>
    private static double RoundDown(double size) =>
        DecimalText.Round(size, 9) is var round && round <= size * (1 + 1e-14)
            ? round
            : DecimalText.Round(size * (1 - 1e-8), 9);

    /// <summary>Whether some total grows just outside its bound. The high power brings samples near the corners too.</summary>
    private static bool CanLeave(
        ModelCase model,
        (int[] States, double Size)[] populations,
        Dictionary<int, int[]> sums
    )
    {
        var random = new Random(1);
        double[] point = new double[model.Dimension],
            rate = new double[model.Dimension];
        foreach (int k in Enumerable.Range(0, Samples))
        {
            foreach ((int[] states, double size) in populations)
            {
                double[] shares =
                [
                    .. states.Select(_ => Math.Pow(1 - random.NextDouble(), k % 2 == 0 ? 1 : 30) + 1e-100),
                ];
                double scale = size * (1 + 1e-6) / shares.Sum();
                states.Zip(shares).ToList().ForEach(entry => point[entry.First] = entry.Second * scale);
            }

            foreach ((int total, int[] members) in sums)
            {
                point[total] = members.Sum(i => point[i]);
            }

            model.Field(0, point, rate);
            if (
                populations.Any(population =>
                    population.States.Sum(i => rate[i]) > 1e-9 * population.States.Sum(i => Math.Abs(rate[i]))
                )
            )
            {
                return true;
            }
        }

        return false;
    }
}
