using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability;

/// <summary>A linear identity Σ cᵢ fᵢ ≡ 0, such as a closed population's. It makes equilibria come in families.</summary>
/// <param name="Pivot">The state whose equation the others imply. Its coefficient is 1 here and 0 in every other law.</param>
/// <param name="Coefficients">c.</param>
/// <param name="Exact">c as fractions, if it is that simple.</param>
internal sealed record ConservationLaw(int Pivot, double[] Coefficients, Rational[]? Exact)
{
    private const int MaxCombinations = 2000;

    public IEnumerable<int> Members => Enumerable.Range(0, Coefficients.Length).Where(i => Coefficients[i] != 0);

    /// <summary>The laws among the equations of <paramref name="states"/>, with all other states at zero. Later states become the pivots.</summary>
    public static List<ConservationLaw> Find(ModelCase model, int[] states)
    {
        int n = model.Dimension;
        (double[] Point, double[] Value)[] samples = Sample(model, states);
        var field = model.Enclose<Float64>(model.Model.FieldTape);
        Lazy<Interval<Float64>[][]> enclosures = new(() => [.. samples.Select(sample => field.At(0, [.. sample.Point.Select(x => (Interval<Float64>)x)])).Where(f => states.All(i => f[i].IsDefined))]);

        // Each equation's values are orthogonalised against the earlier ones; if nothing is left, it is their combination.
        List<(double[] Values, double[] Combination)> basis = [];
        List<ConservationLaw> laws = [];
        foreach (int state in samples.Length > states.Length ? states : [])
        {
            double[] values = [.. samples.Select(sample => sample.Value[state])], combination = new double[n];
            double size = MaxNorm.Of(values);
            combination[state] = 1;
            foreach ((double[] other, double[] itsCombination) in basis.Concat(basis))
            {
                double share = Simd.Dot(values, other) / Simd.Dot(other, other);
                Simd.AddScaled(values, -share, other);
                Simd.AddScaled(combination, -share, itsCombination);
            }

            if (MaxNorm.Of(values) <= 1e-8 * size && Verify(state, combination, enclosures.Value) is { } law)
            {
                laws.Add(law);
            }
            else if (MaxNorm.Of(values) > 0)
            {
                basis.Add((values, combination));
            }
        }

        return laws;
    }

    /// <summary>
    /// One law for each closed population, with no state in two. Where laws overlap, a sum of them that counts everyone once is
    /// preferred: SIRD conserves S + I + R·(γ + δ)/γ, and the like with D, but its population is S + I + R + D.
    /// </summary>
    public static List<ConservationLaw> Populations(List<ConservationLaw> laws, int[] infected)
    {
        List<(double[] Sum, int Last)> sums = [.. laws.Select((law, k) => (law.Coefficients, k))];
        for (int next = 0; next < sums.Count && sums.Count < MaxCombinations; next++)
        {
            double[] sum = sums[next].Sum;
            sums.AddRange(laws.Index().Skip(sums[next].Last + 1).Where(other => other.Item.Members.Any(i => sum[i] != 0))
                .Select(other => (sum.Zip(other.Item.Coefficients, (a, b) => a + b).ToArray(), other.Index)));
        }

        IEnumerable<ConservationLaw> headCounts = sums
            .Where(entry => entry.Sum.All(c => c == 0 || Math.Abs(c - 1) < 1e-9) && infected.Any(i => entry.Sum[i] != 0))
            .Select(entry => new ConservationLaw(laws[entry.Last].Pivot, [.. entry.Sum.Select(c => Math.Round(c))], [.. entry.Sum.Select(c => (Rational)(c == 0 ? 0 : 1))]))
            .OrderByDescending(law => law.Members.Intersect(infected).Count());
        List<ConservationLaw> chosen = [];
        foreach (ConservationLaw law in headCounts.Concat(laws).Where(law => !chosen.Any(other => other.Members.Intersect(law.Members).Any())))
        {
            chosen.Add(law);
        }

        return chosen;
    }

    public Interval<T> Coefficient<T>(int state) where T : struct, IReal<T>, IEndpoint<T> =>
        Coefficients[state] == 0 ? 0 : Exact is null ? Interval<T>.Around(new Estimate<double>(Coefficients[state], 1e-12 * Math.Abs(Coefficients[state]))) : Interval<T>.Of(Exact[state]);

    public Interval<T> Total<T>(IReadOnlyList<Interval<T>> state) where T : struct, IReal<T>, IEndpoint<T> =>
        Interval<T>.Sum(Enumerable.Range(0, state.Count).Where(i => Coefficients[i] != 0).Select(i => Coefficient<T>(i) * state[i]));

    /// <summary>
    /// The equations at scattered states, each sample scaled to size 1. In some, one state is far larger or smaller than the
    /// rest: a term can vanish beside the others, or underflow, at all states of one size.
    /// </summary>
    private static (double[] Point, double[] Value)[] Sample(ModelCase model, int[] states)
    {
        const double Small = 1e-20;
        int n = model.Dimension;
        var random = new Random(1);
        IEnumerable<Func<int, double>> sizes = Enumerable.Repeat<Func<int, double>>(_ => 1, states.Length + 8)
            .Concat(states.SelectMany(odd => new Func<int, double>[] { i => i == odd ? 1 : Small, i => i == odd ? Small : 1 }));
        return [.. sizes.Select(size =>
        {
            double[] point = new double[n], value = new double[n];
            Array.ForEach(states, i => point[i] = size(i) * model.Scale * (0.05 + random.NextDouble()) / (1.05 * n));
            model.Field(0, point, value);
            double largest = MaxNorm.Of([.. states.Select(i => value[i])]);
            return (point, value: largest > 0 ? [.. value.Select(f => f / largest)] : value);
        }).Where(sample => states.All(i => double.IsFinite(sample.value[i])))];
    }

    /// <summary>Interval arithmetic tells an identity from a slow leak, such as a death rate of 1e-10.</summary>
    private static ConservationLaw? Verify(int pivot, double[] combination, Interval<Float64>[][] fields)
    {
        Rational[] simple = [.. combination.Select(c => Math.Abs(c) < 1e9 ? new Rational((long)Math.Round(c * 5040), 5040) : 0)];
        ConservationLaw[] candidates =
        [
            new(pivot, [.. simple.Select(c => c.ToDouble())], simple),
            new(pivot, [.. combination.Select(c => Math.Abs(c) < 1e-11 ? 0 : c)], null),
        ];
        return candidates.FirstOrDefault(law => fields.All(f => law.Total(f).Contains(0)));
    }
}
