namespace FractionalEpi.Arithmetic;

/// <summary>
/// The state of a golden-section search for a minimum (Kiefer 1953): the lowest point so far, and a higher one on each
/// side. Each probe divides the wider side, which narrows the bracket to about 0.618 of its width.
/// </summary>
internal readonly record struct GoldenBracket(double Left, double Lowest, double Right)
{
    /// <summary>(3 − √5)/2.</summary>
    private const double GoldenShare = 0.382;

    public double NextProbe => double.Lerp(Lowest, Right - Lowest > Lowest - Left ? Right : Left, GoldenShare);

    /// <param name="probe">Where the function was evaluated.</param>
    /// <param name="isLower">Whether it was lower there than at <see cref="Lowest"/>.</param>
    public GoldenBracket Narrow(double probe, bool isLower)
    {
        bool isToTheRight = probe > Lowest;
        if (isLower)
        {
            return isToTheRight ? new(Lowest, probe, Right) : new(Left, probe, Lowest);
        }

        return isToTheRight ? this with { Right = probe } : this with { Left = probe };
    }
}
