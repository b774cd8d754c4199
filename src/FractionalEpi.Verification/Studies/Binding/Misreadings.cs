using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>Refuses claims that have a meaning, but almost surely not the one intended, and so would get a verdict on another question.</summary>
internal sealed class Misreadings(
    Scope scope,
    ClaimText claim,
    IReadOnlyList<(SourceText Text, Condition Condition)> conditions
)
{
    private const string Mend = "Write at(t, …) for the value at a time, or always(…) for all times.";

    private bool UsesTrajectory => conditions.Any(entry => entry.Condition.UsesTrajectory);

    public IEnumerable<Diagnostic> Find() => [.. StatesReadAtTheStart().Take(1), .. DetachedNames()];

    /// <summary>Outside at() and always() a state is its initial value, whatever t or the horizon may be.</summary>
    private IEnumerable<Diagnostic> StatesReadAtTheStart()
    {
        SourceText? time = claim.Horizon ?? claim.Vary.FirstOrDefault(range => range.Name == "t")?.Key;
        foreach ((SourceText text, _) in conditions)
        {
            foreach (Syntax.Call call in CallsAtT(scope.Parse(text)))
            {
                if (
                    scope.Find(call.Function) is not { Arguments: not null }
                    && scope.Resolve(call.Function) is { UsesState: true } value
                    && (time is not null || !HasVariedState([value]))
                )
                {
                    yield return text.Error($"Here {call.Function}(t) would be the initial value. {Mend}", call.Start);
                }
            }
        }

        List<Expression> used = Expression.InOrder(conditions.SelectMany(entry => entry.Condition.AtCase));
        bool isPoint = HasVariedState(used);

        // A varied state is a point for algebra, unless it is set against its own initial value, which is the same number.
        bool IsMeantToMove(Expression e) =>
            e.Operation == Operation.State && (!isPoint || used.Exists(other => other.Name == $"{e.Name}(0)"));
        if (time is not null && !UsesTrajectory && used.Find(IsMeantToMove) is { } state)
        {
            yield return time.Error(
                $"Nothing in the claim follows the trajectory, so {state.Name} would be the initial value. {Mend} For algebra at a point, vary the states."
            );
        }
    }

    private bool HasVariedState(IEnumerable<Expression> roots) =>
        Expression.InOrder(roots).Exists(e => e.Operation == Operation.State && scope.IsVaried(e.Name));

    private static IEnumerable<Syntax.Call> CallsAtT(Syntax? syntax) =>
        syntax switch
        {
            Syntax.Call
            {
                Function: Functions.At or Functions.DiseaseFree or Functions.Endemic or "always" or "lie" or "diff"
            } => [],
            Syntax.Call { Arguments: [Syntax.Name { Text: "t" }] } call => [call],
            null => [],
            _ => syntax.Children.SelectMany(CallsAtT),
        };

    /// <summary>Giving a derived name such as R0 a value replaces its formula. It does not move the parameters in that formula, and so not the model.</summary>
    private IEnumerable<Diagnostic> DetachedNames()
    {
        bool usesModel = UsesTrajectory || conditions.Any(entry => entry.Condition.UsesEquilibria);
        HashSet<string> inModel =
        [
            .. Expression.InOrder([.. scope.Field, .. scope.Orders, .. scope.Model.Initial]).Select(e => e.Name),
        ];
        (string Name, SourceText Key)[] given =
        [
            .. claim
                .Vary.Where(range => usesModel || !scope.IsUsed(range.Name))
                .Select(range => (range.Name, range.Key)),
            .. claim.With.Where(d => usesModel && scope.Parse(d.Body) is Syntax.Number).Select(d => (d.Name, d.Key)),
        ];
        foreach (
            (string name, SourceText key) in given.Where(entry =>
                !scope.IsState(entry.Name) && !inModel.Contains(entry.Name)
            )
        )
        {
            Expression formula = new Scope(scope.Study, [], claim.With.Where(d => d.Name != name)).Resolve(name)
                ?? Expression.One;
            if (
                Expression.InOrder(formula.Operands).Find(e => e.Name.Length > 0 && inModel.Contains(e.Name)) is
                { } source
            )
            {
                yield return key.Error(
                    $"'{name}' is computed from {source.Name}, and the equations do not use it, so giving it a value leaves the model as it is. "
                        + $"Vary the parameters and bound {name} under 'given', or set one of them in terms of {name} under 'with'."
                );
            }
        }
    }
}
