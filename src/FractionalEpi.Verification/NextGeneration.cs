using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification;

/// <summary>
/// The next-generation matrix of a <see cref="Model"/> at its disease-free state (van den Driessche and Watmough 2002).
/// </summary>
public sealed class NextGeneration
{
    internal NextGeneration(Epidemic epidemic)
    {
        NextGenerationMatrix<Float64> parts = epidemic.NextGeneration<Float64>();
        R0 = parts.ReproductionNumber().Middle.ToDouble();
        if (epidemic.StabilityWithoutInfection == LocalStability.Unstable)
        {
            throw new UndecidedException("the disease-free state is unstable without infection, so R0 is not defined");
        }

        Infected = [.. epidemic.Model.Infected.Select(state => epidemic.Case.Model.States[state])];
        F = parts.Rounded(parts.F);
        V = parts.Rounded(parts.V);
        Matrix = F * V.Inverse();
    }

    /// <summary>The states that the rows and columns stand for.</summary>
    public IReadOnlyList<string> Infected { get; }

    /// <summary>The Jacobian of the new infections by the infected states.</summary>
    public Matrix<double> F { get; }

    /// <summary>The other flows, so that the Jacobian of the infected equations is F − V.</summary>
    public Matrix<double> V { get; }

    /// <summary>FV⁻¹. Its entry (i, j) is the number of new cases in state i that one case in state j causes.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>The basic reproduction number, which is the spectral radius of <see cref="Matrix"/>.</summary>
    public double R0 { get; }

    /// <summary>R0 and the infected states.</summary>
    public override string ToString() => $"R0 = {DecimalText.Of(R0)}, in {string.Join(", ", Infected)}";
}
