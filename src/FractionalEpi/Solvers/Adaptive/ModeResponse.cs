using System.Collections.Concurrent;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>What one step does to an exponential mode of the memory, as a function of x = λh.</summary>
internal sealed class ModeResponse
{
    // The table holds x = e^(k·Spacing) for this many k from the lowest: e^−60 to e^40. Others are computed on demand.
    private const int LowestTabulated = -240;
    private const int Tabulated = 400;

    /// <summary>Above this x the term e^−x is far below rounding, and the finite sum cancels little.</summary>
    private const double LargeArgument = 100;

    /// <summary>The series ends at a term below this share of the sum, which no longer changes a double.</summary>
    private const double NegligibleTerm = 1e-17;

    private static readonly ConcurrentDictionary<int, ModeResponse[]> Tables = new();

    private ModeResponse(RadauScheme scheme, double x)
    {
        Decay = [.. scheme.Nodes.Select(c => Math.Exp(-x * c))];
        Moments = [.. Enumerable.Range(0, scheme.Stages).Select(k => Moment(k, x))];
    }

    /// <summary>e^(−x·c) at each node; the last is the decay over the whole step.</summary>
    public double[] Decay { get; }

    /// <summary>∫₀¹ e^(−x(1−τ)) Pₖ(τ) dτ.</summary>
    public double[] Moments { get; }

    /// <summary>
    /// The response as a function of log x. Rates and usual steps lie on one logarithmic grid, so their products come
    /// from one table, whatever the order.
    /// </summary>
    public static Func<double, ModeResponse> For(RadauScheme scheme)
    {
        ModeResponse[] table = Tables.GetOrAdd(scheme.Stages, _ => Tabulate(scheme));
        return logX =>
        {
            double index = (logX / CompressedMemory.Spacing) - LowestTabulated;
            bool isTabulated = index is >= 0 and < Tabulated && double.IsInteger(index);
            return isTabulated ? table[(int)index] : new(scheme, Math.Exp(logX));
        };
    }

    private static ModeResponse[] Tabulate(RadauScheme scheme) =>
        [
            .. Enumerable
                .Range(LowestTabulated, Tabulated)
                .Select(k => new ModeResponse(scheme, Math.Exp(k * CompressedMemory.Spacing))),
        ];

    /// <summary>e^(−x/2) iₖ(x/2) for x ≥ 0, with iₖ the modified spherical Bessel function.</summary>
    private static double Moment(int k, double x) => x > LargeArgument ? MomentByParts(k, x) : MomentBySeries(k, x);

    /// <summary>
    /// Σⱼ (−1)ʲ (k + j)!/(j! (k − j)! x^(j+1)) for j ≤ k, from integration by parts. The boundary terms at τ = 0 carry
    /// e^−x and are dropped.
    /// </summary>
    private static double MomentByParts(int k, double x)
    {
        double sum = 0;
        double term = 1;
        for (int j = 0; j <= k; j++)
        {
            sum += term;
            term *= -(k + j + 1.0) * (k - j) / ((j + 1) * x);
        }

        return sum / x;
    }

    /// <summary>From iₖ(z) = zᵏ Σⱼ (z²/2)ʲ/(j! (2j + 2k + 1)!!), whose terms are all positive (DLMF 10.53).</summary>
    private static double MomentBySeries(int k, double x)
    {
        double term = 1;
        for (int j = 1; j <= k; j++)
        {
            term *= x / 2 / ((2 * j) + 1);
        }

        double sum = 0;
        for (int j = 1; term > NegligibleTerm * sum; j++)
        {
            sum += term;
            term *= x * x / 8 / (j * ((2 * (j + k)) + 1));
        }

        return sum * Math.Exp(-x / 2);
    }
}
