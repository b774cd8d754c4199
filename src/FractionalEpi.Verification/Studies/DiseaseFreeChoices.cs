using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Studies;

/// <summary>The disease-free states that authors take where the equations leave a choice, as entries for 'disease-free'.</summary>
internal sealed class DiseaseFreeChoices(Epidemic epidemic)
{
    private readonly EpidemicModel model = epidemic.Model;

    /// <summary>Each choice gives the text of a value for some states.</summary>
    public IEnumerable<Dictionary<int, string>> All()
    {
        int[] totals = [.. model.RunningTotals.Except(epidemic.Convention.Reached)];
        if (totals.Length > 0)
        {
            yield return totals.ToDictionary(i => i, _ => "0");
        }

        int[] immune = [.. epidemic.Convention.Reached.Except(model.Infected)];
        if (immune.Length > 0)
        {
            // Immunity at the start is kept, and the infected become susceptible.
            yield return Kept(immune);
        }

        if (!epidemic.HasDiseaseFreeContinuum && epidemic.Drained.Length == 0)
        {
            yield break;
        }

        if (epidemic.Drained.Length > 0)
        {
            yield return epidemic.Drained.ToDictionary(i => i, _ => "0");
        }

        // The start as it is, with the infected left out.
        int[] susceptible = [.. model.Rule.Susceptible.Intersect(epidemic.Drifting.Concat(epidemic.Drained))];
        yield return Kept([.. susceptible, .. immune]);
        yield return Kept([
            .. model.Uninfected.Except(model.DeadEnds).Where(i => !double.IsNaN(epidemic.Whole.Initial[i])),
        ]);
        yield return Kept(susceptible);
        foreach (int state in immune.Length > 1 ? immune : [])
        {
            yield return Kept([state]);
        }

        foreach (
            Dictionary<int, string> choice in model.Network.Populations.SelectMany(members =>
                Within(members, [.. members.Intersect(susceptible)])
            )
        )
        {
            yield return choice;
        }
    }

    private string Start(int state) => $"{model.Model.States[state]}(0)";

    private string SumOfStarts(IEnumerable<int> states) => string.Join(" + ", states.Select(Start));

    private Dictionary<int, string> Kept(int[] states) => states.ToDictionary(i => i, Start);

    private IEnumerable<Dictionary<int, string>> Within(int[] members, int[] susceptible)
    {
        if (susceptible.Length == 0)
        {
            yield break;
        }

        // Everyone is in the most susceptible class, and the population may be larger than the states that are listed.
        int first = epidemic.Convention.MostSusceptible(susceptible)[0];
        foreach (string size in PopulationSizes(members))
        {
            yield return susceptible.ToDictionary(i => i, i => i == first ? size : "0");
        }

        if (susceptible.Length == 1)
        {
            yield break;
        }

        // The others are shared out in proportion, or all go to any one class.
        yield return susceptible.ToDictionary(
            i => i,
            i => $"{Start(i)}*({SumOfStarts(members)})/({SumOfStarts(susceptible)})"
        );
        foreach (int receiver in susceptible)
        {
            yield return Kept([.. susceptible.Where(i => i != receiver)]);
        }
    }

    /// <summary>The sum of the states; a parameter that divides the incidence, as N does; and 1, for states that are shares.</summary>
    private IEnumerable<string> PopulationSizes(int[] members)
    {
        double total = members.Sum(i => epidemic.Whole.Initial[i]);
        yield return SumOfStarts(members);

        // A flow that was not recognised may have cut the population in two.
        IEnumerable<int> everyone = Enumerable
            .Range(0, model.Network.Size)
            .Except(model.RunningTotals)
            .Union(members)
            .Order();
        yield return SumOfStarts(everyone.Where(i => !double.IsNaN(epidemic.Whole.Initial[i])));

        IEnumerable<Expression> divisors = Expression
            .InOrder(model.NewInfections)
            .Where(e => e.Operation == Operation.Divide && !e.Operands[1].UsesState)
            .Select(e => e.Operands[1]);
        foreach (Expression divisor in divisors.Append(Expression.One))
        {
            // Initial values are often rounded, or leave out a class, but not by more than this factor.
            const double Unlisted = 100;
            double size = new Tape([divisor]).Evaluate<double, DoubleArithmetic>(epidemic.Whole.Variables)[0];
            if (size > total / 2 && size < Unlisted * total)
            {
                yield return ExpressionText.Of(divisor);
            }
        }
    }
}
