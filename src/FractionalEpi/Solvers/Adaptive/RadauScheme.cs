using System.Collections.Concurrent;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Continuous collocation at the s Radau points c₁ &lt; … &lt; c_s = 1. On a step the solution is
/// y(τ) = y(0) + Σ aₖ ∫₀^τ Pₖ, with Pₖ the Legendre polynomials on [0, 1]. At α = 1 this is Radau IIA.
/// </summary>
internal sealed class RadauScheme
{
    private static readonly ConcurrentDictionary<int, RadauScheme> Schemes = new();

    private RadauScheme(int stages)
    {
        Stages = stages;

        // The Radau points are the zeros of P_s − P_{s−1}; they lie near these angles and well apart.
        double Radau(double tau) => Jacobi(0, tau, stages + 1) is var p ? p[^1] - p[^2] : 0;
        double Angle(double k) => (1 - Math.Cos(Math.PI * k / stages)) / 2;
        Nodes =
        [
            .. Enumerable
                .Range(0, stages - 1)
                .Select(k => Bisection.FindRoot(Radau, Angle(k + 0.35), Angle(k + 1.2), 1e-13)),
            1,
        ];
        ToCoefficients = Matrix<double>
            .Build.DenseOfRowArrays(Nodes.Select(node => Basis(node, new double[stages]).ToArray()))
            .Inverse()
            .ToRowMajorArray();
        ToStart = Lagrange(0);
    }

    public int Stages { get; }

    public double[] Nodes { get; }

    /// <summary>Row k turns the increments y(cⱼ) − y(0) into aₖ.</summary>
    public double[] ToCoefficients { get; }

    /// <summary>Extrapolates values at the nodes to the start of the step.</summary>
    public double[] ToStart { get; }

    public static RadauScheme WithStages(int stages) => Schemes.GetOrAdd(stages, count => new(count));

    /// <summary>The weights that interpolate values at the nodes to τ.</summary>
    public double[] Lagrange(double tau) =>
        [
            .. Nodes.Select(node =>
                Nodes
                    .Where(other => other != node)
                    .Aggregate(1.0, (product, other) => product * (tau - other) / (node - other))
            ),
        ];

    /// <summary>∫₀^τ Pₖ for k &lt; s.</summary>
    public Span<double> Basis(double tau, Span<double> basis)
    {
        double x = (2 * tau) - 1,
            before = 1,
            current = x;
        basis[0] = tau;
        for (int k = 1; k < Stages; k++)
        {
            // Legendre's recurrence, with the divisions kept off the chain of dependent operations.
            double share = k / (k + 1.0),
                next = ((1 + share) * x * current) - (share * before);
            (basis[k], before, current) = ((next - before) / ((4 * k) + 2), current, next);
        }

        return basis;
    }

    /// <summary>
    /// Row m turns the increments into the Caputo derivative at c_m, counted from the start of the step. With ν = 1 − α,
    /// I^ν Pₖ(τ) = k!/Γ(k + 1 + ν) · τ^ν · Pₖ^(−ν,ν)(2τ − 1) (DLMF 18.17.9).
    /// </summary>
    public double[] CaputoMatrix(double alpha)
    {
        double nu = 1 - alpha;
        double[] matrix = new double[Stages * Stages];
        for (int m = 0; m < Stages; m++)
        {
            double[] jacobi = Jacobi(nu, Nodes[m], Stages);
            double factor = Math.Pow(Nodes[m], nu) * Gamma.Reciprocal(1 + nu);
            for (int k = 0; k < Stages; k++)
            {
                Simd.AddScaled(
                    matrix.AsSpan(m * Stages, Stages),
                    factor * jacobi[k],
                    ToCoefficients.AsSpan(k * Stages)
                );
                factor *= (k + 1) / (k + 1 + nu);
            }
        }

        return matrix;
    }

    /// <summary>Pₖ^(−ν,ν)(2τ − 1) for k &lt; count, by the three-term recurrence; ν = 0 gives Legendre's.</summary>
    private static double[] Jacobi(double nu, double tau, int count)
    {
        double x = (2 * tau) - 1;
        double[] p = new double[count];
        (p[0], p[1]) = (1, x - nu);
        for (int k = 2; k < count; k++)
        {
            p[k] = ((((2 * k) - 1) * x * p[k - 1]) - ((k - 1 - (nu * nu / (k - 1))) * p[k - 2])) / k;
        }

        return p;
    }
}
