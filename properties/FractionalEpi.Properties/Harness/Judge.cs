using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Harness;

/// <summary>The comparisons that laws are made of.</summary>
internal static class Judge
{
    /// <summary>A tie says nothing unless its error bound is below this share of the terms compared.</summary>
    private const double Sharp = 1e-6;

    /// <summary>An identity. Its margin is relative to the larger side, or to <paramref name="scale"/> where terms cancel.</summary>
    public static Evidence Equal(string leftLabel, Real left, string rightLabel, Real right, Real scale = default)
    {
        Evidence evidence = Relation.Equal.Judge(leftLabel, left, rightLabel, right);
        Real size = Real.Max(Real.Max(left.Abs(), right.Abs()), scale.IsDefined ? scale.Abs() : 0) + 1e-280;
        return !size.IsDefined
            ? evidence
            : (
                evidence with
                {
                    Margin = -(
                        (left - right).Middle / size.High is var share && share.Sign < 0 ? -share : share
                    ).ToDouble(),
                    Error = ((left - right).Radius / size.High).ToDouble(),
                }
            ).RequireSharp(Sharp);
    }

    public static Evidence Equal(
        string leftLabel,
        ComplexReal left,
        string rightLabel,
        ComplexReal right,
        Real scale = default
    )
    {
        Real size = Real.Max(Real.Max(left.Re.Abs(), left.Im.Abs()), scale.IsDefined ? scale.Abs() : 0);
        return Evidence.All(
            Equal($"Re {leftLabel}", left.Re, $"Re {rightLabel}", right.Re, size),
            Equal($"Im {leftLabel}", left.Im, $"Im {rightLabel}", right.Im, size)
        );
    }

    /// <summary>Two matrices, relative to the largest entry.</summary>
    public static Evidence Equal(string leftLabel, Real[,] left, string rightLabel, Real[,] right)
    {
        Real largest = left.Cast<Real>().Aggregate((Real)0, (size, entry) => Real.Max(size, entry.Abs()));
        return EveryEntry(left.GetLength(0), (i, j, at) =>
            Equal($"{leftLabel}{at}", left[i, j], $"{rightLabel}{at}", right[i, j], largest)
        );
    }

    public static Evidence AtLeast(string leftLabel, Real left, string rightLabel, Real right, double scale = 0) =>
        Relation.GreaterOrEqual.Judge(leftLabel, left, rightLabel, right) is var evidence
            ? evidence.RequireSharp((Sharp * Math.Max(scale, evidence.Sides!.Scale)) + 1e-280)
            : evidence;

    public static Evidence NonNegative(string label, Real value, double scale = 0) =>
        AtLeast(label, value, "0", 0, scale);

    /// <summary>An error against its allowance. The margin is the share of the allowance that is left.</summary>
    public static Evidence Within(string label, Real error, Real allowed) =>
        Relation
            .LessOrEqual.Judge($"{label}, over its allowance", error.Abs() / (allowed + Rounding.Underflow), "1", 1)
            .RequireSharp(0.1);

    /// <summary>Where the exact value is finite, a NaN or an infinity from the implementation is a wrong value, not an undecided case. Null if it is finite.</summary>
    public static Evidence? NotFinite(string label, double size) =>
        double.IsFinite(size) ? null : Evidence.Exactly(false) with { Detail = $"{label} is not a finite number" };

    public static Evidence EveryEntry(int size, Func<int, int, string, Evidence> check) =>
        Evidence.All(
            Enumerable
                .Range(0, size * size)
                .Select(k => check(k / size, k % size, $"[{(k / size) + 1},{(k % size) + 1}]"))
        );
}
