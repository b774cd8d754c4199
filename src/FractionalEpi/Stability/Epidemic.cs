using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;

namespace FractionalEpi.Stability;

/// <summary>The equilibria and thresholds of one case of an epidemic model, each computed when first asked for.</summary>
/// <remarks>Every member may throw <see cref="UndecidedException"/>.</remarks>
internal sealed class Epidemic
{
    private readonly Lazy<Equilibrium> diseaseFree;
    private readonly Lazy<EndemicSearch> search;

    /// <param name="model">The equations and the infected states.</param>
    /// <param name="sample">The case.</param>
    /// <param name="thorough">Whether to search for endemic equilibria from many more states.</param>
    public Epidemic(EpidemicModel model, ModelCase sample, bool thorough)
    {
        (Model, Case) = (model, sample);
        Laws = ConservationLaw.Find(sample, [.. model.Infected, .. model.Uninfected]);
        diseaseFree = new(FindDiseaseFree);
        search = new(() => new(model, new(sample, AllStates, Laws, []), DiseaseFree.State, thorough ? Math.Clamp(40_000 / (sample.Dimension * sample.Dimension), 24, 400) : 12));
    }

    public EpidemicModel Model { get; }

    public ModelCase Case { get; }

    public List<ConservationLaw> Laws { get; }

    public Equilibrium DiseaseFree => diseaseFree.Value;

    /// <summary>Whether disease-free states form a continuum even at a fixed total, as in SIR without births or waning.</summary>
    public bool HasDiseaseFreeContinuum => DiseaseFree.System.Laws.Count > Laws.Count;

    public EndemicSearch Search => search.Value;

    /// <summary>The endemic equilibria, each verified to exist.</summary>
    public IReadOnlyList<Equilibrium> AllEndemic => Search.IsAtBifurcation
        ? throw new UndecidedException("the model is within rounding of a bifurcation, where the number of equilibria changes")
        : Search.HasTraceLevel && !HasDiseaseFreeContinuum ? throw new UndecidedException($"an equilibrium has less than {DecimalText.Of(EndemicSearch.Least)} of the population infected, too little to resolve")
        : [.. Search.Equilibria.Where(equilibrium => equilibrium.State.All(x => x >= 0))];

    /// <summary>The one endemic equilibrium.</summary>
    public Equilibrium Endemic => Only(AllEndemic);

    /// <summary>Names the states that only accumulate, such as total cases or deaths, since they rule out an endemic equilibrium. Empty if there is none.</summary>
    public string CounterNote => field ??= Model.Uninfected.Except(Expression.InOrder(Model.Model.Field).Where(e => e.Operation == Operation.State).Select(e => e.Index))
        .Except(Laws.SelectMany(law => law.Members)).Select(i => Model.Model.States[i]).ToArray() is [_, ..] counters
        ? $"No equation uses {string.Join(" or ", counters)}, and a running total never comes to rest. Leave it out to find the endemic state of the others."
        : "";

    /// <summary>Whether the disease-free state attracts when no one is infected; van den Driessche and Watmough's (A5).</summary>
    public LocalStability StabilityWithoutInfection => Decide(DiseaseFree, DiseaseFree.System.Laws, Model.Uninfected);

    private int[] AllStates => [.. Enumerable.Range(0, Case.Dimension)];

    /// <summary>The one among some of the endemic equilibria.</summary>
    public Equilibrium Only(IReadOnlyList<Equilibrium> endemic) => endemic switch
    {
        [var only] => only,
        [] => throw new UndecidedException("there is no endemic equilibrium", CounterNote.Length > 0 ? CounterNote : "Add the hypothesis endemic_count() == 1."),
        _ => throw new UndecidedException("there is more than one endemic equilibrium", "Say which is meant with 'endemic-where', or leave such cases out with the hypothesis endemic_count() == 1."),
    };

    public NextGenerationMatrix<T> NextGeneration<T>() where T : struct, IReal<T>, IEndpoint<T> => new(Model, DiseaseFree);

    public Linearization<T> Linearize<T>(Equilibrium equilibrium) where T : struct, IReal<T>, IEndpoint<T> => new(equilibrium, Laws, AllStates);

    /// <summary>Stability against perturbations of some states, in high precision if doubles cannot tell.</summary>
    public static LocalStability Decide(Equilibrium equilibrium, IReadOnlyList<ConservationLaw> laws, int[] states) =>
        new Linearization<Float64>(equilibrium, laws, states).Stability is not LocalStability.Undecided and var quick
            ? quick
            : new Linearization<BigFloat>(equilibrium, laws, states).Stability;

    private Equilibrium FindDiseaseFree()
    {
        Equilibrium found = DiseaseFreeSearch.Find(Model, Case, Laws);
        Interval<Float64>[] field = Case.Enclose<Float64>(Model.Model.FieldTape).At(0, found.Enclose<Float64>());
        return Model.Infected.All(i => field[i].Contains(0))
            ? found
            : throw new UndecidedException("there is no disease-free equilibrium", "An infected state has an inflow, or an undefined rate, when no one is infected.");
    }
}
