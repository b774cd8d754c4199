using FractionalEpi.Expressions;
using FractionalEpi.Matrices;

namespace FractionalEpi.Models;

/// <summary>A part of one flow of one equation, and what it has in common with others.</summary>
/// <param name="State">The equation.</param>
/// <param name="Term">The flow as it was written.</param>
/// <param name="Part">The part, with its sign in the equation.</param>
internal sealed record NetworkFlow(int State, FlowTerm Term, FlowPart Part)
{
    public IReadOnlySet<int> Uses { get; } = Expression.StatesIn([Part.Form]);

    /// <summary>The same for parts that differ only by a constant factor.</summary>
    public int Shape { get; set; }

    /// <summary>The rate at a state that is the same for all parts.</summary>
    public double Size { get; set; }
}

/// <summary>
/// Who moves where. A gain of one compartment is matched with a loss of another by its values at a few states, so the
/// result depends neither on how the terms are written nor on the order of the equations.
/// </summary>
internal sealed class FlowNetwork
{
    /// <summary>
    /// Two forms are proportional if the logarithms of their ratios agree to this: some hundred roundings.
    /// </summary>
    private const double SameShape = 1e-13;

    /// <summary>Relative slack for rounding when gains are weighed against a loss.</summary>
    private const double Slack = 1e-9;

    private readonly IReadOnlySet<int> runningTotals;
    private readonly ILookup<int, NetworkFlow> byShape;
    private readonly ILookup<FlowTerm, NetworkFlow> byTerm;
    private readonly HashSet<(int From, int To)> moves;

    /// <param name="model">An autonomous model at its usual values.</param>
    /// <param name="runningTotals">The states that no equation uses.</param>
    public FlowNetwork(ModelCase model, IReadOnlySet<int> runningTotals)
    {
        this.runningTotals = runningTotals;
        Size = model.Dimension;
        Terms = [.. model.Model.Field.Select(FlowTerms.OfEquation)];
        Flows =
        [
            .. from state in Enumerable.Range(0, Size)
            from term in Terms[state]
            from part in FlowPart.Of(term.Rate)
            select new NetworkFlow(state, term, part with { IsInflow = part.IsInflow == term.IsInflow }),
        ];
        Measure(model);
        byShape = Flows.ToLookup(flow => flow.Shape);
        byTerm = Flows.ToLookup(flow => flow.Term);
        moves = [];
        foreach (NetworkFlow gain in Flows.Where(flow => flow.Part.IsInflow))
        {
            moves.UnionWith(Sources(gain).Select(source => (source, gain.State)));
        }
    }

    public int Size { get; }

    /// <summary>The flows of each equation, as written.</summary>
    public IReadOnlyList<List<FlowTerm>> Terms { get; }

    public IReadOnlyList<NetworkFlow> Flows { get; }

    /// <summary>Sets of compartments between which people move, and that exchange no one with the others.</summary>
    public IReadOnlyList<int[]> Populations =>
        field ??= [.. new CouplingGraph(Size, (i, j) => Moves(i, j) || Moves(j, i)).Components()];

    public bool Moves(int from, int to) => moves.Contains((from, to));

    /// <summary>The parts of one flow of one equation that add to it.</summary>
    public IEnumerable<NetworkFlow> Gains(int state, FlowTerm term) =>
        byTerm[term].Where(flow => flow.State == state && flow.Part.IsInflow);

    /// <summary>The states that gain something of the shape of a loss.</summary>
    public IEnumerable<int> Gainers(NetworkFlow loss) =>
        byShape[loss.Shape].Where(flow => flow.Part.IsInflow && flow.State != loss.State).Select(flow => flow.State);

    /// <summary>
    /// The compartments that a gain comes out of. Every compartment loses in proportion to itself, so for a linear gain
    /// the shape is not enough: shedding and births have it too.
    /// </summary>
    public IEnumerable<int> Sources(NetworkFlow gain)
    {
        bool isContact = gain.Uses.Count > 1 && !runningTotals.Contains(gain.State);
        IEnumerable<NetworkFlow> candidates = Losses(gain).Where(loss => gain.Uses.Contains(loss.State));
        foreach (IGrouping<int, NetworkFlow> losses in candidates.GroupBy(loss => loss.State))
        {
            int source = losses.Key;
            if (isContact || (HasRateOf(gain, losses) && IsCoveredBy(gain, losses) && !GainsTheSame(source, gain)))
            {
                yield return source;
            }
        }
    }

    /// <summary>Whether a gain such as pσE has the parameters of one addend of a loss such as (σ + μ)E.</summary>
    private static bool HasRateOf(NetworkFlow gain, IEnumerable<NetworkFlow> losses)
    {
        HashSet<string> names = FlowPart.NamesIn(gain.Part.Coefficient);
        return losses.SelectMany(loss => FlowPart.NamesByAddend(loss.Part.Coefficient)).Any(names.IsSupersetOf);
    }

    private IEnumerable<NetworkFlow> Losses(NetworkFlow gain) =>
        byShape[gain.Shape].Where(flow => !flow.Part.IsInflow && flow.State != gain.State);

    /// <summary>
    /// Births bN stand in the equation of a total N as well as in that of S, and come out of neither.
    /// </summary>
    private bool GainsTheSame(int state, NetworkFlow gain) =>
        byShape[gain.Shape]
            .Any(flow =>
                flow.State == state && flow.Part.IsInflow && Math.Abs(flow.Size - gain.Size) <= Slack * gain.Size
            );

    /// <summary>
    /// No more can arrive than leaves. A running total that counts those who arrive elsewhere gets none of them.
    /// </summary>
    private bool IsCoveredBy(NetworkFlow gain, IEnumerable<NetworkFlow> losses)
    {
        bool IsBirth(NetworkFlow flow) =>
            Expression.StatesIn([flow.Term.Rate]).Contains(flow.State) && flow.Uses.Count == 1;

        bool ArrivesElsewhere(NetworkFlow other) =>
            other.Part.IsInflow && !runningTotals.Contains(other.State) && !IsBirth(other) && HasRateOf(other, losses);

        double arriving = gain.Size;
        if (runningTotals.Contains(gain.State))
        {
            arriving += byShape[gain.Shape].Where(ArrivesElsewhere).Sum(other => other.Size);
        }

        return arriving <= (1 + Slack) * losses.Sum(loss => loss.Size);
    }

    /// <summary>Sets each flow's size, and its shape by the ratios of its form at three states.</summary>
    private void Measure(ModelCase model)
    {
        var random = new Random(1);
        var forms = new Tape([.. Flows.Select(flow => flow.Part.Form)]).Bind<double, DoubleArithmetic>(model.Variables);

        // Each state lies between 0.1 and 0.9 of an equal share, so that a remainder 1 − Σxᵢ stays positive.
        double[] AtRandomState() =>
            forms.At(0, [.. Enumerable.Range(0, Size).Select(_ => (0.1 + (0.8 * random.NextDouble())) / Size)]);
        double[] first = AtRandomState();
        double[] second = AtRandomState();
        double[] third = AtRandomState();
        var coefficientTape = new Tape([.. Flows.Select(flow => flow.Part.Coefficient)]);
        double[] coefficients = coefficientTape.Evaluate<double, DoubleArithmetic>(model.Variables);

        // Sorted by one ratio, proportional forms are neighbours.
        double LogRatio(double[] values, int k) => Math.Log(Math.Abs(values[k] / first[k]));
        bool AreProportional(int j, int k) =>
            Math.Abs(LogRatio(second, j) - LogRatio(second, k)) <= SameShape
            && Math.Abs(LogRatio(third, j) - LogRatio(third, k)) <= SameShape;
        int[] sorted = [.. Enumerable.Range(0, Flows.Count).OrderBy(k => LogRatio(second, k))];
        int shape = 0;
        foreach ((int place, int k) in sorted.Index())
        {
            if (place == 0 || !AreProportional(k, sorted[place - 1]))
            {
                shape++;
            }

            Flows[k].Shape = shape;
            Flows[k].Size = coefficients[k] * first[k];
        }
    }
}
