using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Claims;

/// <summary>Ordered so that "and" is the minimum and "or" the maximum.</summary>
internal enum Truth
{
    /// <summary>Violated by more than the error bound.</summary>
    False,
    Unknown,

    /// <summary>A relation that allows equality is met to within its error bound.</summary>
    Tie,
    True,
}

/// <summary>One side of a comparison.</summary>
internal sealed record Side(string Label, double Value, double Error, Interval<BigFloat> Precise = default)
{
    /// <summary>Significant digits to show of a high-precision value: a few more than a double has.</summary>
    private const int PreciseDigits = 20;

    /// <summary>Significant digits that a double always carries.</summary>
    private const int DoubleDigits = 15;

    /// <summary>The digits that are known, up to 20.</summary>
    public string Text =>
        Precise.IsDefined
            ? DecimalText.Of(Precise, PreciseDigits)
            : DecimalText.Of(Interval<Float64>.Around(new Estimate<double>(Value, Error)), DoubleDigits);

    public static Side Of<T>(string label, Interval<T> value)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (!value.IsDefined)
        {
            return new(label, Value: double.NaN, Error: double.NaN);
        }

        Interval<BigFloat> precise = value is Interval<BigFloat> enclosure ? enclosure : default;
        return new(label, value.Middle.ToDouble(), value.Radius.ToDouble(), precise);
    }
}

/// <summary>The comparison that decided a condition.</summary>
internal sealed record Sides(Side Left, Relation Relation, Side Right)
{
    public double Scale => Math.Max(Math.Abs(Left.Value), Math.Abs(Right.Value));
}

/// <summary>How far a trajectory was followed.</summary>
/// <param name="Time">The last time looked at.</param>
/// <param name="IsCut">
/// Whether the motion goes on from there, as a cycle does, and the claim did not ask to stop.
/// </param>
internal readonly record struct Reach(double Time, bool IsCut)
{
    /// <summary>The one with the earlier time, or the only one that is not null.</summary>
    public static Reach? Nearer(Reach? first, Reach? second)
    {
        if (first is null)
        {
            return second;
        }

        return second?.Time < first.Value.Time ? second : first;
    }
}

/// <summary>What one case says about one condition.</summary>
/// <param name="Truth">The decision, with the error bound taken into account.</param>
/// <param name="Margin">
/// How far the condition is from failing; negative if it fails. The search drives this down.
/// </param>
/// <param name="Error">The bound on the margin's error.</param>
internal sealed record Evidence(Truth Truth, double Margin, double Error)
{
    /// <summary>
    /// The relative gap that rounding a case to 13 digits can leave in an equality, with room to amplify it.
    /// </summary>
    private const double RoundedCaseGap = 1e-9;

    /// <summary>The least size that such a gap is relative to, since both sides of an equality may be near 0.</summary>
    private const double LeastEqualityScale = 1e-3;

    /// <summary>
    /// The size of the terms is taken as at most this many margins, since a wide error bound overstates it.
    /// </summary>
    private const double MaxCancellation = 1e3;

    public Sides? Sides { get; init; }

    /// <summary>Why the truth is unknown, in words that do not vary from case to case.</summary>
    public string Reason { get; init; } = "";

    /// <summary>Particulars of this case: what was found, or where the numerics stopped.</summary>
    public string Detail { get; init; } = "";

    /// <summary>How the values were computed.</summary>
    public string Method { get; init; } = "";

    /// <summary>Whether the error is a bound and not an estimate.</summary>
    public bool IsRigorous { get; init; }

    /// <summary>The time on the trajectory at which the margin is least.</summary>
    public double? Time { get; init; }

    /// <summary>How far an always() that was met has looked.</summary>
    public Reach? Horizon { get; init; }

    public bool IsMet => Truth >= Truth.Tie;

    /// <summary>
    /// Whether this is an equality that fails by no more than the rounding of the case to decimals explains.
    /// </summary>
    public bool JustMissesEquality =>
        this is { Truth: Truth.False, Sides: { Relation: Relation.Equal } sides }
        && -Margin <= RoundedCaseGap * Math.Max(sides.Scale, LeastEqualityScale);

    /// <summary>
    /// The margin against the size of the terms that cancel in it. The error bound is about ε times that size, and so
    /// measures it even when a side is 0.
    /// </summary>
    public double RelativeMargin
    {
        get
        {
            double sizeOfTerms = Math.Min(Error / Rounding.Epsilon, MaxCancellation * Math.Abs(Margin));
            double scale = Math.Max(Sides?.Scale ?? 0, sizeOfTerms);
            return scale > 0 ? Margin / scale : Margin;
        }
    }

    public static Evidence Undecided(string reason, string detail = "") =>
        new(Truth.Unknown, double.NaN, double.NaN) { Reason = reason, Detail = detail };

    /// <summary>A fact with no margin to it, such as a sign pattern.</summary>
    public static Evidence Exactly(bool truth) =>
        truth ? new(Truth.True, Margin: 1, Error: 0) : new(Truth.False, Margin: -1, Error: 0);

    /// <summary>The weakest of the parts; stops at the first that is false.</summary>
    public static Evidence All(params IEnumerable<Evidence> parts) => Extreme(parts, seeksStrongest: false);

    /// <summary>The strongest of the parts; stops at the first that is true.</summary>
    public static Evidence Any(params IEnumerable<Evidence> parts) => Extreme(parts, seeksStrongest: true);

    public Evidence Negate()
    {
        Evidence negated = this with
        {
            Margin = -Margin,
            Sides = Sides is null ? null : Sides with { Relation = Sides.Relation.Opposite() },
        };
        return Truth switch
        {
            Truth.False => negated with { Truth = Truth.True },
            Truth.True when Horizon is { IsCut: true } => negated with
            {
                Truth = Truth.Unknown,
                Reason = "the trajectory keeps moving, and what has not happened yet may still come",
                Detail = "State a 'horizon'.",
            },
            Truth.True => negated with { Truth = Truth.False },
            Truth.Tie => negated with
            {
                Truth = Truth.Unknown,
                Reason = "a negated condition is met only to within its error",
            },
            _ => negated,
        };
    }

    /// <summary>
    /// A tie counts only if the check could have failed: one whose error bound exceeds
    /// <paramref name="limit"/> is undecided.
    /// </summary>
    public Evidence RequireSharp(double limit)
    {
        if (Truth != Truth.Tie || Error <= limit)
        {
            return this;
        }

        return this with
        {
            Truth = Truth.Unknown,
            Reason = "the error bound is too wide for the check to mean anything",
        };
    }

    /// <summary>The strongest or the weakest part, by truth and then by margin.</summary>
    private static Evidence Extreme(IEnumerable<Evidence> parts, bool seeksStrongest)
    {
        Truth decisive = seeksStrongest ? Truth.True : Truth.False;
        Evidence? extreme = null;
        bool isRigorous = true;
        Reach? horizon = null;
        foreach (Evidence part in parts)
        {
            if (part.Truth == decisive)
            {
                return part;
            }

            isRigorous &= part.IsRigorous;
            horizon = Reach.Nearer(horizon, part.Horizon);
            if (extreme is null || IsMoreExtreme(part, extreme, seeksStrongest))
            {
                extreme = part;
            }
        }

        // Of no parts, "all" is true and "any" is false.
        if (extreme is null)
        {
            return Exactly(!seeksStrongest);
        }

        // No part was decisive, so the outcome rests on every one.
        if (extreme.IsRigorous == isRigorous && extreme.Horizon == horizon)
        {
            return extreme;
        }

        return extreme with
        {
            IsRigorous = isRigorous,
            Horizon = horizon,
        };
    }

    private static bool IsMoreExtreme(Evidence part, Evidence other, bool seeksStrongest)
    {
        int order = (part.Truth, part.Margin).CompareTo((other.Truth, other.Margin));
        return seeksStrongest ? order > 0 : order < 0;
    }
}
