namespace FractionalEpi.Solvers.Adaptive;

/// <summary>The error that one step may make in each state.</summary>
/// <param name="Relative">The share of a state's own size.</param>
internal readonly record struct LocalTolerance(double Relative)
{
    public const double UsualSmall = 1e-3;

    /// <summary>States below this share of the largest are allowed the error of one that large.</summary>
    public double Small { get; init; } = UsualSmall;

    /// <summary>Polynomials of even degree leave the stage equations no real singular point.</summary>
    public int Stages =>
        Relative > 3e-6 ? 6
        : Relative > 3e-9 ? 8
        : Relative > 3e-12 ? 10
        : 12;

    /// <summary>The relative error of a state far below the others.</summary>
    private double Digits => 0.1 * Math.Sqrt(Relative);

    /// <summary>The error allowed in a state of some size, beside the largest.</summary>
    public double Allowed(double size, double largest) =>
        Math.Min(Relative * Math.Max(size, Small * largest), Digits * size);

    /// <summary>
    /// However small a state is, it is still followed to a few digits: an infection of 1e-20 can return, and a long
    /// implicit step would damp it instead. <paramref name="isRising"/> lifts that for a state that rises from nothing.
    /// </summary>
    public void Fill(double[] sizes, double[] noise, bool[] isRising, double[] allowed)
    {
        double largest = MaxNorm.Of(sizes),
            digits = Digits;
        for (int i = 0; i < sizes.Length; i++)
        {
            double wanted = double.MinNumber(
                Relative * Math.Max(sizes[i], Small * largest),
                isRising[i] ? double.PositiveInfinity : digits * sizes[i]
            );
            allowed[i] = Math.Max(wanted, 16 * noise[i]);
        }
    }
}
