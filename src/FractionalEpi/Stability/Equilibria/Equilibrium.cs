using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability.Equilibria;

/// <summary>An approximate equilibrium, which Krawczyk's test can turn into a box that certainly holds a true one.</summary>
internal sealed class Equilibrium(EquilibriumSystem system, double[] approximate)
{
    private const double Negligible = 1e-13;

    private readonly Dictionary<int, object> enclosures = [];

    public EquilibriumSystem System => system;

    /// <summary>Whether this is the system's reference state, taken as it is although it is not at rest.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The state, with what is zero exactly zero.</summary>
    public double[] State => field ??= [.. Enclose<Float64>().Select(x => x.Contains(0) ? 0 : x.Middle.ToDouble())];

    /// <summary>The sum of some states, before the equilibrium is enclosed.</summary>
    public double Approximate(int[] states) => states.Sum(i => approximate[i]);

    /// <summary>The largest |fᵢ| at <see cref="State"/>.</summary>
    public double Residual
    {
        get
        {
            double[] value = new double[State.Length];
            system.Model.Field(0, State, value);
            return MaxNorm.Of(value);
        }
    }

    /// <exception cref="UndecidedException">The equilibrium is not a simple root.</exception>
    public Interval<T>[] Enclose<T>()
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (IsGiven)
        {
            return [.. system.EncloseReference<T>().Select((value, i) => system.IsSetAside(i) ? 0 : value)];
        }

        if (!enclosures.TryGetValue(T.Bits, out object? known))
        {
            int[] support =
            [
                .. system.Unknowns.Where(i => Math.Abs(approximate[i]) > Negligible * MaxNorm.Of(approximate)),
            ];
            enclosures[T.Bits] = known = Krawczyk<T>(support)
                ?? (support.Length < system.Unknowns.Length ? Krawczyk<T>(system.Unknowns) : null)
                ?? throw new UndecidedException(
                    "an equilibrium is degenerate, as at a bifurcation or in a continuum of them"
                );
        }

        return (Interval<T>[])known;
    }

    /// <summary>
    /// Derivatives at the equilibrium, from the side where the states are positive: if(I > 0, r*I, 0) has the slope r at I = 0.
    /// They are undefined if the equations jump there, and so is an entry that depends on the direction.
    /// </summary>
    public Interval<T>[] Slopes<T>(Tape derivatives)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        ModelCase model = system.Model;
        Interval<T>[] state = Enclose<T>(),
            exact = model.Enclose<T>(derivatives).At(0, state);
        if (!model.Model.SwitchesOnState)
        {
            return exact;
        }

        // The nudge moves a smooth function by far less than the slack.
        const double Nudge = 1e-200,
            Slack = 1e-150;
        Interval<T>[] Nudged(Tape tape, int direction) =>
            model
                .Enclose<T>(tape)
                .At(
                    0,
                    [
                        .. state.Select(
                            (x, i) => x.Is(0) ? Nudge * Math.Pow(100, direction * (double)i / state.Length) : x
                        ),
                    ]
                );
        static bool Agree(Interval<T> a, Interval<T> b) => (a - b).Widen(Slack).Contains(0);
        bool jumps = !Nudged(model.Model.FieldTape, 1)
            .Zip(model.Enclose<T>(model.Model.FieldTape).At(0, state), Agree)
            .All(agree => agree);
        return
        [
            .. exact
                .Zip(Nudged(derivatives, 1), Nudged(derivatives, -1))
                .Select(entry =>
                    jumps || !Agree(entry.Second, entry.Third) ? default
                    : Agree(entry.First, entry.Second) ? entry.First
                    : entry.Second.Widen(Slack)
                ),
        ];
    }

    /// <summary>How the equilibrium moves with a parameter, −J⁻¹ ∂f/∂p, given ∂f/∂p at it and the slopes of the initial and the stated disease-free values.</summary>
    public Interval<T>[] Sensitivity<T>(Interval<T>[] slope, Interval<T>[] initialSlope, Interval<T>[] statedSlope)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        int[] unknowns = system.Unknowns;
        Interval<T>[] referenceSlope = system.Convention?.Apply(initialSlope, statedSlope) ?? initialSlope;
        system.Laws.ForEach(law => slope[law.Pivot] = law.Exact is null ? default : -system.Total(law, referenceSlope));
        Interval<T>[] jacobian = system.EncloseJacobian(Enclose<T>());
        Interval<T>[] Residual(Interval<T>[] x) =>
            [
                .. slope.Select(
                    (value, i) => value + Interval<T>.Sum(unknowns.Select(j => jacobian[(i * slope.Length) + j] * x[j]))
                ),
            ];
        return Solve<T>(unknowns, new double[slope.Length], Residual, _ => jacobian)
            ?? throw new UndecidedException("the equilibrium's dependence on the parameter is singular");
    }

    private Interval<T>[]? Krawczyk<T>(int[] support)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        // A state may be left out only if its equation vanishes on the whole box.
        Interval<T>[]? box = Solve<T>(support, approximate, system.EncloseResidual, system.EncloseJacobian);
        Interval<T>[]? residual = box is null ? null : system.EncloseResidual(box);
        return residual is not null && system.Unknowns.Except(support).All(i => residual[i].Is(0)) ? box : null;
    }

    /// <summary>If −Y f(m) + (I − Y J(m + X)) X lies in X, then m + X holds a root (Krawczyk 1969; with Rump's inflation).</summary>
    private Interval<T>[]? Solve<T>(
        int[] support,
        double[] start,
        Func<Interval<T>[], Interval<T>[]> residual,
        Func<Interval<T>[], Interval<T>[]> jacobian
    )
        where T : struct, IReal<T>, IEndpoint<T>
    {
        int n = start.Length,
            size = support.Length;
        Interval<T>[] middle = [.. start.Select((value, i) => (Interval<T>)(support.Contains(i) ? value : 0))];
        if (size == 0)
        {
            return middle;
        }

        double[] slopes = system.Linearize(approximate, new double[n]);
        double[,] y = Matrix<double>
            .Build.Dense(size, size, (i, j) => slopes[(support[i] * n) + support[j]])
            .Inverse()
            .ToArray();
        Interval<T>[] Correction(Interval<T>[] values) =>
            [.. support.Select((_, i) => -Interval<T>.Sum(support.Select((state, k) => y[i, k] * values[state])))];
        Interval<T>[] Shift(Interval<T>[] by) =>
            [.. middle.Select((value, i) => Array.IndexOf(support, i) is >= 0 and var k ? value + by[k] : value)];

        // Each step with the double inverse gains some thirty bits.
        for (int step = 0; step <= T.Bits / 30; step++)
        {
            middle =
            [
                .. Shift(Correction(residual(middle))).Select(x => x.IsDefined ? Interval<T>.Point(x.Middle) : x),
            ];
        }

        Interval<T>[] first = Correction(residual(middle)),
            image = first;
        for (int round = 0; round < 6 && image.All(x => x.IsDefined); round++)
        {
            Interval<T>[] box = [.. image.Select(x => ((Interval<T>)0).Widen(x.Magnitude * 2))],
                matrix = jacobian(Shift(box));
            image = [.. first];
            for (int j = 0; j < size; j++)
            {
                Interval<T>[] column = Correction([
                    .. Enumerable.Range(0, n).Select(i => matrix[(i * n) + support[j]]),
                ]);
                image = [.. image.Select((value, i) => value + ((column[i] + (i == j ? 1 : 0)) * box[j]))];
            }

            if (box.Zip(image).All(pair => pair.First.Contains(pair.Second)))
            {
                return Shift(image);
            }
        }

        return null;
    }
}
