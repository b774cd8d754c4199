using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification.Analysis;

/// <summary>The hypotheses of Theorem 2 of Almeida, Martins and Silva (2021). Those that range over states are put to the engine as claims.</summary>
internal sealed class GlobalStabilityChecklist(Scope scope, Epidemic epidemic)
{
    public const string Caveat =
        "These hypotheses make the infected states die out. The theorem's further step, that the uninfected ones converge too, is false in general.";

    private readonly string[] states = scope.Study.States;

    /// <summary>Large models get fewer cases, since the work of each grows with the cube of the size.</summary>
    private int Cases(int usual) => Math.Clamp(usual * 100 / (states.Length * states.Length), 3, usual);

    public (string Region, CheckedCondition[] Conditions) Run(
        ThresholdSummary? threshold,
        CancellationToken cancellation
    )
    {
        string[] infected = [.. epidemic.Model.Infected.Select(i => states[i])],
            totals = [.. epidemic.Model.RunningTotals.Select(i => states[i])];
        string[] healthy = [.. states.Except(infected).Except(totals)];
        Dictionary<int, int[]> sums = TotalsAsStates.Of(epidemic);
        Definition[] summed =
        [
            .. sums.Select(sum => Setting(states[sum.Key], string.Join(" + ", sum.Value.Select(i => states[i])))),
        ];
        string[] contained =
        [
            .. TotalsAsStates
                .Partial(epidemic, sums)
                .Select(part => $"{Sum([.. part.Members.Select(i => states[i])], all: true)} <= {states[part.Total]}")
                .Distinct(),
        ];
        var feasible = FeasibleRegion.Of(epidemic, sums);
        (string[] States, string Bound)[] populations =
        [
            .. feasible.Populations.Select(population =>
                (population.States.Select(i => states[i]).ToArray(), DecimalText.Of(population.Size))
            ),
        ];
        string region =
            $"all states nonnegative with {string.Join(" and ", populations.Select(population => $"{Sum(population.States)} ≤ {population.Bound}"))}, "
            + $"{(populations.Length > 1 ? "each " : "")}the larger of the initial and the disease-free population, rounded down";
        region += string.Concat(summed.Select(sum => $", and {sum.Name} = {sum.Body}"));
        region += string.Concat(
            contained.Select(bound => $", and {bound.Replace("<=", "≤", StringComparison.Ordinal)}")
        );
        region += feasible.Leaks
            ? ". Solutions can leave this region, so a paper will use another, where the results may differ; state its hypotheses as claims"
            : "";
        region +=
            epidemic.Laws.Count > 1 + totals.Length
                ? ". A and R0 are those of the initial conserved totals, so the conclusion is only for states with the same totals"
                : "";
        string G(string state) =>
            $"{string.Join(" + ", infected.Where(other => Couples(state, other)).Select(other => $"dfe(diff(lie({state}), {other}))*{other}").DefaultIfEmpty("0"))} - lie({state})";

        CheckedCondition Check(
            string name,
            IEnumerable<string> zero,
            IEnumerable<(string Label, string Condition)> parts,
            int cases
        )
        {
            string[] varied = [.. states.Except(zero).Except(totals).Except(summed.Select(sum => sum.Name))];
            List<ClaimResult> results = [];
            foreach (
                (string label, string condition) in parts.TakeWhile(_ =>
                    results is not [.., { Verdict: Verdict.Refuted }]
                )
            )
            {
                string[] free = [.. varied.Where(state => $"lie({state}) >= 0" != condition)];
                string[] limits =
                [
                    .. populations
                        .Where(population => population.States.Intersect(free).Count() > 1)
                        .Select(population =>
                            $"{Sum([.. population.States.Intersect(free)], all: true)} <= {population.Bound}"
                        ),
                    .. contained,
                ];
                var claim = new ClaimText("hypothesis", Text(label.Length > 0 ? "G_hat >= 0" : condition))
                {
                    With =
                    [
                        .. scope.Overrides.Where(d => !states.Contains(d.Name)),
                        .. states.Except(free).Select(state => Setting(state, "0")),
                        .. summed,
                        .. label.Length > 0
                            ? [new("G_hat", Text("G_hat"), Text(condition))]
                            : Array.Empty<Definition>(),
                    ],
                    Vary =
                    [
                        .. free.Select(state => new VariedName(
                            state,
                            Text(state),
                            Text("0"),
                            Text(populations.First(population => population.States.Contains(state)).Bound)
                        )),
                    ],
                    Given = limits.Length > 0 ? [("in-region", Text(string.Join(" and ", limits)))] : [],
                };
                var binder = new ClaimBinder(
                    label.Length > 0 ? WithDiseaseFreeFixed() : scope.Study with { DiseaseFree = [] },
                    claim
                );
                if (binder.Bind("checklist") is not { } ready)
                {
                    return new(name, Verdict.Inconclusive, binder.Errors[0].Message);
                }

                ClaimResult result = ClaimCheck.Run(
                    ready,
                    new()
                    {
                        Cases = cases,
                        WithFigures = false,
                        AimBudget = states.Length > 12 ? 4 * cases : null,
                    },
                    cancellation
                );
                results.Add(
                    result with
                    {
                        Reason =
                            label.Length > 0 && result.Verdict == Verdict.Refuted
                                ? $"In the equation of {label}. {result.Reason}"
                                : result.Reason,
                    }
                );
            }

            ClaimResult worst = results.MaxBy(result =>
                result.Verdict == Verdict.Refuted ? int.MaxValue : (int)result.Verdict
            )!;
            return new(name, worst.Verdict, worst.Reason, worst.Witness?.Case);
        }

        // In a large model only the equations with new infections are nonlinear enough to be worth the time.
        string[] examined =
            states.Length <= 30
                ? infected
                :
                [
                    .. infected
                        .Where((_, k) => !epidemic.Model.NewInfections[k].IsZero)
                        .Take(3)
                        .DefaultIfEmpty(infected[0]),
                ];
        string scopeNote =
            examined.Length < infected.Length ? $" (checked for {string.Join(", ", examined)} only)" : "";
        return (
            region,
            [
                healthy.Length == 0
                    ? new("1. Without infection, X tends to X*", Verdict.Holds, "There is no uninfected state.")
                : epidemic.HasDiseaseFreeContinuum
                    ? new(
                        "1. Without infection, X tends to X*",
                        Verdict.Refuted,
                        $"The disease-free states form a continuum: nothing restores {epidemic.Model.Names(epidemic.Drifting)}."
                    )
                : states.Length > 30
                    ? new(
                        "1. Without infection, X tends to X*",
                        Verdict.Inconclusive,
                        "Not checked for more than 30 states. State it as a claim with converges(dfe)."
                    )
                : Check("1. Without infection, X tends to X*", infected, [("", "converges(dfe)")], Cases(20)),
                Check(
                    $"2. Ĝ = AI − G is nonnegative{scopeNote}",
                    [],
                    examined.Select(state => (state, G(state))),
                    Cases(400)
                ),
                Linear(threshold),
                Check(
                    $"4. The infected states stay nonnegative: each has a nonnegative derivative where it is zero{scopeNote}",
                    [],
                    examined.Select(state => ("", $"lie({state}) >= 0")),
                    Cases(200)
                ),
                threshold?.SplitR0 is not { } r0
                    ? new("R0 < 1", Verdict.Inconclusive, "R0 is not defined.")
                    : new(
                        "R0 < 1",
                        Math.Abs(r0 - 1) < 1e-12 ? Verdict.Inconclusive
                            : r0 < 1 ? Verdict.Holds
                            : Verdict.Refuted,
                        $"ρ(MD⁻¹) = {DecimalText.Of(r0, 6)}."
                    ),
            ]
        );
    }

    /// <summary>The checks vary the states. In a closed population X*, and with it A, would otherwise move with each case.</summary>
    private StudyText WithDiseaseFreeFixed()
    {
        // A value with this many digits was rounded. It is raised past that, so that X* is never a hair below the region's bound.
        const int RoundedDigits = 13;
        const double Hair = 1e-13;
        Definition Fixed(int i)
        {
            double value = epidemic.DiseaseFree.State[i];
            double shortened = DecimalText.Round(value, RoundedDigits + 1);
            string text = DecimalText.Of(
                DecimalText.Digits(shortened) < RoundedDigits ? shortened : value * (1 + Hair)
            );
            return Setting(states[i], text);
        }

        return scope.Study with
        {
            DiseaseFree = [.. epidemic.Drifting.Distinct().Select(Fixed)],
        };
    }

    private static SourceText Text(string value) => SourceText.Argument("the checklist", value);

    private static Definition Setting(string name, string value) => new(name, Text(name), Text(value));

    private static string Sum(string[] names, bool all = false) =>
        all || names.Length <= 12 ? string.Join(" + ", names) : $"{names[0]} + … + {names[^1]}";

    private bool Couples(string state, string other) =>
        !new Expressions.Derivative(other).Of(scope.Model.Field[Array.IndexOf(states, state)]).IsZero;

    private static CheckedCondition Linear(ThresholdSummary? threshold)
    {
        const string Name = "3. No eigenvalue of A has a positive real part, and E_{α,α}(A) ≥ 0";
        if (threshold is null)
        {
            return new(Name, Verdict.Inconclusive, "A is not defined.");
        }

        Matrix<double> a =
            Matrix<double>.Build.DenseOfRowArrays(threshold.F) - Matrix<double>.Build.DenseOfRowArrays(threshold.V);
        double bound = Spectrum.Bound(a);
        string spectrum = $"The spectral bound of A is {DecimalText.Of(bound, 6)}.";
        return !SignPattern.IsMetzler(a)
                ? new(
                    Name,
                    Verdict.Refuted,
                    "A has a negative entry off its diagonal, so E_{α,α}(At^α) has one for small t."
                )
            : Math.Abs(bound) < 1e-12 * a.LargestEntry() ? new(Name, Verdict.Inconclusive, spectrum)
            : bound > 0 ? new(Name, Verdict.Refuted, spectrum)
            : new(
                Name,
                Verdict.Holds,
                $"{spectrum} A is a Metzler matrix, which makes E_{{α,α}}(A) nonnegative whether or not it is diagonalizable."
            );
    }
}
