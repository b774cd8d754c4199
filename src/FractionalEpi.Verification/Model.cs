using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Verification;

/// <summary>
/// A system of Caputo equations with its parameters and initial values. The properties are the keys of a study file,
/// and each is optional until something needs it.
/// </summary>
/// <remarks>
/// The methods throw <see cref="InputException"/> for mistakes in the model, and <see cref="ArithmeticException"/> with
/// the reason where the numerics cannot give an answer that can be trusted. Rates that depend on the time are frozen at
/// t = 0 for the equilibria and R0.
/// </remarks>
public sealed record Model
{
    /// <summary>The heading in reports.</summary>
    public string Title { get; init; } = "";

    /// <summary>Where the model was published.</summary>
    public string Source { get; init; } = "";

    /// <summary>Each state with the right-hand side of its equation. Results list the states in this order.</summary>
    public IReadOnlyList<(string State, Formula Rate)> Equations { get; init; } = [];

    /// <summary>The order of all equations, in (0, 1].</summary>
    public Formula? Order { get; init; }

    /// <summary>The order of each equation, in place of <see cref="Order"/>.</summary>
    public IReadOnlyList<(string State, Formula Order)> Orders { get; init; } = [];

    /// <summary>Numbers, or formulas in other parameters and the time.</summary>
    public IReadOnlyList<(string Name, Formula Value)> Parameters { get; init; } = [];

    /// <summary>Named formulas, which may use the states. A name such as <c>f(x, y)</c> defines a function.</summary>
    public IReadOnlyList<(string Name, Formula Value)> Let { get; init; } = [];

    /// <summary>The states at t = 0.</summary>
    public IReadOnlyList<(string State, Formula Value)> Initial { get; init; } = [];

    /// <summary>The infected states, which equilibria and R0 need.</summary>
    public IReadOnlyList<string> Infected { get; init; } = [];

    /// <summary>The rates of new infections. If there are none, they are inferred from the equations.</summary>
    public IReadOnlyList<(string State, Formula Rate)> NewInfections { get; init; } = [];

    /// <summary>The disease-free values of some states, where the equations leave a choice.</summary>
    public IReadOnlyList<(string State, Formula Value)> DiseaseFree { get; init; } = [];

    /// <summary>The names of the states, in the order of the equations.</summary>
    public IReadOnlyList<string> States => [.. Equations.Select(equation => equation.State)];

    /// <summary>The same model with another value of a parameter, or another initial value of a state.</summary>
    /// <exception cref="ArgumentException">The model has no parameter or state of that name.</exception>
    public Model With(string name, Formula value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        bool IsMeant(string candidate) => Names.Canonical(candidate) == Names.Canonical(name);

        if (Parameters.Any(parameter => IsMeant(parameter.Name)))
        {
            return this with
            {
                Parameters = [.. Parameters.Select(old => IsMeant(old.Name) ? (old.Name, value) : old)],
            };
        }

        if (States.Any(IsMeant))
        {
            return this with { Initial = [.. Initial.Where(old => !IsMeant(old.State)), (name, value)] };
        }

        string suggestion = Names.Suggestion(name, Parameters.Select(parameter => parameter.Name).Concat(States));
        throw new ArgumentException($"The model has no parameter or state '{name}'.{suggestion}", nameof(name));
    }

    /// <summary>Solves the equations from 0 to <paramref name="end"/> with the adaptive solver.</summary>
    /// <returns>The run, whose status says whether it reached the end.</returns>
    public AdaptiveSolution Solve(
        double end,
        AdaptiveOptions? options = null,
        CancellationToken cancellation = default
    ) => AdaptiveSolver.Solve(ToProblem(end), end, options, cancellation);

    /// <summary>The initial value problem, with its exact Jacobian, for any solver and for one thread.</summary>
    /// <param name="end">The latest time that will be asked for. The switches of the rates are found up to it.</param>
    public CaputoProblem ToProblem(double end)
    {
        if (!(end > 0 && double.IsFinite(end)))
        {
            throw new ArgumentOutOfRangeException(nameof(end), end, "The end time must be positive and finite.");
        }

        return Bind().Trajectory().Problem(end);
    }

    /// <summary>Where the population settles when no one is infected.</summary>
    public SteadyState DiseaseFreeEquilibrium()
    {
        Epidemic epidemic = Bind().Epidemic(thorough: false);
        return new(epidemic, epidemic.DiseaseFree);
    }

    /// <summary>The endemic equilibria found. Each is proved to exist, but not that there is no other.</summary>
    public IReadOnlyList<SteadyState> EndemicEquilibria()
    {
        Epidemic epidemic = Bind().Epidemic(thorough: true);
        return [.. epidemic.AllEndemic.Select(equilibrium => new SteadyState(epidemic, equilibrium))];
    }

    /// <summary>The matrices F and V of van den Driessche and Watmough (2002), and R0.</summary>
    public NextGeneration NextGeneration() => new(Bind().Epidemic(thorough: false));

    /// <summary>The model as a study file.</summary>
    public override string ToString() => StudyWriter.Write(this, []);

    internal BoundModel Bind()
    {
        List<Diagnostic> errors = [];
        return BoundModel.Of(new StudyBuilder("model", errors).Build(this, []), [], errors);
    }
}
