using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Matrices;

/// <summary>A computed matrix and an estimate of the absolute error of each entry.</summary>
/// <param name="Value">The computed matrix.</param>
/// <param name="Error">The error estimates; infinite where no method could say.</param>
public sealed record MatrixEstimate(Matrix<double> Value, Matrix<double> Error);
