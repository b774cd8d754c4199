using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Proof;
using FractionalEpi.Verification.Studies.Checking;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// The cases that sampling never meets and that no margin leads to: the exact ends of the ranges, both sides of the edge
/// of each hypothesis and switch, and the points at which the sides of a strict inequality touch.
/// </summary>
internal sealed class SpecialCaseFinder
{
    /// <summary>Grid points along a line, for a formula and for a quantity that needs an equilibrium.</summary>
    private const int FormulaGrid = 24;
    private const int EquilibriumGrid = 5;

    /// <summary>Along one line, the changes of sign nearest to the anchor that are tried.</summary>
    private const int ZerosPerLine = 4;

    private const int MaxSurfaces = 40;

    /// <summary>With more varied names than this, touching points are not sought in every pair of them.</summary>
    private const int MaxNamesToPair = 6;

    /// <summary>A minimum counts as a possible zero if it is below this share of the value a hundredth further on.</summary>
    private const double NearlyZero = 1e-6;

    /// <summary>Distances from an edge, relative to the value. A trajectory takes too long to settle at the nearest.</summary>
    private static readonly double[] Distances = [1e-3, 1e-5, 1e-7, 1e-9, 1e-12];
    private static readonly double[] TrajectoryDistances = [1e-2, 1e-4, 1e-6];

    private readonly BoundClaim claim;
    private readonly CaseSpace space;
    private readonly CancellationToken cancellation;
    private readonly Surface[] surfaces;
    private readonly CaseAlgebra algebra;
    private readonly bool usesTrajectory;

    public SpecialCaseFinder(BoundClaim claim, CaseSpace space, CancellationToken cancellation)
    {
        this.claim = claim;
        this.space = space;
        this.cancellation = cancellation;
        usesTrajectory = claim.Conditions.Any(condition => condition.UsesTrajectory);
        algebra = new(claim.Model, space.Variables);
        surfaces = [.. FindSurfaces().Take(MaxSurfaces)];
    }

    /// <param name="anchors">Cases in round numbers, most of which meet the hypotheses. Each special case differs from one in few values.</param>
    public IEnumerable<SpecialCase> Near(IReadOnlyList<Case> anchors)
    {
        foreach ((int turn, Case anchor) in anchors.Index())
        {
            IEnumerable<Surface> frozen =
                usesTrajectory || !space.Free.Any(IsState)
                    ? []
                    : surfaces.Select(surface => InStatesAlone(surface, anchor)).OfType<Surface>();
            Surface[] here = [.. frozen, .. surfaces];
            IEnumerable<SpecialCase> found = here.SelectMany(surface => Across(surface, anchor, turn));
            if (!usesTrajectory)
            {
                found = AtEnds(anchor, turn)
                    .Concat(found)
                    .Concat(here.SelectMany(surface => AtTouchingPoints(surface, anchor)));
            }

            foreach (SpecialCase special in found.Where(special => space.Adopt(special.Case) is not null))
            {
                yield return special;
            }
        }
    }

    /// <summary>The comparisons outside always(), each with whether it is an alternative in an "or".</summary>
    private static IEnumerable<(Comparison Comparison, bool IsAlternative)> Comparisons(
        Condition condition,
        bool isAlternative = false
    ) =>
        condition switch
        {
            Always => [],
            Comparison comparison => comparison.UsesTrajectory ? [] : [(comparison, isAlternative)],
            _ => condition.Children.SelectMany(child =>
                Comparisons(child, isAlternative || condition is Junction { IsAll: false } or Negation)
            ),
        };

    private IEnumerable<Surface> FindSurfaces()
    {
        Surface Of(Expression e, bool mayTouch)
        {
            if (e.UsesQuery)
            {
                var tape = new Tape([e]);
                return new(sample => WithEquilibria(tape, sample), null, mayTouch) { WithQueries = e };
            }

            var formula = new CaseFormula(algebra.Of(e));
            return new(sample => formula.At(sample.Values), formula, mayTouch);
        }

        foreach ((int k, Condition condition) in claim.Conditions.Index())
        {
            bool isCheck = k == claim.Conditions.Count - 1;
            foreach ((Comparison comparison, bool isAlternative) in Comparisons(condition))
            {
                // A lone identity has no shape to follow, and beside an equilibrium only a strict check is worth the cost.
                bool isPlainInequality = comparison.Relation != Relation.Equal && !comparison.Gap.UsesQuery;
                if (!isCheck || isAlternative || comparison.Relation.IsStrict() || isPlainInequality)
                {
                    yield return Of(comparison.Gap, isCheck && comparison.Relation.IsStrict());
                }
            }
        }

        IEnumerable<Expression> sides = claim
            .Conditions.SelectMany(condition => Comparisons(condition))
            .SelectMany(entry => entry.Comparison.AtCase);
        bool usesModel = claim.Conditions.Any(condition => condition.UsesTrajectory || condition.UsesEquilibria);
        IEnumerable<Expression> inModel = usesModel
            ? Expression.Switches(claim.Model.Field).Where(e => !e.UsesState && !e.UsesTime)
            : [];
        foreach (Expression e in Expression.Switches(sides).Concat(inModel))
        {
            yield return Of(e, mayTouch: false);
        }
    }

    /// <summary>
    /// With the parameters at an anchor, equilibria and R0 are constants, and a strict check is a formula in the states.
    /// Null if it is not such a check.
    /// </summary>
    private Surface? InStatesAlone(Surface surface, Case anchor)
    {
        if (surface is not { MayTouch: true, WithQueries: { } gap })
        {
            return null;
        }

        var point = new CasePoint(new(claim, anchor, Rigor.Search, cancellation), null);
        Expression Constant(Expression query)
        {
            Interval<BigFloat> value = Queries.Evaluate<BigFloat>(point, query);
            return value.IsDefined ? Expression.Constant(Rational.FromBinary(value.Middle)) : Expression.Undefined;
        }

        try
        {
            int[] states = [.. space.Free.Where(IsState)];
            var formula = new CaseFormula(new CaseAlgebra(claim.Model, space.Variables) { OfQuery = Constant }.Of(gap));
            return states.Length == 0
                ? null
                : new(sample => formula.At(sample.Values), formula, MayTouch: true) { Moving = states };
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    private bool IsState(int index) => claim.Model.States.Contains(space.Variables[index].Name);

    private double WithEquilibria(Tape tape, Case sample)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return new CasePoint(new(claim, sample, Rigor.Search, cancellation), null)
                .Evaluate<Float64>(tape)[0]
                .MiddleOrNaN;
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    /// <summary>Each name alone at each of its ends, and then one corner.</summary>
    private IEnumerable<SpecialCase> AtEnds(Case anchor, int turn)
    {
        Case corner = anchor;
        foreach ((int k, int index) in space.Free.Index())
        {
            if (space.Variables[index].Ends is not var (low, high))
            {
                continue;
            }

            yield return SpecialCase.At(anchor, index, low.Value, low.IsExact, side: 1);
            yield return SpecialCase.At(anchor, index, high.Value, high.IsExact, side: -1);
            RangeEnd end = ((turn >> (k % 4)) & 1) == 0 ? high : low;
            corner = end.IsExact ? corner.WithExactly(index, end.Value) : corner;
        }

        yield return new(corner);
    }

    /// <summary>A surface that is dear to evaluate, or to test beside, is crossed in one name only, another at each turn.</summary>
    private IEnumerable<SpecialCase> Across(Surface surface, Case anchor, int turn)
    {
        int[] free = surface.Moving ?? space.Free;
        bool isCheap = surface.Formula is not null && !usesTrajectory;
        foreach (int index in free.Select((_, k) => free[(k + turn) % free.Length]))
        {
            SpecialCase[] found = [.. Along(surface, anchor, index)];
            foreach (SpecialCase special in found)
            {
                yield return special;
            }

            if (found.Length > 0 && !isCheap)
            {
                yield break;
            }
        }
    }

    private IEnumerable<SpecialCase> Along(Surface surface, Case anchor, int index)
    {
        cancellation.ThrowIfCancellationRequested();
        Variable range = space.Variables[index];
        double start = anchor.Values[index];
        IEnumerable<double> Zeros(Func<Case, double> function) =>
            SignChanges
                .Find(
                    x => function(anchor.With(index, x)),
                    range,
                    start,
                    surface.Formula is null ? EquilibriumGrid : FormulaGrid
                )
                .Take(ZerosPerLine);

        foreach (double zero in Zeros(surface.Value))
        {
            foreach (
                SpecialCase special in Beside(anchor, index, zero)
                    .Concat(Exactly([surface.Formula], [index], anchor.With(index, zero)))
            )
            {
                yield return special;
            }
        }

        if (surface is { Formula: null, MayTouch: true })
        {
            foreach (double x in Zeros(sample => Rise(surface, sample, index)))
            {
                Case turning = anchor.With(index, x);
                foreach (
                    SpecialCase special in NearlyVanishes(surface, turning, index)
                        ? Exactly([null], [index], turning)
                        : []
                )
                {
                    yield return special;
                }
            }
        }

        // A factor that is squared, or two zeros close together, show only in the slope.
        if (surface.Formula?.Slope(index) is not { } slope)
        {
            yield break;
        }

        foreach (Case turning in Zeros(sample => slope.At(sample.Values)).Select(x => anchor.With(index, x)))
        {
            foreach (
                SpecialCase special in NearlyVanishes(surface, turning, index) ? Exactly([slope], [index], turning) : []
            )
            {
                yield return special;
            }

            yield return new(turning);
        }
    }

    /// <summary>A central difference, which stands in for the slope of what has no formula; NaN where that is flat.</summary>
    private double Rise(Surface surface, Case sample, int index)
    {
        // As shares of the value: a step that balances truncation and rounding, and a rise that rounding explains.
        const double Step = 1e-5;
        const double Flat = 1e-11;
        Variable range = space.Variables[index];
        double x = sample.Values[index];
        double step = Step * Math.Abs(x);
        double before = surface.Value(sample.With(index, Math.Max(x - step, range.Low)));
        double after = surface.Value(sample.With(index, Math.Min(x + step, range.High)));
        return Math.Abs(after - before) > Flat * Math.Abs(before) ? after - before : double.NaN;
    }

    private IEnumerable<SpecialCase> Beside(Case anchor, int index, double zero)
    {
        Variable range = space.Variables[index];
        double size = Math.Max(Math.Abs(zero), Distances[^1] * (range.High - range.Low));
        foreach (double distance in usesTrajectory ? TrajectoryDistances : Distances)
        {
            int digits = Math.Min(2 - (int)Math.Round(Math.Log10(distance)), 15);
            yield return new(anchor.With(index, DecimalText.Round(zero - (distance * size), digits)));
            yield return new(anchor.With(index, DecimalText.Round(zero + (distance * size), digits)));
        }
    }

    /// <summary>A sum of squares is zero only where several names have their values at once, as at an equilibrium.</summary>
    private IEnumerable<SpecialCase> AtTouchingPoints(Surface surface, Case anchor)
    {
        if (surface is not { MayTouch: true, Formula: { } formula })
        {
            yield break;
        }

        int[] used = [.. (surface.Moving ?? space.Free).Where(index => formula.Slope(index) is not null)];
        IEnumerable<int[]> pairs =
            used.Length > MaxNamesToPair
                ? []
                : used.SelectMany(first => used.Where(second => second > first), (a, b) => new[] { a, b });
        IEnumerable<int[]> sets = pairs.Prepend([.. used.Where(IsState)]).Append(used).Where(set => set.Length > 1);
        foreach (int[] moving in sets.DistinctBy(set => string.Join(' ', set)))
        {
            cancellation.ThrowIfCancellationRequested();

            // Under a fourth power or abs() the gradient has no simple zero, but the bases have.
            CaseFormula[] gradient = [.. moving.Select(index => formula.Slope(index)!)];
            foreach (
                CaseFormula[] system in ((CaseFormula[][])[formula.Bases, gradient]).Where(system =>
                    system.Length == moving.Length
                )
            )
            {
                if (new CommonZero(system, moving, anchor).Find(space.Variables) is not { } values)
                {
                    continue;
                }

                Case zero = anchor with { Values = [.. values] };
                foreach (
                    SpecialCase special in NearlyVanishes(surface, zero, moving[0]) ? Exactly(system, moving, zero) : []
                )
                {
                    yield return special;
                }
            }
        }
    }

    private bool NearlyVanishes(Surface surface, Case sample, int index)
    {
        const double Further = 0.01;
        Variable range = space.Variables[index];
        double x = sample.Values[index];
        double step = Further * (x == 0 ? range.High - range.Low : Math.Abs(x));
        return Math.Abs(surface.Value(sample))
            <= NearlyZero * Math.Abs(surface.Value(sample.With(index, x + step <= range.High ? x + step : x - step)));
    }

    /// <summary>The zero that a case approximates: as fractions if it is rational, and otherwise as a limit.</summary>
    private IEnumerable<SpecialCase> Exactly(CaseFormula?[] formulas, int[] moving, Case approximate)
    {
        if (usesTrajectory)
        {
            yield break;
        }

        Rational[]? precise = formulas.All(formula => formula is { IsCheap: true })
            ? new CommonZero(formulas!, moving, approximate).Polish([.. approximate.Values])
            : null;
        Rational[] values = precise ?? [.. moving.Select(index => Rational.FromBinary(approximate.Values[index]))];
        Rational?[] fractions =
        [
            .. values.Select(value =>
                precise is null ? SimpleFraction.Near(value) : SimpleFraction.Within(value, CommonZero.Accuracy)
            ),
        ];
        bool isExact = fractions.All(fraction => fraction is not null);
        if (!isExact && precise is null)
        {
            yield break;
        }

        Case point = moving
            .Index()
            .Aggregate(approximate, (sample, entry) =>
                sample.WithExactly(entry.Item, fractions[entry.Index] ?? values[entry.Index])
            );
        int side = approximate.Values[moving[0]] < space.Variables[moving[0]].High ? 1 : -1;
        yield return SpecialCase.At(point, moving[0], fractions[0] ?? values[0], isExact, side);
    }
}
