using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>An autonomous model with some states marked as infected, and the part of their inflow that is new infection.</summary>
internal sealed class EpidemicModel
{
    /// <param name="model">The equations.</param>
    /// <param name="infected">The indices of the infected states.</param>
    /// <param name="newInfections">The rate for each of them; inferred if null.</param>
    /// <exception cref="NotSupportedException">The equations cannot be differentiated.</exception>
    public EpidemicModel(CompartmentModel model, int[] infected, IReadOnlyList<Expression>? newInfections)
    {
        (Model, Infected, IsInferred) = (model, infected, newInfections is null);
        Uninfected = [.. Enumerable.Range(0, model.States.Count).Except(infected)];
        (FlowTerm Term, bool IsNew)[][] flows = IsInferred ? Infer() : [];
        NewInfections = newInfections ?? [.. flows.Select(terms => terms.Where(flow => flow.IsNew).Aggregate(Expression.Zero, (sum, flow) => sum + flow.Term.Rate))];
        Derivative[] byInfected = [.. infected.Select(i => new Derivative(model.States[i]))];
        Tape Linearized(IEnumerable<Expression> rates) => new([.. rates.SelectMany(rate => byInfected.Select(derivative => derivative.Of(rate)))]);
        Transmission = Linearized(NewInfections);

        // Summing the other flows, where they are known, keeps the zeros of V exact.
        Transition = Linearized(infected.Select((i, k) => IsInferred
            ? flows[k].Where(flow => !flow.IsNew).Select(flow => flow.Term).Aggregate(Expression.Zero, (sum, term) => term.IsInflow ? sum - term.Rate : sum + term.Rate)
            : NewInfections[k] - model.Field[i]));
    }

    public CompartmentModel Model { get; }

    public int[] Infected { get; }

    public int[] Uninfected { get; }

    public IReadOnlyList<Expression> NewInfections { get; }

    public bool IsInferred { get; }

    /// <summary>F of van den Driessche and Watmough (2002), row by row: the Jacobian of the new infections.</summary>
    public Tape Transmission { get; }

    /// <summary>V, so that the Jacobian of the infected equations is F − V.</summary>
    public Tape Transition { get; }

    /// <summary>A flow that feeds an infected state when no one is infected, which rules out a disease-free set: G(X, 0) ≠ 0.</summary>
    public (int State, Expression Term)? FindLeak(ModelCase sample)
    {
        double[] point = [.. Enumerable.Range(0, sample.Dimension).Select(i => Infected.Contains(i) ? 0 : sample.Scale * (0.3 + (0.1 * Math.Sin(i + 1))))];
        foreach (int i in Infected)
        {
            List<FlowTerm> terms = FlowTerms.Of(Model.Field[i]);
            double[] values = new Tape([.. terms.Select(term => term.IsInflow ? term.Rate : -term.Rate)]).Bind<double, DoubleArithmetic>(sample.Variables).At(0, point);
            if (Math.Abs(values.Sum()) > 1e-12 * values.Sum(Math.Abs))
            {
                return (i, terms[values.Index().MaxBy(entry => Math.Abs(entry.Item)).Index].Rate);
            }
        }

        return null;
    }

    /// <summary>The flows of each infected state. What only looks like a move between them is new infection if nothing else is.</summary>
    private (FlowTerm Term, bool IsNew)[][] Infer()
    {
        (int State, List<FlowTerm> Terms)[] equations = [.. Infected.Select(i => (i, FlowTerms.Of(Model.Field[i])))];
        (FlowTerm Term, bool IsNew)[][] Mark((int State, Expression Rate)[] losses) =>
            [.. equations.Select(equation => equation.Terms.Select(term => (term, IsNew(term, equation.State, losses))).ToArray())];

        (FlowTerm Term, bool IsNew)[][] flows = Mark([.. equations.SelectMany(equation => equation.Terms.Where(term => !term.IsInflow).Select(term => (equation.State, term.Rate)))]);
        return flows.Any(own => own.Any(flow => flow.IsNew)) ? flows : Mark([]);
    }

    /// <summary>
    /// An inflow is new infection if it involves an uninfected state, or is a contact between two states, as in β(1 − I)I, that
    /// no other infected state loses. In a model with no uninfected state left, it also is if the state feeds itself.
    /// </summary>
    private bool IsNew(FlowTerm term, int equation, (int State, Expression Rate)[] losses)
    {
        int[] states = [.. Expression.InOrder([term.Rate]).Where(e => e.Operation == Operation.State).Select(e => e.Index)];
        bool IsMove() => losses.Where(loss => loss.State != equation).Select(loss => FlowTerms.Shape(loss.Rate)).Contains(FlowTerms.Shape(term.Rate));
        return term.IsInflow && (states.Intersect(Uninfected).Any() || (FlowTerms.StateFactors(term.Rate) >= 2 ? !IsMove() : Uninfected.Length == 0 && states.Contains(equation)));
    }
}
