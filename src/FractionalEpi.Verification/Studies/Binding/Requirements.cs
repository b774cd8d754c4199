using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>Every key of a study is optional until something needs it. These are the checks that it is then there, and usable.</summary>
/// <param name="scope">The names in force.</param>
/// <param name="place">What has the need.</param>
/// <param name="samples">Values of the varied names to try: the nominal ones first.</param>
internal sealed class Requirements(Scope scope, SourceText place, IReadOnlyList<double[]> samples)
{
    private StudyText Study => scope.Study;

    public void Orders()
    {
        if (!Equations())
        {
            return;
        }

        if (Study.Order is null && Study.Orders.Count == 0)
        {
            Report(place, "The order of the derivative is needed. Add 'order', for example 'order: 0.9'.");
            return;
        }

        foreach (
            (int i, double order) in samples
                .SelectMany(sample => new ModelCase(scope.Model, sample).Orders.Index())
                .Where(entry => !CaputoProblem.IsOrder(entry.Item))
                .Take(1)
        )
        {
            Report(
                Study.Order ?? Study.Orders.FirstOrDefault(d => d.Name == Study.States[i])?.Body ?? place,
                $"The order must be in (0, 1], but it {(CaputoProblem.IsOrder(new ModelCase(scope.Model, samples[0]).Orders[i]) ? "reaches" : "is")} {DecimalText.Of(order)}."
            );
        }
    }

    public void InitialValues(IEnumerable<string> states)
    {
        if (states.Where(state => scope.Initial(state) == Expression.Undefined).ToArray() is [_, ..] missing)
        {
            Report(
                place,
                $"{string.Join(", ", missing.Select(state => $"'{state}'"))} {(missing.Length == 1 ? "has" : "have")} no value. Give one under 'initial'{(place == Study.Top ? "" : ", or vary it")}."
            );
        }
    }

    public void Trajectory()
    {
        Orders();
        InitialValues(Study.States);
    }

    /// <summary>The model with its infected states; null after a mistake.</summary>
    public EpidemicModel? Epidemic()
    {
        if (!Equations())
        {
            return null;
        }

        if (Study.Infected.Count == 0)
        {
            Report(
                place,
                "Equilibria and R0 need the list of infected states. Add it, for example 'infected: [E, I]'."
            );
            return null;
        }

        Dictionary<int, Expression> diseaseFree = StatedDiseaseFree();
        Expression[]? rates =
            Study.NewInfections.Count == 0
                ? null
                :
                [
                    .. Study.Infected.Select(entry =>
                        Study.NewInfections.FirstOrDefault(d => d.Name == entry.Name) is { } rate
                            ? scope.Number(rate.Body)
                            : Expression.Zero
                    ),
                ];
        if (scope.Errors.Count > 0)
        {
            return null;
        }

        if (
            scope.Model.JacobianTape is null
            || rates?.Any(rate =>
                rate.UsesQuery
                || (rate.UsesTime && scope.Model.IsAutonomous)
                || Expression.InOrder([rate]).Any(e => e is { Operation: Operation.Gamma, UsesState: true })
            ) == true
        )
        {
            Report(
                place,
                "Equilibria and R0 need equations and new infections that can be differentiated by the states, and that use neither t nor a computed quantity."
            );
            return null;
        }

        int[] infected = [.. Study.Infected.Select(entry => Array.IndexOf(Study.States, entry.Name))];
        var epidemic = new EpidemicModel(new(scope.Model, samples[0]), infected, rates)
        {
            StatedDiseaseFree = diseaseFree,
        };
        if (epidemic.FindLeak() is var (state, term))
        {
            string[] sources =
            [
                .. Expression
                    .InOrder([term])
                    .Where(e => e.Operation == Operation.State && !epidemic.Infected.Contains(e.Index))
                    .Select(e => e.Name),
            ];
            Report(
                Study.Infected.First(entry => entry.Name == Study.States[state]).Key,
                $"G(X, 0) is not 0: with no one infected, the term {ExpressionText.Of(term)} still acts on {Study.States[state]}. "
                    + (
                        sources.Length > 0
                            ? $"Add {string.Join(" or ", sources)} to 'infected'."
                            : "A model with such an inflow has no disease-free equilibrium."
                    )
            );
            return null;
        }

        return epidemic;
    }

    /// <summary>The values under 'disease-free', by state. An infected state may be listed, but only as 0.</summary>
    private Dictionary<int, Expression> StatedDiseaseFree()
    {
        Dictionary<int, Expression> values = [];
        foreach (Definition given in Study.DiseaseFree)
        {
            Expression value = scope.DiseaseFree(given);
            if (Study.Infected.All(entry => entry.Name != given.Name))
            {
                values[Array.IndexOf(Study.States, given.Name)] = value;
            }
            else if (!value.IsZero)
            {
                Report(given.Body, $"'{given.Name}' is infected, so its disease-free value is 0.");
            }
        }

        return values;
    }

    private bool Equations()
    {
        Report(place, Study.Equations.Count == 0 ? "A model is needed here, and the study has no 'equations'." : null);
        return Study.Equations.Count > 0;
    }

    private void Report(SourceText at, string? message)
    {
        if (message is not null)
        {
            scope.Errors.Add(at.Error(message));
        }
    }
}
