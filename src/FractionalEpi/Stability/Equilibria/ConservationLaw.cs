using FractionalEpi.Arithmetic;
using FractionalEpi.Models;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>
/// A linear identity Σ cᵢ fᵢ ≡ 0, such as a closed population's. It makes equilibria come in families.
/// </summary>
/// <param name="Pivot">
/// The state whose equation the others imply. Its coefficient is 1 here and 0 in every other law.
/// </param>
/// <param name="Coefficients">c.</param>
/// <param name="Exact">c as fractions, if it is that simple.</param>
internal sealed record ConservationLaw(int Pivot, double[] Coefficients, Rational[]? Exact)
{
    /// <summary>The relative error allowed to a coefficient that is no simple fraction: thousands of ulps.</summary>
    private const double CoefficientError = 1e-12;

    /// <summary>A sum of coefficients this near to 0 or 1 is that number, with room for their errors.</summary>
    private const double SumError = 1e-9;

    public IEnumerable<int> Members => Enumerable.Range(0, Coefficients.Length).Where(i => Coefficients[i] != 0);

    /// <summary>
    /// The laws among the equations of <paramref name="states"/>, with all other states at zero. Later states become
    /// the pivots.
    /// </summary>
    public static List<ConservationLaw> Find(ModelCase model, int[] states) =>
        new ConservationSearch(model, states).FindLaws();

    /// <summary>Whether the plain sum of some states is a combination of these laws.</summary>
    public static bool ConserveSum(List<ConservationLaw> laws, int[] members, int dimension)
    {
        // Each pivot stands in one law only, so the combination is the sum of the laws whose pivots are members.
        ConservationLaw[] summed = [.. laws.Where(law => members.Contains(law.Pivot))];
        bool HasPlainCoefficient(int state)
        {
            double plain = members.Contains(state) ? 1 : 0;
            return Math.Abs(summed.Sum(law => law.Coefficients[state]) - plain) < SumError;
        }

        return Enumerable.Range(0, dimension).All(HasPlainCoefficient);
    }

    public bool MixesOrders(double[] orders) => Members.Select(i => orders[i]).Distinct().Count() > 1;

    /// <summary>
    /// The members of the lowest order. With unequal orders, theirs is the total that returns in the long run.
    /// </summary>
    public IEnumerable<int> Slowest(double[] orders) => Members.Where(i => orders[i] == Members.Min(j => orders[j]));

    public Interval<T> Coefficient<T>(int state)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        double c = Coefficients[state];
        if (c == 0)
        {
            return 0;
        }

        return Exact is null
            ? Interval<T>.Around(new Estimate<double>(c, CoefficientError * Math.Abs(c)))
            : Interval<T>.Of(Exact[state]);
    }

    /// <summary>Σ cᵢ xᵢ.</summary>
    public Interval<T> Total<T>(IReadOnlyList<Interval<T>> state)
        where T : struct, IReal<T>, IEndpoint<T> =>
        Interval<T>.Sum(
            Enumerable.Range(0, state.Count).Where(i => Coefficients[i] != 0).Select(i => Coefficient<T>(i) * state[i])
        );
}
