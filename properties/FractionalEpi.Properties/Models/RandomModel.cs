using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Properties.Models;

/// <summary>
/// A compartment model of 2 to 12 states, built from a case of <see cref="ModelSpace"/>. A flow whose rate is zero is
/// left out, and so is a compartment that nothing feeds, so shrinking the numbers and the matrix shrinks the structure.
/// </summary>
/// <remarks>
/// Group g, counted from 1, has the death rate g·μ and the size g·unit. With two groups and a mixing of 1, they are
/// host and vector.
/// </remarks>
internal sealed class RandomModel(Case sample)
{
    /// <summary>β gets this many digits, so that a witness can be read. R0 then meets its target to 5e-4.</summary>
    private const int BetaDigits = 4;

    /// <summary>Treatment works at half its rate when one in this many is infected.</summary>
    private const double TreatmentCapacity = 100;

    private static readonly string[] CaseParameters =
    [
        "mu",
        "death",
        "recovery",
        "waning",
        "vaccination",
        "treatment",
        "seed",
        "alpha",
    ];

    private static readonly Formula Unit = Formula.Name("unit");
    private static readonly Formula Mu = Formula.Name("mu");

    private readonly ModelShape shape = new(sample);

    /// <summary>The size of the first group.</summary>
    public double PopulationUnit { get; init; } = 1;

    /// <summary>The number of old units of time in one new one.</summary>
    public double TimeUnit { get; init; } = 1;

    /// <summary>Whether the equations are listed from the last to the first.</summary>
    public bool IsReversed { get; init; }

    /// <summary>Initial values in place of the usual ones, in the order of <see cref="States"/>.</summary>
    public double[]? Start { get; init; }

    public string[] States => [.. shape.Groups.SelectMany(Members)];

    /// <summary>The model, with β chosen to give the case's R0.</summary>
    public Model Build()
    {
        var flows = new FlowLedger();
        foreach (int group in shape.Groups)
        {
            AddDemographyAndStages(flows, group);
            AddOptionalFlows(flows, group);
        }

        double beta = DecimalText.Round(sample["r0"] / shape.ReproductionNumberAtUnitBeta(), BetaDigits);
        return new()
        {
            Title = $"A generated model with {States.Length} compartments",
            Equations = [.. Listed(States).Select(state => (state, InTimeUnit(flows.NetRate(state))))],
            Order = Formula.Name("alpha"),
            Infected = [.. Listed(shape.Groups.SelectMany(Infectives))],
            Parameters =
            [
                ("beta", beta),
                .. CaseParameters.Where(Has).Select(name => (name, (Formula)sample[name])),
                ("k", sample["saturation"]),
                ("unit", PopulationUnit),
            ],
            Let =
            [
                (Incidences.Signature, Incidences.Of(shape.Incidence)),
                .. shape.Groups.SelectMany(TotalAndPressure),
            ],
            Initial = Start is null
                ? [.. shape.Groups.SelectMany(UsualStart)]
                : [.. States.Zip(Start, (state, value) => (state, (Formula)value))],
        };
    }

    /// <summary>A rate of group g, such as g·μ. For the first group it is written without the factor.</summary>
    private static Formula TimesGroup(int group, Formula rate) => group == 1 ? rate : group * rate;

    private static Formula Incidence(string susceptible, int group) =>
        Formula.Call(
            Incidences.Function,
            Formula.Name(susceptible),
            Formula.Name($"P{group}"),
            Formula.Name($"N{group}")
        );

    private IEnumerable<string> Listed(IEnumerable<string> states) => IsReversed ? states.Reverse() : states;

    /// <summary>A Caputo derivative scales with the α-th power of the unit of time.</summary>
    private Formula InTimeUnit(Formula rate) =>
        TimeUnit == 1 ? rate : ((Formula)TimeUnit).Pow(Formula.Name("alpha")) * rate;

    private bool Has(string rate) => sample[rate] > 0;

    private string[] Infectives(int group) => [.. Enumerable.Range(1, shape.StageCount).Select(k => $"I{group}{k}")];

    private List<string> Members(int group)
    {
        List<string> members = [$"S{group}"];
        if (Has("vaccination"))
        {
            members.Add($"V{group}");
        }

        members.AddRange(Infectives(group));
        if (Has("recovery"))
        {
            members.Add($"R{group}");
        }

        return members;
    }

    private void AddDemographyAndStages(FlowLedger flows, int group)
    {
        string susceptible = $"S{group}";
        string[] infected = Infectives(group);
        flows.Enter(susceptible, group * group * Mu * Unit);
        flows.Move(susceptible, infected[0], Incidence(susceptible, group));
        foreach (string state in Members(group))
        {
            flows.Leave(state, TimesGroup(group, Mu) * Formula.Name(state));
        }

        foreach ((int to, int from, double rate) in shape.Stages.EnumerateIndexed())
        {
            if (to != from && rate > 0)
            {
                flows.Move(infected[from], infected[to], rate * Formula.Name(infected[from]));
            }
        }
    }

    private void AddOptionalFlows(FlowLedger flows, int group)
    {
        string susceptible = $"S{group}";
        string vaccinated = $"V{group}";
        string recovered = $"R{group}";
        string[] infected = Infectives(group);
        Formula PerHead(string rate, string state) => Formula.Name(rate) * Formula.Name(state);
        void MoveAtRate(string rate, string from, string to)
        {
            if (Has(rate))
            {
                flows.Move(from, to, PerHead(rate, from));
            }
        }

        if (Has("death"))
        {
            foreach (string stage in infected)
            {
                flows.Leave(stage, PerHead("death", stage));
            }
        }

        if (Has("recovery"))
        {
            MoveAtRate("recovery", infected[^1], recovered);
            MoveAtRate("waning", recovered, susceptible);
        }

        if (Has("vaccination"))
        {
            MoveAtRate("vaccination", susceptible, vaccinated);
            MoveAtRate("waning", vaccinated, susceptible);
            flows.Move(vaccinated, infected[0], ModelShape.VaccineLeak * Incidence(vaccinated, group));
        }

        if (Has("treatment"))
        {
            Formula saturation = 1 + (TreatmentCapacity * Formula.Name(infected[0]) / Unit);
            flows.Move(infected[0], susceptible, PerHead("treatment", infected[0]) / saturation);
        }
    }

    /// <summary>N, the size of a group, and P, the infectious pressure on it from all groups.</summary>
    private (string Name, Formula Value)[] TotalAndPressure(int group)
    {
        List<Formula> sources = [];
        foreach (int other in shape.Groups)
        {
            double contact = shape.Contact(group, other);
            foreach ((string stage, double infectiousness) in Infectives(other).Zip(shape.Stages.Diagonal()))
            {
                if (contact > 0 && infectiousness > 0)
                {
                    double weight = DecimalText.Round(contact * infectiousness, ModelShape.WeightDigits);
                    sources.Add(weight * Formula.Name(stage));
                }
            }
        }

        Formula total = Formula.Sum(Members(group).Select(Formula.Name));
        return [($"N{group}", total), ($"P{group}", Formula.Sum(sources))];
    }

    /// <summary>The group is at its carrying capacity, with the share 'seed' in the first infected stage.</summary>
    private IEnumerable<(string State, Formula Value)> UsualStart(int group)
    {
        Formula size = group * Unit;
        Formula seed = Formula.Name("seed");
        Dictionary<string, Formula> populated = new()
        {
            [$"S{group}"] = size * (1 - seed),
            [Infectives(group)[0]] = size * seed,
        };
        return Members(group).Select(state => (state, populated.GetValueOrDefault(state, 0)));
    }
}
