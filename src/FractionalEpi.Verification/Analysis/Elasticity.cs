using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification.Analysis;

/// <summary>
/// (p/R0)·∂R0/∂p as p falls and as it rises. The two differ at a corner, as where two strains share the largest number.
/// </summary>
internal sealed record Elasticity(string Parameter, double Below, double Above)
{
    /// <summary>How many decimals are known, of a value up to 1.</summary>
    public const int Decimals = 8;

    /// <summary>
    /// The central slope errs by h²R0‴/6 and the one-sided ones by −h²R0‴/3, so by a third of its distance from them.
    /// A distance up to this, relative to max(1, |slope|), therefore gives <see cref="Decimals"/> decimals.
    /// </summary>
    private const double Agreement = 3e-8;

    /// <summary>The relative step h in doubles. It balances the formula's error, h², against rounding, ε/h.</summary>
    private const double QuickStep = 1e-5;

    /// <summary>The relative step h at a corner, where chords are used and the error is of order h.</summary>
    private const double FineStep = 1e-12;

    /// <summary>The precision for <see cref="FineStep"/>, whose differences cancel 40 bits.</summary>
    private const int FineBits = 128;

    // The places in the stencil p·(1 + kh), k = −2, …, 2.
    private const int FarBelow = 0;
    private const int NearBelow = 1;
    private const int Centre = 2;
    private const int NearAbove = 3;
    private const int FarAbove = 4;

    /// <summary>NaN at a corner.</summary>
    public double Value => Below == Above ? Above : double.NaN;

    /// <param name="parameter">Its name.</param>
    /// <param name="model">The model with that parameter as its one variable.</param>
    /// <param name="value">Its value, at which R0 must be positive.</param>
    /// <exception cref="UndecidedException">R0 is not defined on both sides, or not accurately enough.</exception>
    public static Elasticity Of(string parameter, EpidemicModel model, double value)
    {
        if (value == 0)
        {
            return new(parameter, Below: 0, Above: 0);
        }

        try
        {
            Elasticity? quick = Differences<Float64>(parameter, model, value, QuickStep);
            if (quick is not null && !double.IsNaN(quick.Value))
            {
                return quick;
            }
        }
        catch (UndecidedException)
        {
            // The step may have left the parameter's domain, which a shorter one need not.
        }

        using var precision = BigFloat.Precision(FineBits);
        return Differences<BigFloat>(parameter, model, value, FineStep)
            ?? throw new UndecidedException("R0 is not known well enough to take its slope");
    }

    /// <summary>
    /// Compares the slopes at p of three parabolas through R0, one central and one on each side. If they agree, R0 is
    /// smooth. If the chords on the two sides provably differ, it has a corner. Otherwise rounding hides which: null.
    /// </summary>
    private static Elasticity? Differences<T>(string parameter, EpidemicModel model, double value, double step)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        double[] stencil = [.. Enumerable.Range(0, FarAbove + 1).Select(k => value * (1 + ((k - Centre) * step)))];
        Interval<T>[] p = [.. stencil.Select(Interval<T>.OfDecimal)];
        Interval<T>[] r0 = [.. stencil.Select(point => R0At<T>(model, point))];

        // The divided difference R0[a, b], scaled to an elasticity.
        Interval<T> Chord(int a, int b) => (r0[b] - r0[a]) / (p[b] - p[a]) * p[Centre] / r0[Centre];

        // The parabola through the centre c, a and b has the slope R0[c, a] + R0[c, b] − R0[a, b] at c.
        double Parabola(int a, int b) => Middle(Chord(Centre, a) + Chord(Centre, b) - Chord(a, b));

        double central = Parabola(NearBelow, NearAbove);
        double fromBelow = Parabola(FarBelow, NearBelow);
        double fromAbove = Parabola(NearAbove, FarAbove);
        double tolerance = Agreement * Math.Max(1, Math.Abs(central));
        if (Math.Abs(fromBelow - central) <= tolerance && Math.Abs(fromAbove - central) <= tolerance)
        {
            return new(parameter, Below: central, Above: central);
        }

        Interval<T> below = Chord(FarBelow, NearBelow);
        Interval<T> above = Chord(NearAbove, FarAbove);
        Interval<T> jump = above - below;
        bool isCorner = jump.IsPositive || jump.IsNegative;
        return isCorner ? new(parameter, Middle(below), Middle(above)) : null;
    }

    private static Interval<T> R0At<T>(EpidemicModel model, double value)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        var epidemic = new Epidemic(model, new ModelCase(model.Stated, [value]), thorough: false);
        return epidemic.NextGeneration<T>().ReproductionNumber();
    }

    private static double Middle<T>(Interval<T> enclosure)
        where T : struct, IReal<T>, IEndpoint<T> => enclosure.IsDefined ? enclosure.Middle.ToDouble() : double.NaN;
}
