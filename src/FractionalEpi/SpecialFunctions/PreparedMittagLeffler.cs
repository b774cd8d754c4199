namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E_{α,β}(x) for one α and β at many real x, to the same <see cref="MittagLeffler.RelativeAccuracy"/>. It pays off
/// from a few thousand values on. An instance may be shared between threads.
/// </summary>
/// <remarks>
/// Each eighth of a binade gets a Chebyshev interpolant when it is first met. Where none is accurate, as near a zero or
/// under fast exponential growth, the values are computed one by one.
/// </remarks>
public sealed class PreparedMittagLeffler
{
    /// <summary>Chebyshev nodes of a piece. More would cover more pieces, and slow every evaluation.</summary>
    private const int Nodes = 16;

    /// <summary>
    /// The bits of a double above these are its sign, its exponent and which eighth of the binade it is in.
    /// </summary>
    private const int Shift = 49;

    /// <summary>Below this magnitude one piece serves both signs.</summary>
    private const double Smallest = 1.0 / 256;

    /// <summary>Eight for each of the 72 binades from 2^−8 to 2^64. Larger arguments are computed one by one.</summary>
    private const int PiecesPerSign = 8 * 72;

    /// <summary>The key of the piece around zero. The keys from 0 on count eighths of a binade.</summary>
    private const long CentralKey = -1;

    /// <summary>An interpolant must be this many times better than the promise, as it is only probed.</summary>
    private const double SafetyFactor = 5;

    /// <summary>
    /// The largest ratio of two values in a piece: an interpolant's error is relative to the largest.
    /// </summary>
    private const double MaxSpread = 4;

    /// <summary>Smaller values are too near underflow to be interpolated with relative accuracy.</summary>
    private const double MinValue = 1e-290;

    /// <summary>So many of the last coefficients measure the error of truncation; one alone may vanish.</summary>
    private const int TrailingCoefficients = 3;

    private static readonly long FirstKey = BitConverter.DoubleToInt64Bits(Smallest) >> Shift;

    private readonly Piece?[] pieces = new Piece?[1 + (2 * PiecesPerSign)];
    private readonly MittagLefflerParameters parameters;

    /// <summary>Prepares for α > 0 and a real β.</summary>
    public PreparedMittagLeffler(double alpha, double beta) => parameters = MittagLefflerParameters.Of(alpha, beta);

    /// <summary>E_{α,β}(x).</summary>
    public double Evaluate(double x)
    {
        long key = Math.Max(CentralKey, (BitConverter.DoubleToInt64Bits(Math.Abs(x)) >> Shift) - FirstKey);
        if (key >= PiecesPerSign)
        {
            return Directly(x);
        }

        // Threads that race here fit equal pieces, so no lock is needed.
        long slot = Slot(key, x);
        Piece? piece = pieces[slot];
        if (piece is null)
        {
            piece = Fit(key, x);
            pieces[slot] = piece;
        }

        return piece.Coefficients is null ? Directly(x) : piece.At(x);
    }

    /// <summary>E_{α,β} at each argument. The two spans may be the same memory.</summary>
    public void Evaluate(ReadOnlySpan<double> arguments, Span<double> values)
    {
        if (values.Length != arguments.Length)
        {
            throw new ArgumentException(
                $"There are {arguments.Length} arguments, but room for {values.Length} values.",
                nameof(values)
            );
        }

        for (int i = 0; i < arguments.Length; i++)
        {
            values[i] = Evaluate(arguments[i]);
        }
    }

    private double Directly(double x) =>
        MittagLeffler.Estimate(parameters, x, MittagLefflerMethod.Automatic).Value.Real;

    /// <summary>The central piece comes first, then the positive and the negative piece of each key.</summary>
    private static long Slot(long key, double x)
    {
        if (key == CentralKey)
        {
            return 0;
        }

        long positiveSlot = 1 + (2 * key);
        return x < 0 ? positiveSlot + 1 : positiveSlot;
    }

    /// <summary>The least magnitude that has this key.</summary>
    private static double Edge(long key) => BitConverter.Int64BitsToDouble((FirstKey + key) << Shift);

    /// <summary>cₖ = (2/n) Σ fⱼ cos(πk(j + ½)/n) from the values at the n Chebyshev nodes, with c₀ halved.</summary>
    private static double[] ChebyshevCoefficients(double[] values)
    {
        double[] coefficients = new double[Nodes];
        for (int k = 0; k < Nodes; k++)
        {
            double sum = 0;
            for (int j = 0; j < Nodes; j++)
            {
                sum += values[j] * double.CosPi(k * (j + 0.5) / Nodes);
            }

            int weight = k == 0 ? 1 : 2;
            coefficients[k] = sum * weight / Nodes;
        }

        return coefficients;
    }

    private Piece Fit(long key, double sign)
    {
        double radius = key == CentralKey ? Smallest : (Edge(key + 1) - Edge(key)) / 2;
        double centre = key == CentralKey ? 0 : Math.CopySign(Edge(key) + radius, sign);
        double[] values = new double[Nodes];
        for (int j = 0; j < Nodes; j++)
        {
            values[j] = Directly(centre + (radius * double.CosPi((j + 0.5) / Nodes)));
        }

        var piece = new Piece(centre, 1 / radius, ChebyshevCoefficients(values));
        return IsAccurate(piece, radius, values) ? piece : piece with { Coefficients = null };
    }

    private bool IsAccurate(Piece piece, double radius, double[] values)
    {
        double least = values.Min(Math.Abs);
        bool haveOneSign = values.All(value => value / values[0] > 0);
        bool areAlike = values.All(value => Math.Abs(value) <= MaxSpread * least);
        if (!(least > MinValue && haveOneSign && areAlike))
        {
            return false;
        }

        double allowed = MittagLeffler.RelativeAccuracy / SafetyFactor * least;
        double truncation = piece.Coefficients![^TrailingCoefficients..].Sum(Math.Abs);
        double[] probes = [piece.Centre - radius, piece.Centre, piece.Centre + radius];
        return truncation <= allowed && probes.All(x => Math.Abs(piece.At(x) - Directly(x)) <= allowed);
    }

    /// <summary>Σ cₖ Tₖ(u) with u = (x − Centre)·Scale. It has no coefficients if that is not accurate.</summary>
    private sealed record Piece(double Centre, double Scale, double[]? Coefficients)
    {
        /// <summary>The recurrence bₖ = 2u bₖ₊₁ − bₖ₊₂ + cₖ (Clenshaw 1955).</summary>
        public double At(double x)
        {
            double[] c = Coefficients!;
            double u = (x - Centre) * Scale;
            double next = 0;
            double afterNext = 0;
            for (int k = c.Length - 1; k > 0; k--)
            {
                double current = Math.FusedMultiplyAdd(2 * u, next, c[k] - afterNext);
                afterNext = next;
                next = current;
            }

            return Math.FusedMultiplyAdd(u, next, c[0] - afterNext);
        }
    }
}
