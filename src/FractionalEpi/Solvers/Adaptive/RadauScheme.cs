using System.Collections.Concurrent;
using FractionalEpi.Arithmetic;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Continuous collocation at the s Radau points c₁ &lt; … &lt; c_s = 1. On a step the solution is
/// y(τ) = y(0) + Σ aₖ ∫₀^τ Pₖ, with Pₖ the Legendre polynomials on [0, 1]. At α = 1 this is Radau IIA
/// (Hairer and Wanner 1996).
/// </summary>
internal sealed class RadauScheme
{
    // Radau point k (from 0) is the only one between the Chebyshev points k + BracketStart and k + BracketEnd.
    private const double BracketStart = 0.35;
    private const double BracketEnd = 1.2;

    /// <summary>The absolute accuracy of the nodes. All weights are computed from the nodes as found.</summary>
    private const double NodeAccuracy = 1e-13;

    private static readonly ConcurrentDictionary<int, RadauScheme> Schemes = new();

    private RadauScheme(int stages)
    {
        Stages = stages;
        Nodes = RadauPoints(stages);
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
    public double[] Lagrange(double tau)
    {
        double[] weights = new double[Stages];
        for (int m = 0; m < Stages; m++)
        {
            double product = 1;
            for (int j = 0; j < Stages; j++)
            {
                if (j != m)
                {
                    product = product * (tau - Nodes[j]) / (Nodes[m] - Nodes[j]);
                }
            }

            weights[m] = product;
        }

        return weights;
    }

    /// <summary>∫₀^τ Pₖ = (Pₖ₊₁ − Pₖ₋₁)/(4k + 2) for 0 &lt; k &lt; s, and τ for k = 0.</summary>
    public Span<double> Basis(double tau, Span<double> basis)
    {
        double x = (2 * tau) - 1;
        double before = 1;
        double current = x;
        basis[0] = tau;
        for (int k = 1; k < Stages; k++)
        {
            // Legendre's recurrence, with the divisions kept off the chain of dependent operations.
            double share = k / (k + 1.0);
            double next = ((1 + share) * x * current) - (share * before);
            basis[k] = (next - before) / ((4 * k) + 2);
            before = current;
            current = next;
        }

        return basis;
    }

    /// <summary>
    /// Row m turns the increments into the Caputo derivative at c_m, counted from the start of the step.
    /// With ν = 1 − α, I^ν Pₖ(τ) = k!/Γ(k + 1 + ν) · τ^ν · Pₖ^(−ν,ν)(2τ − 1) (DLMF 18.17.9).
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

    /// <summary>The zeros of P_s − P_{s−1}, of which the last is 1.</summary>
    private static double[] RadauPoints(int stages)
    {
        double RadauPolynomial(double tau)
        {
            double[] legendre = Jacobi(nu: 0, tau, stages + 1);
            return legendre[^1] - legendre[^2];
        }

        double ChebyshevPoint(double index) => (1 - Math.Cos(Math.PI * index / stages)) / 2;

        double[] points = new double[stages];
        for (int k = 0; k < stages - 1; k++)
        {
            double low = ChebyshevPoint(k + BracketStart);
            double high = ChebyshevPoint(k + BracketEnd);
            points[k] = Bisection.FindRoot(RadauPolynomial, low, high, NodeAccuracy);
        }

        points[^1] = 1;
        return points;
    }

    /// <summary>Pₖ^(−ν,ν)(2τ − 1) for k &lt; count, by the three-term recurrence; ν = 0 gives Legendre's.</summary>
    private static double[] Jacobi(double nu, double tau, int count)
    {
        double x = (2 * tau) - 1;
        double[] p = new double[count];
        p[0] = 1;
        p[1] = x - nu;
        for (int k = 2; k < count; k++)
        {
            p[k] = ((((2 * k) - 1) * x * p[k - 1]) - ((k - 1 - (nu * nu / (k - 1))) * p[k - 2])) / k;
        }

        return p;
    }
}
