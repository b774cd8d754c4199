using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Checking;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// The cases that sampling never meets and that no margin leads to: the exact ends of the ranges, both sides of the
/// edge of each hypothesis and switch, and the points at which the sides of a strict inequality touch.
/// </summary>
internal sealed class SpecialCaseFinder
{
    /// <summary>Grid points along a line, for a formula and for a quantity that needs an equilibrium.</summary>
    private const int FormulaGrid = 24;
    private const int EquilibriumGrid = 5;

    /// <summary>Along one line, the changes of sign nearest to the anchor that are tried.</summary>
    private const int ZerosPerLine = 4;

    /// <summary>Each surface costs line searches at every anchor, so later ones than this are left out.</summary>
    private const int MaxSurfaces = 40;

    /// <summary>With more varied names than this, touching points are not sought in every pair of them.</summary>
    private const int MaxNamesToPair = 6;

    /// <summary>Distances from an edge, relative to the value.</summary>
    private static readonly double[] Distances = [1e-3, 1e-5, 1e-7, 1e-9, 1e-12];

    /// <summary>The same for a claim about a trajectory, which takes too long to settle any nearer.</summary>
    private static readonly double[] TrajectoryDistances = [1e-2, 1e-4, 1e-6];

    private readonly CaseSpace space;
    private readonly CancellationToken cancellation;
    private readonly ClaimSurfaces ofClaim;
    private readonly Surface[] surfaces;
    private readonly bool usesTrajectory;

    public SpecialCaseFinder(BoundClaim claim, CaseSpace space, CancellationToken cancellation)
    {
        this.space = space;
        this.cancellation = cancellation;
        usesTrajectory = claim.Conditions.Any(condition => condition.UsesTrajectory);
        ofClaim = new(claim, space, cancellation);
        surfaces = [.. ofClaim.All().Take(MaxSurfaces)];
    }

    /// <param name="anchors">
    /// Cases in round numbers, most of which meet the hypotheses. Each special case differs from one in few values.
    /// </param>
    public IEnumerable<SpecialCase> Near(IReadOnlyList<Case> anchors)
    {
        foreach ((int turn, Case anchor) in anchors.Index())
        {
            foreach (SpecialCase special in Candidates(anchor, turn))
            {
                if (space.Adopt(special.Case) is not null)
                {
                    yield return special;
                }
            }
        }
    }

    /// <param name="anchor">The case to start from.</param>
    /// <param name="turn">Its index among the anchors, by which choices differ from one anchor to the next.</param>
    private IEnumerable<SpecialCase> Candidates(Case anchor, int turn)
    {
        Surface[] here = SurfacesAt(anchor);
        IEnumerable<SpecialCase> crossings = here.SelectMany(surface => Across(surface, anchor, turn));
        if (usesTrajectory)
        {
            return crossings;
        }

        IEnumerable<SpecialCase> touchingPoints = here.SelectMany(surface => AtTouchingPoints(surface, anchor));
        return AtEnds(anchor, turn).Concat(crossings).Concat(touchingPoints);
    }

    private Surface[] SurfacesAt(Case anchor)
    {
        if (usesTrajectory || !space.Free.Any(ofClaim.IsState))
        {
            return surfaces;
        }

        IEnumerable<Surface?> inStates = surfaces.Select(surface => ofClaim.InStatesAlone(surface, anchor));
        return [.. inStates.OfType<Surface>(), .. surfaces];
    }

    /// <summary>Each name alone at each of its ends, and then one corner.</summary>
    private IEnumerable<SpecialCase> AtEnds(Case anchor, int turn)
    {
        // One bit of the turn chooses each name's end, so 16 turns visit all the corners of four names.
        const int CornerBits = 4;

        Case corner = anchor;
        foreach ((int k, int index) in space.Free.Index())
        {
            if (space.Variables[index].Ends is not var (low, high))
            {
                continue;
            }

            yield return SpecialCase.At(anchor, index, low.Value, low.IsExact, side: 1);
            yield return SpecialCase.At(anchor, index, high.Value, high.IsExact, side: -1);

            int bit = (turn >> (k % CornerBits)) & 1;
            RangeEnd end = bit == 0 ? high : low;
            if (end.IsExact)
            {
                corner = corner.WithExactly(index, end.Value);
            }
        }

        yield return new(corner);
    }

    /// <summary>
    /// A surface that is dear to evaluate, or to test beside, is crossed in one name only, another at each turn.
    /// </summary>
    private IEnumerable<SpecialCase> Across(Surface surface, Case anchor, int turn)
    {
        int[] free = surface.Moving ?? space.Free;
        bool isCheap = surface.Formula is not null && !usesTrajectory;
        for (int k = 0; k < free.Length; k++)
        {
            int index = free[(k + turn) % free.Length];
            List<SpecialCase> found = Along(surface, anchor, index);
            foreach (SpecialCase special in found)
            {
                yield return special;
            }

            if (found.Count > 0 && !isCheap)
            {
                yield break;
            }
        }
    }

    /// <summary>On the line along one name: the cases at and beside the surface's zeros and turning points.</summary>
    private List<SpecialCase> Along(Surface surface, Case anchor, int index)
    {
        cancellation.ThrowIfCancellationRequested();
        Variable range = space.Variables[index];
        double start = anchor.Values[index];
        int points = surface.Formula is null ? EquilibriumGrid : FormulaGrid;
        IEnumerable<double> Zeros(Func<Case, double> function) =>
            SignChanges.Find(x => function(anchor.With(index, x)), range, start, points).Take(ZerosPerLine);

        List<SpecialCase> found = [];
        foreach (double zero in Zeros(surface.Value))
        {
            found.AddRange(Beside(anchor, index, zero));
            if (Exactly([surface.Formula], [index], anchor.With(index, zero)) is { } exact)
            {
                found.Add(exact);
            }
        }

        // A factor that is squared, or two zeros close together, show only in the slope.
        if (surface is { Formula: null, MayTouch: true })
        {
            foreach (double x in Zeros(sample => Rise(surface, sample, index)))
            {
                if (TouchingPoint(surface, formulas: [null], [index], anchor.With(index, x)) is { } touching)
                {
                    found.Add(touching);
                }
            }
        }

        if (surface.Formula?.Slope(index) is { } slope)
        {
            foreach (double x in Zeros(sample => slope.At(sample.Values)))
            {
                Case turning = anchor.With(index, x);
                if (TouchingPoint(surface, [slope], [index], turning) is { } touching)
                {
                    found.Add(touching);
                }

                found.Add(new(turning));
            }
        }

        return found;
    }

    /// <summary>
    /// A central difference, which stands in for the slope of what has no formula; NaN where that is flat.
    /// </summary>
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

    /// <summary>Cases on both sides of a zero, at ever smaller distances and in as few digits as those allow.</summary>
    private IEnumerable<SpecialCase> Beside(Case anchor, int index, double zero)
    {
        // Significant digits beyond those that the distance needs, and the most that a double keeps.
        const int SpareDigits = 2;
        const int MaxDigits = 15;

        Variable range = space.Variables[index];
        double size = Math.Max(Math.Abs(zero), Distances[^1] * (range.High - range.Low));
        foreach (double distance in usesTrajectory ? TrajectoryDistances : Distances)
        {
            int digits = Math.Min(SpareDigits - (int)Math.Round(Math.Log10(distance)), MaxDigits);
            yield return new(anchor.With(index, DecimalText.Round(zero - (distance * size), digits)));
            yield return new(anchor.With(index, DecimalText.Round(zero + (distance * size), digits)));
        }
    }

    /// <summary>
    /// A sum of squares is zero only where several names have their values at once, as at an equilibrium.
    /// </summary>
    private IEnumerable<SpecialCase> AtTouchingPoints(Surface surface, Case anchor)
    {
        if (surface is not { MayTouch: true, Formula: { } formula })
        {
            yield break;
        }

        int[] used = [.. (surface.Moving ?? space.Free).Where(index => formula.Slope(index) is not null)];
        foreach (int[] moving in NamesToMoveTogether(used))
        {
            cancellation.ThrowIfCancellationRequested();

            // Under a fourth power or abs() the gradient has no simple zero, but the bases have.
            CaseFormula[] gradient = [.. moving.Select(index => formula.Slope(index)!)];
            CaseFormula[][] systems = [formula.Bases, gradient];
            foreach (CaseFormula[] system in systems.Where(system => system.Length == moving.Length))
            {
                double[]? values = new CommonZero(system, moving, anchor).Find(space.Variables);
                if (values is null)
                {
                    continue;
                }

                Case zero = anchor with { Values = [.. values] };
                if (TouchingPoint(surface, system, moving, zero) is { } touching)
                {
                    yield return touching;
                }
            }
        }
    }

    /// <summary>Sets of two names or more: the states, each pair, and all.</summary>
    private IEnumerable<int[]> NamesToMoveTogether(int[] used)
    {
        int[] states = [.. used.Where(ofClaim.IsState)];
        List<int[]> sets = [states];
        if (used.Length <= MaxNamesToPair)
        {
            foreach (int first in used)
            {
                sets.AddRange(used.Where(second => second > first).Select(second => new[] { first, second }));
            }
        }

        sets.Add(used);
        return sets.Where(set => set.Length > 1).DistinctBy(set => string.Join(' ', set));
    }

    /// <summary>The case at a common zero of the formulas, if the surface seems to vanish there too.</summary>
    private SpecialCase? TouchingPoint(Surface surface, CaseFormula?[] formulas, int[] moving, Case approximate) =>
        NearlyVanishes(surface, approximate, moving[0]) ? Exactly(formulas, moving, approximate) : null;

    private bool NearlyVanishes(Surface surface, Case sample, int index)
    {
        // A minimum counts as a possible zero if it is below a millionth of the value a hundredth further on.
        const double NearlyZero = 1e-6;
        const double Further = 0.01;

        Variable range = space.Variables[index];
        double x = sample.Values[index];
        double step = Further * (x == 0 ? range.High - range.Low : Math.Abs(x));
        double neighbour = x + step <= range.High ? x + step : x - step;
        double here = Math.Abs(surface.Value(sample));
        double there = Math.Abs(surface.Value(sample.With(index, neighbour)));
        return here <= NearlyZero * there;
    }

    /// <summary>
    /// The zero that a case approximates: as fractions if it is rational, and otherwise as a limit. Null if it is known
    /// only in doubles and is no simple fraction, and for a claim about a trajectory.
    /// </summary>
    /// <param name="formulas">What vanishes there; null for a quantity that has no formula.</param>
    /// <param name="moving">The names whose values are approximate.</param>
    /// <param name="approximate">The zero in doubles.</param>
    private SpecialCase? Exactly(CaseFormula?[] formulas, int[] moving, Case approximate)
    {
        if (usesTrajectory)
        {
            return null;
        }

        Rational[]? precise = null;
        if (formulas.All(formula => formula is { IsCheap: true }))
        {
            precise = new CommonZero(formulas!, moving, approximate).Polish([.. approximate.Values]);
        }

        Rational? Recognise(Rational value) =>
            precise is null ? SimpleFraction.Near(value) : SimpleFraction.Within(value, CommonZero.Accuracy);

        Rational[] values = precise ?? [.. moving.Select(index => Rational.FromBinary(approximate.Values[index]))];
        Rational?[] fractions = [.. values.Select(Recognise)];
        bool isExact = fractions.All(fraction => fraction is not null);
        if (!isExact && precise is null)
        {
            return null;
        }

        Case point = approximate;
        for (int k = 0; k < moving.Length; k++)
        {
            point = point.WithExactly(moving[k], fractions[k] ?? values[k]);
        }

        int first = moving[0];
        int side = approximate.Values[first] < space.Variables[first].High ? 1 : -1;
        return SpecialCase.At(point, first, fractions[0] ?? values[0], isExact, side);
    }
}
