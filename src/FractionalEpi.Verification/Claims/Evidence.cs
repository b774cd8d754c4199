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
    /// <summary>The digits that are known, up to 20.</summary>
    public string Text =>
        Precise.IsDefined
            ? DecimalText.Of(Precise, 20)
            : DecimalText.Of(Interval<Float64>.Around(new Estimate<double>(Value, Error)), 15);

    public static Side Of<T>(string label, Interval<T> value)
        where T : struct, IReal<T>, IEndpoint<T> =>
        value.IsDefined
            ? new(
                label,
                value.Middle.ToDouble(),
                value.Radius.ToDouble(),
                value is Interval<BigFloat> precise ? precise : default
            )
            : new(label, double.NaN, double.NaN);
}

/// <summary>The comparison that decided a condition.</summary>
internal sealed record Sides(Side Left, Relation Relation, Side Right)
{
    public double Scale => Math.Max(Math.Abs(Left.Value), Math.Abs(Right.Value));
}

/// <summary>How far a trajectory was followed.</summary>
/// <param name="Time">The last time looked at.</param>
/// <param name="IsCut">Whether the motion goes on from there, as a cycle does, and the claim did not ask to stop.</param>
internal readonly record struct Reach(double Time, bool IsCut)
{
    public static Reach? Nearer(Reach? a, Reach? b) => a is null || b?.Time < a.Value.Time ? b : a;
}

/// <summary>What one case says about one condition.</summary>
/// <param name="Truth">The decision, with the error bound taken into account.</param>
/// <param name="Margin">How far the condition is from failing; negative if it fails. The search drives this down.</param>
/// <param name="Error">The bound on the margin's error.</param>
internal sealed record Evidence(Truth Truth, double Margin, double Error)
{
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

    /// <summary>Whether this is an equality that fails by no more than the rounding of the case to decimals explains.</summary>
    public bool JustMissesEquality =>
        this is { Truth: Truth.False, Sides: { Relation: Relation.Equal } sides }
        && -Margin <= 1e-9 * Math.Max(sides.Scale, 1e-3);

    /// <summary>The margin against the size of the terms that cancel in it, which the rounding bound measures even when a side is 0.</summary>
    public double RelativeMargin =>
        Math.Max(Sides?.Scale ?? 0, Math.Min(Error / Rounding.Epsilon, 1e3 * Math.Abs(Margin))) is > 0 and var scale
            ? Margin / scale
            : Margin;

    public static Evidence Undecided(string reason, string detail = "") =>
        new(Truth.Unknown, double.NaN, double.NaN) { Reason = reason, Detail = detail };

    /// <summary>A fact with no margin to it, such as a sign pattern.</summary>
    public static Evidence Exactly(bool truth) => new(truth ? Truth.True : Truth.False, truth ? 1 : -1, 0);

    /// <summary>The weakest of the parts; stops at the first that is false.</summary>
    public static Evidence All(params IEnumerable<Evidence> parts) => Extreme(parts, Truth.False, -1);

    /// <summary>The strongest of the parts; stops at the first that is true.</summary>
    public static Evidence Any(params IEnumerable<Evidence> parts) => Extreme(parts, Truth.True, 1);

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

    /// <summary>A tie counts only if the check could have failed: one whose error bound exceeds <paramref name="limit"/> is undecided.</summary>
    public Evidence RequireSharp(double limit) =>
        Truth == Truth.Tie && !(Error <= limit)
            ? this with
            {
                Truth = Truth.Unknown,
                Reason = "the error bound is too wide for the check to mean anything",
            }
            : this;

    private static Evidence Extreme(IEnumerable<Evidence> parts, Truth decisive, int sign)
    {
        Evidence? extreme = null;
        bool rigorous = true;
        Reach? horizon = null;
        foreach (Evidence part in parts)
        {
            rigorous &= part.IsRigorous;
            horizon = Reach.Nearer(horizon, part.Horizon);
            if (extreme is null || sign * (part.Truth, part.Margin).CompareTo((extreme.Truth, extreme.Margin)) > 0)
            {
                extreme = part;
            }

            if (part.Truth == decisive)
            {
                return part;
            }
        }

        // The outcome now rests on every part.
        if (extreme is null)
        {
            return Exactly(sign < 0);
        }

        return extreme.IsRigorous == rigorous && extreme.Horizon == horizon
            ? extreme
            : extreme with
            {
                IsRigorous = rigorous,
                Horizon = horizon,
            };
    }
}
