namespace FractionalEpi.Solvers.Adaptive;

/// <summary>The error that one step may make in each state.</summary>
/// <param name="Relative">The share of a state's own size.</param>
internal readonly record struct LocalTolerance(double Relative)
{
    /// <summary>The default of <see cref="Small"/>. Less would spend more steps on states that hardly show.</summary>
    public const double UsualSmall = 1e-3;

    // The relative tolerances down to which each degree is used. A higher degree takes fewer but dearer steps.
    private const double SixStagesAbove = 3e-6;
    private const double EightStagesAbove = 3e-9;
    private const double TenStagesAbove = 3e-12;

    /// <summary>A tiny state is allowed this share of √Relative: it keeps half the digits, and one more.</summary>
    private const double TinyStateShare = 0.1;

    /// <summary>The least allowance, in multiples of a state's rounding noise, which no shorter step reduces.</summary>
    private const double NoiseMargin = 16;

    /// <summary>States below this share of the largest are allowed the error of one that large.</summary>
    public double Small { get; init; } = UsualSmall;

    /// <summary>Polynomials of even degree leave the stage equations no real singular point.</summary>
    public int Stages =>
        Relative switch
        {
            > SixStagesAbove => 6,
            > EightStagesAbove => 8,
            > TenStagesAbove => 10,
            _ => 12,
        };

    /// <summary>The relative error of a state far below the others.</summary>
    private double TinyStateRelative => TinyStateShare * Math.Sqrt(Relative);

    /// <summary>The error allowed in a state of some size, beside the largest.</summary>
    public double Allowed(double size, double largest) =>
        Math.Min(Relative * Math.Max(size, Small * largest), TinyStateRelative * size);

    /// <summary>
    /// However small a state is, it is still followed to a few digits: an infection of 1e-20 can return, and a long
    /// implicit step would damp it instead. <paramref name="isRising"/> lifts that for a state that rises from nothing.
    /// </summary>
    public void Fill(double[] sizes, double[] noise, bool[] isRising, double[] allowed)
    {
        double largest = MaxNorm.Of(sizes);
        double tinyStateRelative = TinyStateRelative;
        for (int i = 0; i < sizes.Length; i++)
        {
            double besideLargest = Relative * Math.Max(sizes[i], Small * largest);
            double byOwnSize = isRising[i] ? double.PositiveInfinity : tinyStateRelative * sizes[i];
            double wanted = double.MinNumber(besideLargest, byOwnSize);
            allowed[i] = Math.Max(wanted, NoiseMargin * noise[i]);
        }
    }
}
