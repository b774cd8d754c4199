using System.Text.Json;
using FractionalEpi.Solvers;

namespace FractionalEpi.Benchmarks;

/// <summary>The SEIR problem of the reference trajectories.</summary>
internal static class Seir
{
    public const double End = 64;

    private const double Mu = 1.0 / 80;
    private const double Beta = 0.05;

    private static readonly double[] Exact = JsonSerializer
        .Deserialize<JsonElement>(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "trajectories.json")))[0]
        .GetProperty("states")[2]
        .Deserialize<double[]>()!;

    public static CaputoProblem Problem { get; } = new(0.9, [0.3, 0.5, 0.1, 0.1], Field) { IsAutonomous = true };

    public static double Error(Solution solution) => MaxNorm.Distance(solution.At(End), Exact);

    private static void Field(double t, ReadOnlySpan<double> y, Span<double> f)
    {
        double infection = Beta * y[0] * y[2];
        f[0] = Mu - (Mu * y[0]) - infection;
        f[1] = infection - ((1 + Mu) * y[1]);
        f[2] = y[1] - ((1 + Mu) * y[2]);
        f[3] = y[2] - (Mu * y[3]);
    }
}
