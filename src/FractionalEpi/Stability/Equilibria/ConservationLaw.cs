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
        const double Small = 1e-20;
        var random = new Random(1);
        double[] Point(Func<int, double> size)
        {
            double[] point = new double[model.Dimension];
            Array.ForEach(states, i => point[i] = size(i) * model.Scale * (0.05 + random.NextDouble()) / (1.05 * point.Length));
            return point;
        }

        double[][] points = [.. Enumerable.Range(0, states.Length + 8).Select(_ => Point(_ => 1))];
        double[][] samples = [.. points.Select(point =>
        {
            double[] value = new double[point.Length];
            model.Field(0, point, value);
            return value;
        }).Where(value => states.All(i => double.IsFinite(value[i])))];

        // A term can vanish beside the others, or underflow, at all states of one size. So a law must also hold where one state is far larger or smaller.
        Lazy<Interval<Float64>[][]> checks = new(() =>
        {
            var field = model.Enclose<Float64>(model.Model.FieldTape);
            return [.. points.Take(3).Concat(states.SelectMany(odd => new[] { Point(i => i == odd ? 1 : Small), Point(i => i == odd ? Small : 1) }))
                .Select(point => field.At(0, [.. point.Select(x => (Interval<Float64>)x)])).Where(f => states.All(i => f[i].IsDefined))];
        });

        // A false law may hide a true one. Those states then become samples too, scaled to size 1, unless their terms cancel.
        IEnumerable<double[]> Sharp() => checks.Value.Select(f => (f, Size: states.Max(i => f[i].Magnitude.ToDouble())))
            .Where(check => check.Size > 0 && states.All(i => check.f[i].Radius.ToDouble() <= 1e-13 * check.Size))
            .Select(check => check.f.Select(value => value.IsDefined ? value.Middle.ToDouble() / check.Size : 0).ToArray());
        (List<ConservationLaw> laws, bool metFalseLaw) = Dependencies(samples, states, checks);
        return metFalseLaw ? Dependencies([.. samples.Select(f => states.Max(i => Math.Abs(f[i])) is > 0 and var size ? [.. f.Select(value => value / size)] : f), .. Sharp()], states, checks).Laws : laws;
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

    /// <summary>Each equation's values are orthogonalised against the earlier ones; if nothing is left, it is their combination.</summary>
    private static (List<ConservationLaw> Laws, bool MetFalseLaw) Dependencies(double[][] samples, int[] states, Lazy<Interval<Float64>[][]> checks)
    {
        List<(double[] Values, double[] Combination)> basis = [];
        List<ConservationLaw> laws = [];
        bool metFalseLaw = false;
        foreach (int state in samples.Length > states.Length ? states : [])
        {
            double[] values = [.. samples.Select(sample => sample[state])], combination = new double[samples[0].Length];
            double size = MaxNorm.Of(values);
            combination[state] = 1;
            foreach ((double[] other, double[] itsCombination) in basis.Concat(basis))
            {
                double share = Simd.Dot(values, other) / Simd.Dot(other, other);
                Simd.AddScaled(values, -share, other);
                Simd.AddScaled(combination, -share, itsCombination);
            }

            bool isDependent = MaxNorm.Of(values) <= 1e-8 * size;
            if (isDependent && Verify(state, combination, checks.Value) is { } law)
            {
                laws.Add(law);
                continue;
            }

            metFalseLaw |= isDependent;
            basis.AddRange(MaxNorm.Of(values) > 0 ? [(values, combination)] : []);
        }

        return (laws, metFalseLaw);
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
