using System.Collections.Concurrent;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>What one step does to an exponential mode of the memory, as a function of x = λh.</summary>
internal sealed class ModeResponse
{
    private const int LowestTabulated = -240;
    private const int Tabulated = 400;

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

    /// <summary>Rates and usual steps lie on one logarithmic grid, so their products come from one table, whatever the order.</summary>
    public static Func<double, ModeResponse> For(RadauScheme scheme)
    {
        ModeResponse[] table = Tables.GetOrAdd(scheme.Stages, _ =>
            [
                .. Enumerable
                    .Range(LowestTabulated, Tabulated)
                    .Select(k => new ModeResponse(scheme, Math.Exp(k * CompressedMemory.Spacing))),
            ]
        );
        return logX =>
            (logX / CompressedMemory.Spacing) - LowestTabulated is >= 0 and < Tabulated and var index
            && double.IsInteger(index)
                ? table[(int)index]
                : new(scheme, Math.Exp(logX));
    }

    /// <summary>e^(−x/2) iₖ(x/2), with iₖ the modified spherical Bessel function.</summary>
    private static double Moment(int k, double x)
    {
        double sum = 0,
            term = 1;
        if (x > 100)
        {
            // Integration by parts ends after k + 1 terms; the boundary terms at τ = 0 carry e^−x.
            for (int j = 0; j <= k; j++)
            {
                sum += term;
                term *= -(k + j + 1.0) * (k - j) / ((j + 1) * x);
            }

            return sum / x;
        }

        for (int j = 1; j <= k; j++)
        {
            term *= x / 2 / ((2 * j) + 1);
        }

        for (int j = 1; term > 1e-17 * sum; j++)
        {
            sum += term;
            term *= x * x / 8 / (j * ((2 * (j + k)) + 1));
        }

        return sum * Math.Exp(-x / 2);
    }
}
