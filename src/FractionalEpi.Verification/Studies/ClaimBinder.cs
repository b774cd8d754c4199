using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Models;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies;

/// <summary>Turns the text of a claim into a <see cref="StudyClaim"/>.</summary>
internal sealed class ClaimBinder(StudyText study, ClaimText claim)
{
    private readonly List<Diagnostic> errors = [];

    public IReadOnlyList<Diagnostic> Errors => errors;

    /// <summary>Null if there are <see cref="Errors"/>.</summary>
    public StudyClaim? Bind(string prefix)
    {
        var scope = new Scope(study, errors, claim.With, claim.Vary.Select(range => range.Name));
        (SourceText Text, Condition Condition)[] conditions =
        [
            .. claim
                .Given.Select(given => given.Condition)
                .Append(claim.Check)
                .Select(text => (text, scope.Condition(text))),
        ];
        Condition? filter = claim.EndemicWhere is null ? null : EndemicFilter(scope, claim.EndemicWhere);
        Variable[] variables = [.. claim.Vary.Select((range, k) => Range(scope, range, k))];
        CompartmentModel model = scope.Model;
        double? horizon = claim.Horizon is null ? null : scope.PositiveConstant(claim.Horizon, "The horizon");
        errors.AddRange(scope.TimePartials.Mistakes);
        if (errors.Count > 0)
        {
            return null;
        }

        // The order is tried at the nominal values and at each end of each range.
        double[] usual =
        [
            .. variables.Select(v =>
                v.Nominal is { } nominal && v.Contains(nominal) ? nominal : (v.Low / 2) + (v.High / 2)
            ),
        ];
        double[][] samples =
        [
            usual,
            .. variables.SelectMany(
                (v, k) => new[] { v.Low, v.High }.Select(end => (double[])[.. usual[..k], end, .. usual[(k + 1)..]])
            ),
        ];
        EpidemicModel? epidemic = null;
        foreach ((SourceText text, Condition condition) in conditions)
        {
            var needs = new Requirements(scope, text, samples);
            CheckPlacement(scope, text, condition, needs);
            epidemic ??= condition.UsesEquilibria ? needs.Epidemic() : null;
            if (
                !model.IsAutonomous
                && FrozenTime.Problem(condition, model.TimeDependence, scope.IsVaried("t")) is { } problem
            )
            {
                errors.Add(text.Error(problem));
            }
        }

        CheckUse(scope);
        errors.AddRange(errors.Count > 0 ? [] : new Misreadings(scope, claim, conditions).Find());
        if (errors.Count > 0)
        {
            return null;
        }

        Condition[] bound = [.. conditions.Select(entry => entry.Condition)];
        var ready = new BoundClaim(bound, model, epidemic, horizon)
        {
            EndemicWhere = filter,
            FrozenTime = FrozenTime.For(bound),
        };
        Hypothesis[] hypotheses =
        [
            .. claim.Given.Select(given => new Hypothesis(given.Name, given.Condition.Value.Trim())),
        ];
        return new(Describe(prefix, scope, ready), new(variables), hypotheses, ready, claim.Cases)
        {
            Study = study,
            Text = claim,
        };
    }

    private ClaimInfo Describe(string prefix, Scope scope, BoundClaim bound)
    {
        List<string> settings = [.. claim.With.Select(d => $"{d.Key} = {d.Body.Value.Trim()}")];
        settings.AddRange(
            claim
                .Vary.Where(range => IsIdle(scope, range.Name))
                .Select(range => $"{range.Name} is varied, but nothing uses it")
        );
        if (claim.EndemicWhere is { } where)
        {
            settings.Add($"endemic only where {where.Value.Trim()}");
        }

        if (bound.StatedHorizon is { } horizon)
        {
            settings.Add($"horizon t = {DecimalText.Of(horizon)}");
        }

        string[] provisos = [.. Provisos.Of(bound, scope.IsVaried("t"))];
        return new($"{prefix}/{claim.Id}", claim.Says, claim.Check.Value.Trim())
        {
            Source = claim.Source,
            Kind = claim.Kind,
            Note = claim.Note,
            Expect = claim.Expect,
            Assumption = Provisos.BehindR0(bound),
            Provisos = provisos,
            Settings = [.. settings, .. Provisos.InferredNewInfections(bound), .. provisos],
        };
    }

    private static bool IsIdle(Scope scope, string name) => !scope.IsDeclared(name) && !scope.IsUsed(name);

    private Condition EndemicFilter(Scope scope, SourceText text)
    {
        Condition filter = scope.Condition(text);
        bool isAlgebra =
            !filter.UsesTrajectory
            && !filter.Parts.Any(part => part is Stable)
            && !filter.AtCase.Any(e => e.UsesTime)
            && filter.Queries.All(query => query.Name is Functions.DiseaseFree or Functions.R0 or Functions.SplitR0);
        if (errors.Count == 0 && !(isAlgebra && filter.AtCase.Any(e => e.UsesState)))
        {
            errors.Add(
                text.Error(
                    "'endemic-where' must compare the states at an equilibrium, as in Y > 0. Besides them it may use parameters, r0() and dfe()."
                )
            );
        }

        return filter;
    }

    private void CheckPlacement(Scope scope, SourceText text, Condition condition, Requirements needs)
    {
        // at() evaluates its time where it stands, and an equilibrium supplies states but no time.
        Expression[] times = [.. condition.Queries.Where(q => q.Name == Functions.At).Select(q => q.Operands[0])];
        List<Expression> outside = Expression.InOrder(condition.AtCase.Concat(times));
        IEnumerable<Expression> timeless = Expression
            .InOrder(condition.Queries.Where(Functions.IsOfEquilibrium).SelectMany(q => q.Operands))
            .Concat(outside);
        IEnumerable<Expression> nested = Expression.InOrder(
            condition
                .Parts.OfType<Always>()
                .SelectMany(always => always.Inner.AtCase)
                .Concat(condition.Queries.Where(Functions.IsOfTrajectory).Select(q => q.Operands[^1]))
        );
        string? problem =
            timeless.Any(e => e.Name == Functions.Caputo && e.Operation == Operation.Query)
                ? "caputo() can stand only inside at() or always()."
            : timeless.Contains(Expression.Time) && !scope.IsVaried("t")
                ? "The time t has no value here. Use it inside at() or always(), or vary it."
            : nested.Any(e =>
                e is { Operation: Operation.Query, Name: Functions.At }
                && (e.Operands[0].UsesTime || e.Operands[0].UsesState)
            )
                ? "Inside at() or always(), the time of another at() cannot depend on t or on a state."
            : condition.Queries.Any(q =>
                q.Name == Functions.Caputo
                && q.Operands[0] is { } e
                && Expression.InOrder([e]).Any(inner => inner is { Operation: Operation.Query, Name: Functions.Caputo })
            )
                ? "caputo() cannot be nested."
            : nested.Any(e =>
                e.Name == ExpressionBinder.Frozen
                || (e.Name == ExpressionBinder.PartialInTime && !scope.TimePartials.IsFollowed(e.Guard!))
            )
                ? "diff() holds the states fixed, so it does not follow the trajectory. For a rate in time write caputo(e), or diff(e, t) + lie(e); for the effect of a parameter, vary it."
            : null;
        if (problem is not null)
        {
            errors.Add(text.Error(problem));
        }

        if (condition.UsesTrajectory)
        {
            needs.Trajectory();
            return;
        }

        needs.InitialValues(outside.Where(e => e.Operation == Operation.State).Select(e => e.Name));
        if (condition.Parts.Any(part => part is Stable))
        {
            needs.Orders();
        }
    }

    /// <summary>
    /// A new name that nothing uses is usually a misspelling, which would leave the intended one fixed in silence. Only a
    /// varied one that resembles no other is let through, since claims share ranges; the report says that it is idle.
    /// </summary>
    private void CheckUse(Scope scope)
    {
        string[] declared = [.. new Scope(study, []).KnownNames];
        bool variesNothing = declared.Length > 0 && claim.Vary.All(range => IsIdle(scope, range.Name));
        foreach (
            (string name, SourceText key) in claim
                .With.Select(d => (d.Name, d.Key))
                .Concat(claim.Vary.Select(range => (range.Name, range.Key)))
        )
        {
            if (
                IsIdle(scope, name)
                && (!scope.IsVaried(name) || variesNothing || Names.Nearest(name, declared) is not null)
            )
            {
                errors.Add(
                    key.Error(
                        $"'{name}' is not a name of the study, and nothing in the claim uses it.{Names.Suggestion(name, declared)}"
                    )
                );
            }
        }

        foreach (Definition setting in claim.With.Where(d => scope.IsVaried(d.Name) || d.Name == "t"))
        {
            errors.Add(
                setting.Key.Error(
                    setting.Name == "t"
                        ? "The time cannot be set. Use at(t, e)."
                        : $"'{setting.Name}' is both set and varied. Keep one of the two."
                )
            );
        }
    }

    private Variable Range(Scope scope, VariedName range, int index)
    {
        List<Diagnostic> ignored = [];
        var usual = new Scope(study, ignored, claim.With);
        Expression? given = usual.IsState(range.Name) ? usual.Initial(range.Name) : usual.Resolve(range.Name);
        double nominal =
            given is { UsesQuery: false, UsesState: false, UsesTime: false } && ignored.Count == 0
                ? new Tape([given]).Evaluate<double, DoubleArithmetic>([])[0]
                : double.NaN;
        (double Nearest, double Inward, Rational Stated, RangeEnd Inner) End(SourceText text, int inward)
        {
            Expression end = scope.Constant(text, "A range");
            if (
                Expression.InOrder([end]).FirstOrDefault(e => e.Operation == Operation.Variable && e.Index != index) is
                { } other
            )
            {
                end = scope.Mistake(
                    text.Error(
                        $"A range cannot depend on '{other.Name}', which is varied too. Give a fixed range, and put the bound under 'given'."
                    )
                );
            }

            // The case must lie inside the range as an exact decimal, which the nearest double may not.
            var tape = new Tape([end]);
            Interval<BigFloat> own = double.IsFinite(nominal) ? Interval<BigFloat>.OfDecimal(nominal) : default;
            Interval<BigFloat> exact = tape.Evaluate<Interval<BigFloat>, IntervalArithmetic<BigFloat>>([
                .. claim.Vary.Select(_ => own),
            ])[0];
            double nearest = exact.IsDefined ? exact.Middle.ToDouble() : double.NaN;
            if (!double.IsFinite(nearest))
            {
                errors.Add(text.Error("The ends of a range must be finite numbers."));
                return default;
            }

            Rational? fraction = tape.Evaluate<Rational?, ExactArithmetic>([
                .. claim.Vary.Select(_ => double.IsFinite(nominal) ? Rational.FromDecimal(nominal) : (Rational?)null),
            ])[0];
            var inner = new RangeEnd(
                fraction ?? (nearest == 0 ? 0 : Rational.FromBinary(inward > 0 ? exact.High : exact.Low)),
                fraction is not null
            );
            Rational stated = fraction
                ?? Rational.FromBinary(nearest)
                    - (inward * Rational.FromBinary(Math.Abs(nearest) - Math.BitDecrement(Math.Abs(nearest))) * 2);
            bool outside = ((Interval<BigFloat>.OfDecimal(nearest) - exact) * inward).IsNegative;
            return (
                nearest,
                !outside ? nearest
                : inward > 0 ? Math.BitIncrement(nearest)
                : Math.BitDecrement(nearest),
                stated,
                inner
            );
        }

        int before = errors.Count;
        var (low, high) = (End(range.Low, 1), End(range.High, -1));
        if (
            errors.Count == before
            && range.High.Value != SourceText.AlreadyReported
            && (low.Nearest > high.Nearest || double.IsInfinity(high.Nearest - low.Nearest))
        )
        {
            errors.Add(
                range.Low.Error(
                    low.Nearest > high.Nearest
                        ? $"The range of '{range.Name}' is reversed: {DecimalText.Of(low.Nearest)} is above {DecimalText.Of(high.Nearest)}. Write [low, high]."
                        : $"The range of '{range.Name}' is wider than the largest double."
                )
            );
        }

        (double from, double to) = low.Inward <= high.Inward ? (low.Inward, high.Inward) : (low.Nearest, low.Nearest);
        return new(range.Name, from, to)
        {
            Nominal = double.IsFinite(nominal) ? nominal : null,
            Stated = low.Stated <= high.Stated ? (low.Stated, high.Stated) : (high.Stated, low.Stated),
            Ends = from < to ? (low.Inner, high.Inner) : null,
        };
    }
}
