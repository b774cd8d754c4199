using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>Turns one entry under 'vary' into a <see cref="Variable"/>.</summary>
internal sealed class RangeBinder
{
    /// <summary>The direction from the low end into the range.</summary>
    private const int Up = 1;

    /// <summary>The direction from the high end into the range.</summary>
    private const int Down = -1;

    /// <summary>
    /// For proofs, an irrational end is moved outward from its nearest double by this many gaps to the next smaller
    /// double. At a power of two the gap above is twice that one, so two reach the next double on either side.
    /// </summary>
    private const int OutwardGaps = 2;

    private readonly Scope scope;
    private readonly ClaimText claim;
    private readonly int index;

    /// <summary>The value that the name has when it is not varied, if any. In its own range it means this.</summary>
    private readonly double? nominal;

    /// <param name="scope">The claim's names.</param>
    /// <param name="claim">The claim.</param>
    /// <param name="index">The entry's place under 'vary'.</param>
    public RangeBinder(Scope scope, ClaimText claim, int index)
    {
        this.scope = scope;
        this.claim = claim;
        this.index = index;
        nominal = NominalValue();
    }

    private VariedName Range => claim.Vary[index];

    public Variable Bind()
    {
        int errorsBefore = scope.Errors.Count;
        End low = BindEnd(Range.Low, inward: Up);
        End high = BindEnd(Range.High, inward: Down);
        if (scope.Errors.Count == errorsBefore && Range.High.Value != SourceText.AlreadyReported)
        {
            CheckWidth(low.Nearest, high.Nearest);
        }

        // A range with no double in it, such as [1/3, 1/3], is searched at the nearest one.
        bool holdsDouble = low.Inside <= high.Inside;
        double from = holdsDouble ? low.Inside : low.Nearest;
        double to = holdsDouble ? high.Inside : low.Nearest;
        return new(Range.Name, from, to)
        {
            Nominal = nominal,
            Stated = low.Covering <= high.Covering ? (low.Covering, high.Covering) : (high.Covering, low.Covering),
            Ends = from < to ? (low.Fraction, high.Fraction) : null,
        };
    }

    /// <summary>A case must lie inside the range as an exact decimal, which the nearest double may not.</summary>
    private static double DoubleInside(double nearest, Interval<BigFloat> enclosure, int inward)
    {
        bool isOutside = ((Interval<BigFloat>.OfDecimal(nearest) - enclosure) * inward).IsNegative;
        if (!isOutside)
        {
            return nearest;
        }

        return inward == Up ? Math.BitIncrement(nearest) : Math.BitDecrement(nearest);
    }

    private static Rational FractionInside(double nearest, Interval<BigFloat> enclosure, int inward)
    {
        if (nearest == 0)
        {
            return 0;
        }

        return Rational.FromBinary(inward == Up ? enclosure.High : enclosure.Low);
    }

    private static Rational FractionOutside(double nearest, int inward)
    {
        double gap = Math.Abs(nearest) - Math.BitDecrement(Math.Abs(nearest));
        return Rational.FromBinary(nearest) - (inward * Rational.FromBinary(gap) * OutwardGaps);
    }

    private double? NominalValue()
    {
        var unvaried = new Scope(scope.Study, errors: [], claim.With);
        Expression? given = unvaried.IsState(Range.Name) ? unvaried.Initial(Range.Name) : unvaried.Resolve(Range.Name);
        bool isConstant = given is { UsesQuery: false, UsesState: false, UsesTime: false };
        if (!isConstant || unvaried.Errors.Count > 0)
        {
            return null;
        }

        double value = new Tape([given!]).Evaluate<double, DoubleArithmetic>([])[0];
        return double.IsFinite(value) ? value : null;
    }

    private End BindEnd(SourceText text, int inward)
    {
        var tape = new Tape([EndFormula(text)]);
        Interval<BigFloat> enclosure = Enclose(tape);
        double nearest = enclosure.IsDefined ? enclosure.Middle.ToDouble() : double.NaN;
        if (!double.IsFinite(nearest))
        {
            scope.Errors.Add(text.Error("The ends of a range must be finite numbers."));
            return default;
        }

        Rational? exact = ExactValue(tape);
        return new()
        {
            Nearest = nearest,
            Fraction = new(exact ?? FractionInside(nearest, enclosure, inward), IsExact: exact is not null),
            Covering = exact ?? FractionOutside(nearest, inward),
            Inside = DoubleInside(nearest, enclosure, inward),
        };
    }

    private Expression EndFormula(SourceText text)
    {
        Expression end = scope.Constant(text, "A range");
        Expression? other = Expression
            .InOrder([end])
            .Find(node => node.Operation == Operation.Variable && node.Index != index);
        if (other is null)
        {
            return end;
        }

        string message =
            $"A range cannot depend on '{other.Name}', which is varied too. "
            + "Give a fixed range, and put the bound under 'given'.";
        return scope.Mistake(text.Error(message));
    }

    private Interval<BigFloat> Enclose(Tape end)
    {
        Interval<BigFloat> own = nominal is null ? default : Interval<BigFloat>.OfDecimal(nominal.Value);
        return end.Evaluate<Interval<BigFloat>, IntervalArithmetic<BigFloat>>(ForEveryVariable(own))[0];
    }

    /// <summary>Null if exact arithmetic cannot give the end as a fraction.</summary>
    private Rational? ExactValue(Tape end)
    {
        Rational? own = nominal is null ? null : Rational.FromDecimal(nominal.Value);
        return end.Evaluate<Rational?, ExactArithmetic>(ForEveryVariable(own))[0];
    }

    /// <summary>An end reads no variable but its own, so the others may as well have the same value.</summary>
    private T[] ForEveryVariable<T>(T value) => [.. Enumerable.Repeat(value, claim.Vary.Count)];

    private void CheckWidth(double low, double high)
    {
        if (low > high)
        {
            string message =
                $"The range of '{Range.Name}' is reversed: {DecimalText.Of(low)} is above {DecimalText.Of(high)}. "
                + "Write [low, high].";
            scope.Errors.Add(Range.Low.Error(message));
        }
        else if (double.IsInfinity(high - low))
        {
            scope.Errors.Add(Range.Low.Error($"The range of '{Range.Name}' is wider than the largest double."));
        }
    }

    /// <summary>One end of a range, in the form that each use needs.</summary>
    /// <param name="Nearest">The nearest double.</param>
    /// <param name="Inside">For the search: that double, or the next one if it lies outside the range.</param>
    /// <param name="Covering">For proofs: the end itself, or a fraction just outside it.</param>
    /// <param name="Fraction">For exact cases: the end itself, or a fraction just inside it.</param>
    private readonly record struct End(double Nearest, double Inside, Rational Covering, RangeEnd Fraction);
}
