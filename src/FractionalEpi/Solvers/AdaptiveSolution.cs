using FractionalEpi.Solvers.Adaptive;

namespace FractionalEpi.Solvers;

/// <summary>A trajectory from <see cref="AdaptiveSolver"/>, as accurate between the steps as at them.</summary>
public sealed class AdaptiveSolution : Solution
{
    private readonly double[] initial;
    private readonly List<(Segment Segment, double[] Error)> pieces;

    internal AdaptiveSolution(
        double[] initial,
        List<(Segment Segment, double[] Error)> pieces,
        int steps,
        double error,
        (SolverStatus Status, string Message) outcome
    )
        : base(outcome.Status, outcome.Message)
    {
        (this.initial, this.pieces, Steps, RelativeError) = (initial, pieces, steps, error);

        // The last time is rounded down, so that a step really covers it.
        Times =
        [
            .. pieces
                .Select(piece => piece.Segment.End)
                .Select(end => end.Lo < 0 ? Math.BitDecrement(end.Hi) : end.Hi)
                .Prepend(0)
                .Distinct(),
        ];
    }

    /// <inheritdoc/>
    public override IReadOnlyList<double> Times { get; }

    /// <summary>The number of accepted steps.</summary>
    public int Steps { get; }

    /// <summary>The largest estimated error over the run, relative to the largest state at that time.</summary>
    public double RelativeError { get; }

    /// <summary>
    /// The first time at which the promised accuracy is lost: the start of the first step whose estimated error is over
    /// ten times the tolerance. Null if there is none. It is set however the run ends.
    /// </summary>
    internal double? ToleranceLostAt { get; init; }

    /// <summary>The estimated absolute error of each state near a time. It is that of a coarser run, so usually far too large.</summary>
    public double[] ErrorAt(double t) => Covered(t) == 0 ? new double[initial.Length] : [.. Piece(t).Error];

    private protected override double[] Interpolate(double t)
    {
        double[] y = [.. initial];
        if (t != 0)
        {
            Piece(t).Segment.At(t, y);
        }

        return y;
    }

    private (Segment Segment, double[] Error) Piece(double t)
    {
        int low = 0,
            high = pieces.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = pieces[middle].Segment.EndsBefore(t) ? (middle + 1, high) : (low, middle);
        }

        return (pieces[low].Segment.Start - t).Hi <= 0
            ? pieces[low]
            : throw new ArgumentOutOfRangeException(nameof(t), t, "The solution was kept only at the output times.");
    }
}
