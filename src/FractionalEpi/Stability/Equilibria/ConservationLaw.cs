using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>A linear identity Σ cᵢ fᵢ ≡ 0, such as a closed population's. It makes equilibria come in families.</summary>
/// <param name="Pivot">The state whose equation the others imply. Its coefficient is 1 here and 0 in every other law.</param>
/// <param name="Coefficients">c.</param>
/// <param name="Exact">c as fractions, if it is that simple.</param>
internal sealed record ConservationLaw(int Pivot, double[] Coefficients, Rational[]? Exact)
{
    public IEnumerable<int> Members => Enumerable.Range(0, Coefficients.Length).Where(i => Coefficients[i] != 0);

    public bool MixesOrders(double[] orders) => Members.Select(i => orders[i]).Distinct().Count() > 1;

    /// <summary>The members of the lowest order. With unequal orders, theirs is the total that returns in the long run.</summary>
    public IEnumerable<int> Slowest(double[] orders) => Members.Where(i => orders[i] == Members.Min(j => orders[j]));

    /// <summary>The laws among the equations of <paramref name="states"/>, with all other states at zero. Later states become the pivots.</summary>
    public static List<ConservationLaw> Find(ModelCase model, int[] states)
    {
        const double Small = 1e-20;
        var random = new Random(1);
        double[] Point(Func<int, double> size)
        {
            double[] point = new double[model.Dimension];
            Array.ForEach(states, i =>
                point[i] = size(i) * model.Scale * (0.05 + random.NextDouble()) / (1.05 * point.Length)
            );
            return point;
        }

        double[][] points = [.. Enumerable.Range(0, states.Length + 8).Select(_ => Point(_ => 1))];
        double[][] samples =
        [
            .. points
                .Select(point =>
                {
                    double[] value = new double[point.Length];
                    model.Field(0, point, value);
                    return value;
                })
                .Where(value => states.All(i => double.IsFinite(value[i]))),
        ];

        // A term can vanish beside the others, or underflow, at all states of one size. So a law must also hold where one state is far larger or smaller.
        Lazy<Interval<Float64>[][]> checks = new(() =>
        {
            var field = model.Enclose<Float64>(model.Model.FieldTape);
            return
            [
                .. points
                    .Take(3)
                    .Concat(
                        states.SelectMany(odd =>
                            new[] { Point(i => i == odd ? 1 : Small), Point(i => i == odd ? Small : 1) }
                        )
                    )
                    .Select(point => field.At(0, [.. point.Select(x => (Interval<Float64>)x)]))
                    .Where(f => states.All(i => f[i].IsDefined)),
            ];
        });

        // A false law may hide a true one. Those states then become samples too, scaled to size 1, unless their terms cancel.
        IEnumerable<double[]> Sharp() =>
            checks
                .Value.Select(f => (f, Size: states.Max(i => f[i].Magnitude.ToDouble())))
                .Where(check => check.Size > 0 && states.All(i => check.f[i].Radius.ToDouble() <= 1e-13 * check.Size))
                .Select(check =>
                    check.f.Select(value => value.IsDefined ? value.Middle.ToDouble() / check.Size : 0).ToArray()
                );
        (List<ConservationLaw> laws, bool metFalseLaw) = Dependencies(samples, states, checks);
        return metFalseLaw
            ? Dependencies(
                [
                    .. samples.Select(f =>
                        states.Max(i => Math.Abs(f[i])) is > 0 and var size ? [.. f.Select(value => value / size)] : f
                    ),
                    .. Sharp(),
                ],
                states,
                checks
            ).Laws
            : laws;
    }

    /// <summary>Whether the plain sum of some states is a combination of these laws.</summary>
    public static bool ConserveSum(List<ConservationLaw> laws, int[] members, int dimension)
    {
        // Each pivot stands in one law only, so the combination can only be the sum of those with a pivot among the members.
        const double Rounding = 1e-9;
        ConservationLaw[] summed = [.. laws.Where(law => members.Contains(law.Pivot))];
        return Enumerable
            .Range(0, dimension)
            .All(i => Math.Abs(summed.Sum(law => law.Coefficients[i]) - (members.Contains(i) ? 1 : 0)) < Rounding);
    }

    public Interval<T> Coefficient<T>(int state)
        where T : struct, IReal<T>, IEndpoint<T> =>
        Coefficients[state] == 0 ? 0
        : Exact is null
            ? Interval<T>.Around(new Estimate<double>(Coefficients[state], 1e-12 * Math.Abs(Coefficients[state])))
        : Interval<T>.Of(Exact[state]);

    public Interval<T> Total<T>(IReadOnlyList<Interval<T>> state)
        where T : struct, IReal<T>, IEndpoint<T> =>
        Interval<T>.Sum(
            Enumerable.Range(0, state.Count).Where(i => Coefficients[i] != 0).Select(i => Coefficient<T>(i) * state[i])
        );

    /// <summary>Each equation's values are orthogonalised against the earlier ones; if nothing is left, it is their combination.</summary>
    private static (List<ConservationLaw> Laws, bool MetFalseLaw) Dependencies(
        double[][] samples,
        int[] states,
        Lazy<Interval<Float64>[][]> checks
    )
    {
        List<(double[] Values, double[] Combination)> basis = [];
        List<ConservationLaw> laws = [];
        bool metFalseLaw = false;
        foreach (int state in samples.Length > states.Length ? states : [])
        {
            double[] values = [.. samples.Select(sample => sample[state])],
                combination = new double[samples[0].Length];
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
        Rational[] simple =
        [
            .. combination.Select(c => Math.Abs(c) < 1e9 ? new Rational((long)Math.Round(c * 5040), 5040) : 0),
        ];
        ConservationLaw[] candidates =
        [
            new(pivot, [.. simple.Select(c => c.ToDouble())], simple),
            new(pivot, [.. combination.Select(c => Math.Abs(c) < 1e-11 ? 0 : c)], null),
        ];
        return candidates.FirstOrDefault(law => fields.All(f => law.Total(f).Contains(0)));
    }
}
