namespace FractionalEpi.SpecialFunctions;

/// <summary>
/// E_{α,β}(x) for one α and β at many real x, to the same <see cref="MittagLeffler.RelativeAccuracy"/>. It pays off from a
/// few thousand values on. An instance may be shared between threads.
/// </summary>
/// <remarks>
/// Each eighth of a binade gets a Chebyshev interpolant when it is first met. Where none is accurate, as near a zero or
/// under fast exponential growth, the values are computed one by one.
/// </remarks>
public sealed class PreparedMittagLeffler
{
    private const int Nodes = 16;

    /// <summary>The bits of a double above these are its sign, its exponent and which eighth of the binade it is in.</summary>
    private const int Shift = 49;

    /// <summary>Below this magnitude one piece serves both signs.</summary>
    private const double Smallest = 1.0 / 256;

    private const int PiecesPerSign = 8 * 72;

    private static readonly long FirstKey = BitConverter.DoubleToInt64Bits(Smallest) >> Shift;

    private readonly Piece?[] pieces = new Piece?[1 + (2 * PiecesPerSign)];
    private readonly MittagLefflerParameters parameters;

    /// <summary>Prepares for α > 0 and a real β.</summary>
    public PreparedMittagLeffler(double alpha, double beta) => parameters = MittagLefflerParameters.Of(alpha, beta);

    /// <summary>E_{α,β}(x).</summary>
    public double Evaluate(double x)
    {
        long key = Math.Max(-1, (BitConverter.DoubleToInt64Bits(Math.Abs(x)) >> Shift) - FirstKey);
        if (key >= PiecesPerSign)
        {
            return Directly(x);
        }

        Piece piece = pieces[key < 0 ? 0 : 1 + (2 * key) + (x < 0 ? 1 : 0)] ??= Fit(key, x);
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

    private Piece Fit(long key, double sign)
    {
        static double Edge(long key) => BitConverter.Int64BitsToDouble((FirstKey + key) << Shift);
        double radius = key < 0 ? Smallest : (Edge(key + 1) - Edge(key)) / 2,
            centre = key < 0 ? 0 : Math.CopySign(Edge(key) + radius, sign);
        double[] values =
        [
            .. Enumerable.Range(0, Nodes).Select(j => Directly(centre + (radius * double.CosPi((j + 0.5) / Nodes)))),
        ];
        double[] coefficients =
        [
            .. Enumerable
                .Range(0, Nodes)
                .Select(k =>
                    values.Select((value, j) => value * double.CosPi(k * (j + 0.5) / Nodes)).Sum()
                    * (k == 0 ? 1 : 2)
                    / Nodes
                ),
        ];
        var piece = new Piece(centre, 1 / radius, coefficients);

        // An interpolant's error is relative to its largest value, so the values must be alike. A fifth of the promise leaves room between the probes.
        double least = values.Min(Math.Abs),
            allowed = MittagLeffler.RelativeAccuracy / 5 * least;
        bool isAccurate =
            least > 1e-290
            && values.All(value => value / values[0] > 0 && Math.Abs(value) <= 4 * least)
            && coefficients[^3..].Sum(Math.Abs) <= allowed
            && Array.TrueForAll([centre - radius, centre, centre + radius], x =>
                Math.Abs(piece.At(x) - Directly(x)) <= allowed
            );
        return isAccurate ? piece : piece with { Coefficients = null };
    }

    private sealed record Piece(double Centre, double Scale, double[]? Coefficients)
    {
        /// <summary>Clenshaw's recurrence.</summary>
        public double At(double x)
        {
            double[] c = Coefficients!;
            double u = (x - Centre) * Scale,
                next = 0,
                after = 0;
            for (int k = c.Length - 1; k > 0; k--)
            {
                (next, after) = (Math.FusedMultiplyAdd(2 * u, next, c[k] - after), next);
            }

            return Math.FusedMultiplyAdd(u, next, c[0] - after);
        }
    }
}
