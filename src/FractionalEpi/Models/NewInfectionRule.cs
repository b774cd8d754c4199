using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>A flow into an infected state.</summary>
internal sealed record InfectedInflow(int State, FlowTerm Term);

/// <summary>
/// Which inflows of the infected states are new infections. That is a convention (van den Driessche and Watmough
/// 2002): each admissible choice gives another R0, on the same side of 1.
/// </summary>
internal sealed class NewInfectionRule
{
    /// <summary>
    /// Up to this many open questions, every combination of answers is a choice. Past it, each answer alone is.
    /// </summary>
    private const int MaxCombined = 6;

    private readonly FlowNetwork network;
    private readonly int[] infected;
    private readonly InfectedInflow[] inflows;
    private readonly bool hasSusceptibleState;

    public NewInfectionRule(FlowNetwork network, int[] infected)
    {
        this.network = network;
        this.infected = infected;
        inflows =
        [
            .. from state in infected
            from term in network.Terms[state]
            where term.IsInflow
            select new InfectedInflow(state, term),
        ];
        hasSusceptibleState = inflows.Any(HasVictims);

        // The first of these that is not empty counts: the contacts that are no moves between infected states; all
        // contacts; and, for a model without contacts such as a linearised one, all inflows that are no moves.
        InfectedInflow[] contacts = [.. inflows.Where(IsContact)];
        InfectedInflow[][] candidates =
        [
            [.. contacts.Where(inflow => !IsMove(inflow))],
            contacts,
            [.. inflows.Where(inflow => !IsMove(inflow))],
        ];
        Usual = [.. candidates.FirstOrDefault(choice => choice.Length > 0) ?? []];
    }

    /// <summary>
    /// The contacts that do more than move infected people. Births to infected mothers and shedding are left out.
    /// </summary>
    public HashSet<InfectedInflow> Usual { get; }

    /// <summary>The uninfected compartments that lose people to those.</summary>
    public int[] Susceptible => field ??= [.. Usual.SelectMany(Victims).Distinct().Order()];

    /// <summary>The other choices that an author might make, the nearest to the usual one first.</summary>
    public IEnumerable<HashSet<InfectedInflow>> Others()
    {
        foreach (IEnumerable<InfectedInflow> change in Changes([.. OpenQuestions()]))
        {
            HashSet<InfectedInflow> choice = [.. Usual];
            choice.SymmetricExceptWith(change);
            if (choice.Count > 0)
            {
                yield return choice;
            }
        }
    }

    /// <summary>The rate of new infections in each infected state, under a choice.</summary>
    public Expression[] Rates(IEnumerable<InfectedInflow> choice) =>
        [
            .. infected.Select(i =>
                choice
                    .Where(inflow => inflow.State == i)
                    .Aggregate(Expression.Zero, (sum, inflow) => sum + inflow.Term.Rate)
            ),
        ];

    /// <summary>
    /// The sets of flows to count otherwise than usual, those that answer the fewest questions first.
    /// </summary>
    private IEnumerable<IEnumerable<InfectedInflow>> Changes(InfectedInflow[][] questions)
    {
        if (questions.Length > MaxCombined)
        {
            IEnumerable<InfectedInflow> allUncounted = questions.SelectMany(question => question).Except(Usual);
            return [.. questions, allUncounted];
        }

        // Bit k of a subset says whether question k is in it.
        IEnumerable<InfectedInflow> FlowsOf(int subset) =>
            questions.Where((_, k) => ((subset >> k) & 1) == 1).SelectMany(question => question);
        IEnumerable<int> nonemptySubsets = Enumerable.Range(1, (1 << questions.Length) - 1);
        return nonemptySubsets.OrderBy(int.PopCount).Select(FlowsOf);
    }

    /// <summary>Groups of flows that are counted together or not at all.</summary>
    private IEnumerable<InfectedInflow[]> OpenQuestions()
    {
        // With hosts and vectors, Ross and Macdonald count the cases of one of them. That squares R0.
        InfectedInflow[][] byPopulation =
        [
            .. Usual
                .Where(HasVictims)
                .GroupBy(inflow => network.Populations.First(population => population.Contains(inflow.State)))
                .Select(group => group.ToArray()),
        ];
        IEnumerable<InfectedInflow[]> populations = byPopulation.Length > 1 ? byPopulation : [];

        // A move to a later stage is never new. Some authors count a return to the first stage, births or shedding.
        HashSet<int> entries = [.. Usual.Select(inflow => inflow.State)];
        bool IsDoubtful(InfectedInflow inflow)
        {
            if (Usual.Contains(inflow))
            {
                return !HasVictims(inflow);
            }

            return entries.Contains(inflow.State) || !IsMove(inflow);
        }

        IEnumerable<InfectedInflow> doubtful = inflows.Where(IsDoubtful).Concat(InfectedBirths(entries));
        return populations.Concat(doubtful.Select(inflow => new[] { inflow }));
    }

    /// <summary>
    /// Births that a susceptible class misses because they are infected, where the infected equation hides them in a
    /// net rate.
    /// </summary>
    private IEnumerable<InfectedInflow> InfectedBirths(HashSet<int> entries)
    {
        foreach (NetworkFlow loss in network.Flows)
        {
            bool isLossOfSusceptibles = !loss.Part.IsInflow && Susceptible.Contains(loss.State);
            if (!isLossOfSusceptibles || loss.Uses.Count != 1 || !entries.IsSupersetOf(loss.Uses))
            {
                continue;
            }

            int mother = loss.Uses.Single();
            bool isWrittenOut = network.Flows.Any(gain =>
                gain.State == mother && gain.Part.IsInflow && gain.Shape == loss.Shape
            );
            if (!isWrittenOut)
            {
                yield return new InfectedInflow(mother, new FlowTerm(IsInflow: true, loss.Part.Rate));
            }
        }
    }

    /// <summary>The uninfected compartments that an inflow comes out of.</summary>
    private IEnumerable<int> Victims(InfectedInflow inflow) =>
        network.Gains(inflow.State, inflow.Term).SelectMany(network.Sources).Except(infected);

    private bool HasVictims(InfectedInflow inflow) => Victims(inflow).Any();

    /// <summary>
    /// It involves an uninfected state, or is a product of two states, or runs short of people to infect.
    /// </summary>
    private bool IsContact(InfectedInflow inflow) =>
        Expression.StatesIn([inflow.Term.Rate]).Except(infected).Any()
        || FlowTerms.StateFactors(inflow.Term.Rate) >= 2
        || Shortages(inflow).Any();

    /// <summary>
    /// The losses that stand for susceptibles without an equation: −βI² in β(1 − I)I, multiplied out or not.
    /// </summary>
    private IEnumerable<NetworkFlow> Shortages(InfectedInflow inflow)
    {
        bool Offsets(NetworkFlow loss, NetworkFlow gain)
        {
            HashSet<string> names = FlowPart.NamesIn(gain.Part.Coefficient);
            bool hasSameRate =
                names.Count > 0 ? names.IsSubsetOf(FlowPart.NamesIn(loss.Part.Coefficient)) : !hasSusceptibleState;
            return gain.Part.Form.Operation == Operation.State && gain.Uses.IsSubsetOf(loss.Uses) && hasSameRate;
        }

        NetworkFlow[] gains = [.. network.Gains(inflow.State, inflow.Term)];
        return network
            .Flows.Where(flow =>
                flow.State == inflow.State && !flow.Part.IsInflow && FlowTerms.StateFactors(flow.Part.Form) >= 2
            )
            .Where(loss => loss.Term == inflow.Term || gains.Any(gain => Offsets(loss, gain)));
    }

    /// <summary>All of it comes out of infected states, and none out of an uninfected one.</summary>
    private bool IsMove(InfectedInflow inflow) =>
        network.Gains(inflow.State, inflow.Term).All(gain => network.Sources(gain).Any(infected.Contains))
        && Shortages(inflow).All(loss => network.Gainers(loss).Any(infected.Contains))
        && !HasVictims(inflow);
}
