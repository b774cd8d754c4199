using FractionalEpi.Expressions;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Proof;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.SecondReading;
using FractionalEpi.Verification.Studies.SpecialCases;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies;

/// <summary>A claim from a study file.</summary>
internal sealed class StudyClaim(
    ClaimInfo info,
    CaseSpace space,
    IReadOnlyList<Hypothesis> hypotheses,
    BoundClaim bound,
    int? cases
) : CheckableClaim(info, space, hypotheses, cases ?? CasesFor(bound))
{
    public BoundClaim Bound => bound;

    public required StudyText Study { get; init; }

    /// <summary>The claim as its file states it.</summary>
    public required ClaimText Text { get; init; }

    public override bool HasSpecialCases => true;

    public override bool IsCheap => IsAlgebra(bound);

    /// <summary>Where a case costs well under a millisecond, the search can afford to be thorough.</summary>
    public override int AimBudget(int cases) => IsSlow(bound) ? base.AimBudget(cases) : Math.Clamp(cases, 2000, 20_000);

    public override ITrial Open(Case sample, Rigor rigor, CancellationToken cancellation) =>
        new StudyTrial(bound, sample, rigor, cancellation);

    public override ProofAttempt? Prove(IEnumerable<int> hypotheses, bool isUntested, CancellationToken cancellation) =>
        Prover.Try(bound, Space.Variables, hypotheses, isUntested, cancellation);

    public override IEnumerable<SpecialCase> SpecialCases(
        IReadOnlyList<Case> anchors,
        CancellationToken cancellation
    ) => new SpecialCaseFinder(bound, Space, cancellation).Near(anchors);

    public override Evidence? Touches(SpecialCase special, IEnumerable<int> hypotheses, CancellationToken cancellation)
    {
        bool isStrict = bound
            .Conditions[^1]
            .Parts.Any(part => part is Comparison comparison && comparison.Relation.IsStrict());
        if (special.Beside is null || !isStrict)
        {
            return null;
        }

        CasePoint At(Case sample) => new(new(bound, sample, Rigor.Search, cancellation), null);
        var limit = new LimitPoint(At(special.Case), At(special.Beside), special.IsExact);
        if (!hypotheses.All(k => bound.Conditions[k].Evaluate(limit).IsMet))
        {
            return null;
        }

        Evidence check = bound.Conditions[^1].Evaluate(limit);
        return check.Truth == Truth.False && limit.HasTouched && !ThresholdCases.IsBetween(bound.Conditions[^1], limit)
            ? check
            : null;
    }

    /// <summary>The same claim with something changed that no key of a study sets.</summary>
    public StudyClaim With(BoundClaim other) =>
        new(Info, Space, Hypotheses, other, DefaultCases) { Study = Study, Text = Text };

    public override IEnumerable<OtherReading> OtherReadings(Case witness, CancellationToken cancellation) =>
        bound.Epidemic is null ? [] : new Conventions(this, witness, cancellation).Others();

    public override SecondOpinion ReadAgain(Observation observation, CancellationToken cancellation) =>
        new SecondReader(Study, Text, new(bound, observation.Case, Rigor.Search, cancellation)).Read(
            observation.Conclusion
        );

    public override IEnumerable<Figure> Figures(Witness? witness, CancellationToken cancellation)
    {
        Condition check = bound.Conditions[^1];
        if (witness is null || !check.UsesTrajectory)
        {
            yield break;
        }

        var trial = new StudyTrial(bound, witness.Case, Rigor.Search, cancellation);
        var point = new CasePoint(trial, trial.Adaptive(StudyTrial.SearchTolerance));
        Always? always = check.Parts.OfType<Always>().FirstOrDefault();
        if (
            trial.Model.Initial.Any(double.IsNaN)
            || !trial.Model.Orders.All(CaputoProblem.IsOrder)
            || (always is null && witness.Conclusion.Time is null && Space.Free.Length > 0)
        )
        {
            yield break;
        }

        // Far enough to show what follows the failure, but not so far that it shrinks to a speck.
        double time = witness.Conclusion.Time ?? 0,
            end = Math.Min(
                time > 0 ? 8 * time : 100,
                always is null ? double.MaxValue : bound.StatedHorizon ?? double.MaxValue
            );
        AdaptiveSolution solution = point.Trajectory!.Guide(end);
        if (solution.End == 0)
        {
            yield break;
        }

        if (always is not null && witness.Conclusion is { Sides: { } sides, Time: not null })
        {
            var moving = new TrajectoryPoint(point, point.Trajectory);
            Comparison? failing = always
                .Inner.Parts.OfType<Comparison>()
                .FirstOrDefault(c => c.LeftLabel == sides.Left.Label && c.RightLabel == sides.Right.Label);
            (double Time, Sides? Sides)[] rows =
            [
                .. Figure
                    .PlotTimes(solution.Times, end > 2000)
                    .Select(t => (t, (failing ?? always.Inner).Evaluate(moving.MoveTo(t)).Sides)),
            ];
            yield return new(
                $"Both sides along the witness's trajectory. {solution.Message}".TrimEnd(),
                new("t", end > 2000),
                new("value"),
                [
                    new(sides.Left.Label, [.. rows.Select(row => (row.Time, row.Sides?.Left.Value ?? double.NaN))]),
                    new(
                        sides.Right.Label,
                        [.. rows.Select(row => (row.Time, row.Sides?.Right.Value ?? double.NaN))],
                        Stroke.Dashed
                    ),
                    new("witness", [(time, sides.Left.Value)], Stroke.Witness),
                ]
            );
        }

        yield return Figure.Trajectory("The witness's trajectory.", solution, bound.Model.States);
    }

    private static bool IsSlow(BoundClaim bound) =>
        bound.Conditions.Any(condition =>
            condition.UsesTrajectory
            || condition
                .Parts.OfType<Comparison>()
                .Any(comparison => comparison.Tape.Nodes.Any(e => e.Operation == Operation.MittagLeffler))
        );

    private static bool IsAlgebra(BoundClaim bound) =>
        !bound.Conditions.Any(condition =>
            condition.UsesTrajectory
            || condition.UsesEquilibria
            || condition.Parts.Any(part => part is Comparison { IsCostly: true })
        );

    private static int CasesFor(BoundClaim bound) =>
        bound.Conditions.Any(condition => condition.UsesTrajectory) ? 100
        : IsSlow(bound) ? 300
        : IsAlgebra(bound) ? 5000
        : 2000;
}
