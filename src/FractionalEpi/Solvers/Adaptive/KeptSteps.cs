namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The steps of a run that hold an output time, or all steps if there are no output times. The latest step is always
/// held, so that the solution knows where it ends.
/// </summary>
internal sealed class KeptSteps(IReadOnlyList<double>? outputTimes)
{
    private readonly Queue<double>? pendingTimes = outputTimes is null ? null : new(outputTimes.Order());
    private bool latestIsWanted = true;

    public List<(Segment Segment, double[] Error)> Pieces { get; } = [];

    /// <summary>The time reached.</summary>
    public double End => Pieces.Count == 0 ? 0 : Pieces[^1].Segment.End.Hi;

    public void Add(Segment segment, double[] error)
    {
        if (!latestIsWanted)
        {
            Pieces.RemoveAt(Pieces.Count - 1);
        }

        Pieces.Add((segment, error));
        if (pendingTimes is null)
        {
            return;
        }

        latestIsWanted = false;
        while (pendingTimes.Count > 0 && !segment.EndsBefore(pendingTimes.Peek()))
        {
            pendingTimes.Dequeue();
            latestIsWanted = true;
        }
    }
}
