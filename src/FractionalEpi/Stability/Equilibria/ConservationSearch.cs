using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Solvers;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// Finds the identities Σ cᵢ fᵢ ≡ 0 among some equations. Linear dependence among their values at random states
/// proposes a law, and interval arithmetic at further states accepts or refutes it.
/// </summary>
internal sealed class ConservationSearch
{
    /// <summary>Samples beyond one for each equation, since those with an undefined rate are dropped.</summary>
    private const int SpareSamples = 8;

    /// <summary>How many of the sampled states serve as checks too. One refutes a false law, barring chance.</summary>
    private const int OrdinaryChecks = 3;

    /// <summary>The share to which a lopsided check shrinks states: below the rounding of the others.</summary>
    private const double Small = 1e-20;

    /// <summary>An enclosure is sharp enough to be a sample if its radius is at most this share of its size.</summary>
    private const double SharpRadius = 1e-13;

    /// <summary>A law is proposed if at most this share of an equation is left. Generous, as it is checked.</summary>
    private const double Dependent = 1e-8;

    /// <summary>7!, which every denominator up to 10 divides. Simple coefficients are multiples of 1/7!.</summary>
    private const int Denominator = 5040;

    /// <summary>A larger coefficient is not tried as a fraction, so that the numerator fits a long.</summary>
    private const double LargestSimpleCoefficient = 1e9;

    /// <summary>Beside the pivot's 1, a smaller coefficient is taken for the rounding of a zero.</summary>
    private const double LeastCoefficient = 1e-11;

    private readonly Random random = new(1);
    private readonly ModelCase model;
    private readonly int[] states;
    private readonly double[][] points;

    /// <param name="model">The equations.</param>
    /// <param name="states">Those among which laws are sought. All other states are zero.</param>
    public ConservationSearch(ModelCase model, int[] states)
    {
        this.model = model;
        this.states = states;
        points = new double[states.Length + SpareSamples][];
        for (int k = 0; k < points.Length; k++)
        {
            points[k] = RandomState(_ => 1);
        }
    }

    /// <summary>Enclosures of f at the states where a law must hold. Most models never need them.</summary>
    private List<Interval<Float64>[]> Checks => field ??= EncloseChecks();

    public List<ConservationLaw> FindLaws()
    {
        double[][] samples = [.. points.Select(RatesAt).Where(f => states.All(i => double.IsFinite(f[i])))];
        (List<ConservationLaw> laws, bool metFalseLaw) = Dependencies(samples);
        if (!metFalseLaw)
        {
            return laws;
        }

        // A false law may hide a true one. The checks that refuted it then become samples too, all scaled to size 1.
        return Dependencies([.. samples.Select(ScaledToOne), .. SharpChecks()]).Laws;
    }

    /// <summary>Modified Gram-Schmidt, with the same steps applied to the coefficients.</summary>
    private static void Orthogonalize(Combination combination, List<Combination> basis)
    {
        foreach (Combination other in basis)
        {
            double share = Simd.Dot(combination.Values, other.Values) / Simd.Dot(other.Values, other.Values);
            Simd.AddScaled(combination.Values, -share, other.Values);
            Simd.AddScaled(combination.Coefficients, -share, other.Coefficients);
        }
    }

    private static Rational NearestSimpleFraction(double c) =>
        Math.Abs(c) < LargestSimpleCoefficient ? new Rational((long)Math.Round(c * Denominator), Denominator) : 0;

    /// <summary>Each state lies between 1/21 and all of its equal part of the population, times its weight.</summary>
    private double[] RandomState(Func<int, double> weight)
    {
        double[] point = new double[model.Dimension];
        foreach (int i in states)
        {
            double draw = random.NextDouble();
            point[i] = weight(i) * model.Scale * (0.05 + draw) / (1.05 * point.Length);
        }

        return point;
    }

    private double[] RatesAt(double[] point)
    {
        double[] rates = new double[point.Length];
        model.Field(0, point, rates);
        return rates;
    }

    /// <summary>
    /// A term can vanish beside the others, or underflow, at all states of one size. So a law must also hold where one
    /// state is far larger or far smaller than the rest.
    /// </summary>
    private List<Interval<Float64>[]> EncloseChecks()
    {
        var field = model.Enclose<Float64>(model.Model.FieldTape);
        List<double[]> checkPoints = [.. points.Take(OrdinaryChecks)];
        foreach (int odd in states)
        {
            checkPoints.Add(RandomState(i => i == odd ? 1 : Small));
            checkPoints.Add(RandomState(i => i == odd ? Small : 1));
        }

        return
        [
            .. checkPoints
                .Select(point => field.At(0, [.. point.Select(x => (Interval<Float64>)x)]))
                .Where(f => states.All(i => f[i].IsDefined)),
        ];
    }

    private double[] ScaledToOne(double[] f)
    {
        double size = states.Max(i => Math.Abs(f[i]));
        return size > 0 ? [.. f.Select(value => value / size)] : f;
    }

    /// <summary>The checks as samples of size 1, without those whose terms cancel and leave only rounding.</summary>
    private IEnumerable<double[]> SharpChecks()
    {
        foreach (Interval<Float64>[] f in Checks)
        {
            double size = states.Max(i => f[i].Magnitude.ToDouble());
            if (size > 0 && states.All(i => f[i].Radius.ToDouble() <= SharpRadius * size))
            {
                yield return [.. f.Select(value => value.IsDefined ? value.Middle.ToDouble() / size : 0)];
            }
        }
    }

    /// <summary>
    /// Each equation's values are orthogonalised against the earlier ones. If nothing is left, it is their combination.
    /// </summary>
    private (List<ConservationLaw> Laws, bool MetFalseLaw) Dependencies(double[][] samples)
    {
        List<ConservationLaw> laws = [];
        bool metFalseLaw = false;
        if (samples.Length <= states.Length)
        {
            return (laws, metFalseLaw);
        }

        List<Combination> basis = [];
        foreach (int state in states)
        {
            var rest = new Combination([.. samples.Select(f => f[state])], new double[model.Dimension]);
            rest.Coefficients[state] = 1;
            double size = MaxNorm.Of(rest.Values);

            // The second pass removes what rounding left of the first.
            Orthogonalize(rest, basis);
            Orthogonalize(rest, basis);

            double sizeLeft = MaxNorm.Of(rest.Values);
            if (sizeLeft <= Dependent * size)
            {
                ConservationLaw? law = Verify(state, rest.Coefficients);
                if (law is not null)
                {
                    laws.Add(law);
                    continue;
                }

                metFalseLaw = true;
            }

            if (sizeLeft > 0)
            {
                basis.Add(rest);
            }
        }

        return (laws, metFalseLaw);
    }

    /// <summary>Interval arithmetic tells an identity from a slow leak, such as a death rate of 1e-10.</summary>
    private ConservationLaw? Verify(int pivot, double[] coefficients)
    {
        Rational[] fractions = [.. coefficients.Select(NearestSimpleFraction)];
        var simple = new ConservationLaw(pivot, [.. fractions.Select(c => c.ToDouble())], fractions);
        if (Holds(simple))
        {
            return simple;
        }

        double[] cleaned = [.. coefficients.Select(c => Math.Abs(c) < LeastCoefficient ? 0 : c)];
        var rounded = new ConservationLaw(pivot, cleaned, Exact: null);
        return Holds(rounded) ? rounded : null;
    }

    private bool Holds(ConservationLaw law) => Checks.TrueForAll(f => law.Total(f).Contains(0));

    /// <summary>Σ cᵢ fᵢ: its value at each sample, and c.</summary>
    private sealed record Combination(double[] Values, double[] Coefficients);
}
