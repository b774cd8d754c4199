using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Stability.Spectra;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Analysis;

/// <summary>Builds a <see cref="ModelAnalysis"/>. A part that cannot be decided is reported as such, and the rest goes on.</summary>
internal sealed class Analyzer
{
    private readonly Scope scope;
    private readonly Epidemic epidemic;
    private readonly List<string> problems = [];
    private readonly List<string> notes = [];

    /// <exception cref="InputException">The study lacks something, or its infected states have no disease-free set.</exception>
    public Analyzer(Scope scope)
    {
        this.scope = scope;
        var needs = new Requirements(
            scope,
            scope.Study.Top,
            [
                [],
            ]
        );
        needs.Orders();
        EpidemicModel? model = needs.Epidemic();
        StudyLoader.Check(scope);
        epidemic = new(model!, new(scope.Model, []), thorough: true);
    }

    private StudyText Study => scope.Study;

    /// <param name="parameter">The parameter of the bifurcation diagram; by default the transmission parameter that R0 is most sensitive to.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ModelAnalysis Run(string? parameter, CancellationToken cancellation)
    {
        var analysis = new ModelAnalysis(Study, epidemic.Case.Orders)
        {
            Problems = problems,
            Notes = notes,
            Settings = [.. scope.Overrides.Select(d => $"{d.Name} = {d.Body}")],
        };
        notes.AddRange(ModelNotes.OnStructure(epidemic));
        if (!scope.Model.IsAutonomous)
        {
            analysis = analysis with
            {
                OverTime = Attempt("R0 over time", () => FrozenThresholds.Of(epidemic.Model, new(scope.Model, [])))
                    ?? [],
            };
        }

        if (Attempt("The disease-free equilibrium", () => epidemic.ThresholdState.State) is null)
        {
            return analysis;
        }

        if (epidemic.Growth is not null || epidemic.ThresholdState.IsGiven)
        {
            // The equilibria and the theorem that follow say nothing about an R0 that is not taken at one.
            notes.Add(
                epidemic.Growth is { } growth ? ModelNotes.OnGrowth(growth) : ModelNotes.OnStateBeforeOutbreak(epidemic)
            );
            return analysis with { Threshold = Attempt("R0", () => Threshold(cancellation)) };
        }

        analysis = analysis with
        {
            DiseaseFree = Summarize(epidemic.DiseaseFree),
            Endemic = Attempt("The endemic equilibria", () => epidemic.AllEndemic.Select(Summarize).ToArray()),
            Search =
                $"Followed {Count(epidemic.Search.Branches, "branch")} of infection levels through {epidemic.Search.BranchPoints} points, from {DecimalText.Of(EndemicSearch.Least)} of the population up, "
                + $"and ran Newton's method from {epidemic.Search.Starts} scattered states, which found {epidemic.Search.FoundOffBranches} more. "
                + "Each equilibrium listed is proved to exist by Krawczyk's test. That there is no other is not proved."
                + $" {epidemic.WhyNoEndemic}".TrimEnd(),
            Threshold = Attempt("R0", () => Threshold(cancellation)),
        };

        // The theorem is about equations that do not use the time.
        (string region, CheckedCondition[] checklist) = scope.Model.IsAutonomous
            ? new GlobalStabilityChecklist(scope, epidemic).Run(analysis.Threshold, cancellation)
            : ("", []);
        parameter ??= analysis
            .Threshold?.Elasticities.Where(e => e.Above > 0.01)
            .OrderByDescending(e => (IsTransmissionOnly(e.Parameter), Math.Round(e.Above, 6)))
            .Select(e => e.Parameter)
            .FirstOrDefault();
        return analysis with
        {
            Region = region,
            Checklist = checklist,
            Figures = [.. new AnalysisFigures(scope, epidemic, cancellation).All(analysis, parameter)],
        };
    }

    /// <summary>The model with one parameter as its variable, so that what is defined through that parameter follows it.</summary>
    public static EpidemicModel Varying(Scope scope, string parameter, double value)
    {
        var varied = new Scope(scope.Study, [], scope.Overrides, [parameter]);
        return new Requirements(
            varied,
            scope.Study.Top,
            [
                [value],
            ]
        ).Epidemic() ?? throw new UndecidedException($"the model is not valid as {parameter} varies");
    }

    public static double ValueOf(Scope scope, string parameter) =>
        scope.Resolve(parameter) is { UsesTime: false, UsesQuery: false, UsesState: false } e
            ? new Tape([e]).Evaluate<double, DoubleArithmetic>([])[0]
            : double.NaN;

    public static double R0(Epidemic epidemic) =>
        epidemic.NextGeneration<Float64>().ReproductionNumber().Middle.ToDouble();

    /// <summary>Where a population shrinks faster than infections end, the share of the infected has no such threshold.</summary>
    private static double? R0OrNull(Epidemic shares) =>
        shares.NextGeneration<Float64>().DoesInfectionEnd ? R0(shares) : null;

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "es")}";

    private T? Attempt<T>(string what, Func<T> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (UndecidedException failure)
        {
            problems.Add($"{what}: {failure.Reason}. {failure.Detail}".TrimEnd());
            return null;
        }
    }

    private EquilibriumSummary Summarize(Equilibrium equilibrium)
    {
        double[] state =
        [
            .. epidemic
                .EncloseWithTotals<Float64>(equilibrium)
                .Select((x, i) => epidemic.Model.RunningTotals.Contains(i) ? x.MiddleOrNaN : equilibrium.State[i]),
        ];
        Linearization<Float64>? quick = Attempt("The linearisation", () => epidemic.Linearize<Float64>(equilibrium));
        if (quick is null)
        {
            return new(state, equilibrium.Residual, [], LocalStability.Undecided, null, [], null);
        }

        bool small = quick.Jacobian.Size <= EigenvalueDisk.MaxEnclosedBlock;
        EigenvalueDisk[] disks = small ? epidemic.Linearize<BigFloat>(equilibrium).Eigenvalues : quick.Eigenvalues;
        double[] coefficients =
            small && quick.Jacobian.Size > 0 ? CharacteristicPolynomial.Coefficients(quick.Jacobian.Middle) : [];
        LocalStability stability =
            Attempt<object>("Stability", () =>
                small ? epidemic.Linearize<BigFloat>(equilibrium).Stability : quick.Stability
            ) as LocalStability?
            ?? LocalStability.Undecided;
        return new(
            state,
            equilibrium.Residual,
            [
                .. disks.Select(disk => new System.Numerics.Complex(
                    disk.Centre.Magnitude <= disk.Radius ? 0 : disk.Centre.Real,
                    Math.Abs(disk.Centre.Imaginary) <= disk.Radius ? 0 : disk.Centre.Imaginary
                )),
            ],
            stability,
            quick.HasOneOrder ? MatignonSector.Order(disks) : null,
            coefficients,
            quick.HasOneOrder && coefficients.Length is > 0 and <= 3 && stability != LocalStability.Undecided
                ? RouthHurwitz.Classify(coefficients, quick.Order)
                : null
        );
    }

    private ThresholdSummary Threshold(CancellationToken cancellation)
    {
        NextGenerationMatrix<Float64> parts = epidemic.NextGeneration<Float64>();
        static CheckedCondition Condition(string name, bool met, string otherwise) =>
            new(name, met ? Verdict.Holds : Verdict.Refuted, met ? "" : otherwise);
        CheckedCondition[] conditions =
        [
            Condition(
                "F has no negative entry (A1)",
                parts.IsTransmissionNonNegative,
                "A rate of new infections falls as infection rises."
            ),
            Condition(
                "no infected state drains another (A2)",
                parts.HasTransitionSigns,
                "V has a positive entry off its diagonal: 'new-infections' claims more than the equations hold."
            ),
            Condition(
                "only infected states receive new infections, and none without infection (A3, A4)",
                met: true,
                ""
            ),
            Condition(
                "without new infections, infection ends (A5)",
                parts.DoesInfectionEnd,
                $"V is not a nonsingular M-matrix. {parts.WhyInfectionLasts}"
            ),
            epidemic.StabilityWithoutInfection switch
            {
                LocalStability.Undecided => new(
                    "without infection, the disease-free state attracts (A5)",
                    Verdict.Inconclusive,
                    "Its spectrum touches the boundary of stability."
                ),
                var stability => Condition(
                    "without infection, the disease-free state attracts (A5)",
                    stability == LocalStability.Stable,
                    "It is unstable, so R0 is not a threshold."
                ),
            },
        ];
        bool defined = conditions.All(condition => condition.Verdict != Verdict.Refuted);
        problems.AddRange(
            defined
                ? []
                : [$"R0 is not defined. {conditions.First(condition => condition.Verdict == Verdict.Refuted).Detail}"]
        );
        return new(
            defined ? R0(epidemic) : null,
            defined ? parts.SplitReproductionNumber().Middle.ToDouble() : null,
            parts.Rounded(parts.F).ToRowArrays(),
            parts.Rounded(parts.V).ToRowArrays(),
            [
                .. epidemic.Model.Infected.Zip(epidemic.Model.NewInfections, (i, rate) =>
                    (Study.States[i], ExpressionText.Of(rate))
                ),
            ],
            epidemic.Model.IsInferred,
            conditions,
            defined && R0(epidemic) > 0
                ?
                [
                    .. Elasticities(cancellation)
                        .OrderByDescending(e => Math.Round(Math.Max(Math.Abs(e.Below), Math.Abs(e.Above)), 7)),
                ]
                : []
        )
        {
            R0InProportions = epidemic.Growth is { } growth ? R0OrNull(growth.Shares) : null,
        };
    }

    private IEnumerable<Elasticity> Elasticities(CancellationToken cancellation)
    {
        HashSet<string> used =
        [
            .. Expression.InOrder(scope.Field.Concat(Study.States.Select(scope.Initial))).Select(e => e.Name),
        ];
        foreach (string name in Study.Parameters.Select(parameter => parameter.Name).Where(used.Contains))
        {
            cancellation.ThrowIfCancellationRequested();
            if (ElasticityTo(name) is { } elasticity)
            {
                yield return elasticity;
            }
        }
    }

    /// <summary>That a parameter cannot move without changing the kind of model is a fact about it, and no failure.</summary>
    private Elasticity? ElasticityTo(string parameter)
    {
        double value = ValueOf(scope, parameter);
        if (double.IsNaN(value))
        {
            notes.Add($"R0 has no elasticity to {parameter}, which has no one value.");
            return null;
        }

        try
        {
            return Elasticity.Of(parameter, Varying(scope, parameter, value), value);
        }
        catch (UndecidedException failure)
        {
            notes.Add($"R0 has no elasticity to {parameter}: as soon as that moves, {failure.Reason}.");
            return null;
        }
    }

    private bool IsTransmissionOnly(string parameter) =>
        epidemic.Model.NewInfections.Any(rate => Expression.InOrder([rate]).Any(e => e.Name == parameter))
        && !Expression
            .InOrder(
                epidemic.Model.Infected.SelectMany(i =>
                    FlowTerms.Of(scope.Field[i]).Where(term => !term.IsInflow).Select(term => term.Rate)
                )
            )
            .Any(e => e.Name == parameter);
}
