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
    /// <summary>The laws among the equations of <paramref name="states"/>, with all other states at zero. Later states become the pivots.</summary>
    public static List<ConservationLaw> Find(ModelCase model, int[] states)
    {
        int n = model.Dimension;
        var random = new Random(1);
        (double[] Point, double[] Value)[] samples = [.. Enumerable.Range(0, states.Length + 8).Select(_ =>
        {
            double[] point = new double[n], value = new double[n];
            Array.ForEach(states, i => point[i] = model.Scale * (0.05 + random.NextDouble()) / (1.05 * n));
            model.Field(0, point, value);
            return (point, value);
        }).Where(sample => states.All(i => double.IsFinite(sample.value[i])))];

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

            if (MaxNorm.Of(values) <= 1e-8 * size && Verify(model, state, combination, [.. samples.Take(3).Select(sample => sample.Point)]) is { } law)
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

    public Interval<T> Coefficient<T>(int state) where T : struct, IReal<T>, IEndpoint<T> =>
        Coefficients[state] == 0 ? 0 : Exact is null ? Interval<T>.Around(new Estimate<double>(Coefficients[state], 1e-12 * Math.Abs(Coefficients[state]))) : Interval<T>.Of(Exact[state]);

    public Interval<T> Total<T>(IReadOnlyList<Interval<T>> state) where T : struct, IReal<T>, IEndpoint<T> =>
        Interval<T>.Sum(Enumerable.Range(0, state.Count).Where(i => Coefficients[i] != 0).Select(i => Coefficient<T>(i) * state[i]));

    /// <summary>Interval arithmetic tells an identity from a slow leak, such as a death rate of 1e-10.</summary>
    private static ConservationLaw? Verify(ModelCase model, int pivot, double[] combination, double[][] points)
    {
        var field = model.Enclose<Float64>(model.Model.FieldTape);
        Rational[] simple = [.. combination.Select(c => Math.Abs(c) < 1e9 ? new Rational((long)Math.Round(c * 5040), 5040) : 0)];
        ConservationLaw[] candidates =
        [
            new(pivot, [.. simple.Select(c => c.ToDouble())], simple),
            new(pivot, [.. combination.Select(c => Math.Abs(c) < 1e-11 ? 0 : c)], null),
        ];
        return candidates.FirstOrDefault(law => points.All(point => law.Total(field.At(0, [.. point.Select(x => (Interval<Float64>)x)])).Contains(0)));
    }
}
