using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>
/// Newton's method, x ← x − J⁻¹·F(x), for as many formulas as there are names that move. J is taken by central
/// differences. The other names keep a case's values.
/// </summary>
internal sealed class CommonZero(CaseFormula[] formulas, int[] moving, Case anchor)
{
    /// <summary>The relative accuracy of <see cref="Polish"/>, well inside the 77 digits that it works with.</summary>
    public const double Accuracy = 1e-55;

    /// <summary>Steps in doubles. A simple zero takes about ten, and a double one a step for each bit.</summary>
    private const int MaxSteps = 40;

    /// <summary>Steps at 77 digits: twice as many as reach <see cref="Accuracy"/> at ten digits a step.</summary>
    private const int PolishingSteps = 12;

    /// <summary>The step of a difference quotient, relative to the value. It leaves J some ten digits.</summary>
    private const double DifferenceStep = 1e-6;

    /// <summary>The change, relative to the value, at which the iteration in doubles has converged.</summary>
    private const double Converged = 1e-9;

    /// <summary>A zero near the anchor's values, within the ranges; null if the iteration finds none.</summary>
    public double[]? Find(IReadOnlyList<Variable> ranges)
    {
        double[] values = [.. anchor.Values];
        for (int step = 0; step < MaxSteps; step++)
        {
            Vector<double> change = Jacobian(values).Solve(Residual(values));
            if (!change.ForAll(double.IsFinite))
            {
                return null;
            }

            bool hasConverged = true;
            foreach ((int k, int index) in moving.Index())
            {
                // Half way to an end at most, since formulas are often undefined there.
                double x = values[index];
                values[index] = Math.Clamp(x - change[k], (x + ranges[index].Low) / 2, (x + ranges[index].High) / 2);
                hasConverged &= Math.Abs(change[k]) <= Converged * Math.Abs(x);
            }

            if (hasConverged)
            {
                return values;
            }
        }

        return null;
    }

    /// <summary>
    /// The moving values of a simple zero, to <see cref="Accuracy"/>; null for a multiple one. The Jacobian stays that
    /// in doubles, so each step gains some ten digits.
    /// </summary>
    public Rational[]? Polish(double[] values)
    {
        Matrix<double> inverse = Jacobian(values).Inverse();
        Interval<BigFloat>[] point = [.. values.Select(Interval<BigFloat>.OfDecimal)];
        if (!inverse.ForAll(double.IsFinite))
        {
            return null;
        }

        for (int step = 0; step < PolishingSteps; step++)
        {
            BigFloat?[] residual = [.. formulas.Select(formula => formula.At(point))];
            if (residual.Any(value => value is null))
            {
                return null;
            }

            bool hasConverged = true;
            foreach ((int k, int index) in moving.Index())
            {
                BigFloat change = residual
                    .Select((value, j) => value!.Value * inverse[k, j])
                    .Aggregate((sum, term) => sum + term);
                point[index] = Interval<BigFloat>.Point(point[index].Middle - change);

                double distance = Math.Abs(change.ToDouble());
                double size = Math.Abs(values[index]);
                hasConverged &= distance <= Accuracy * size;
                bool staysNear = distance <= size;
                if (!staysNear)
                {
                    return null;
                }
            }

            if (hasConverged)
            {
                return [.. moving.Select(index => Rational.FromBinary(point[index].Middle))];
            }
        }

        return null;
    }

    private Vector<double> Residual(double[] values) =>
        Vector<double>.Build.DenseOfEnumerable(formulas.Select(formula => formula.At(values)));

    private Matrix<double> Jacobian(double[] values) =>
        Matrix<double>.Build.DenseOfColumnVectors(moving.Select(index => CentralDifference(values, index)));

    private Vector<double> CentralDifference(double[] values, int index)
    {
        double step = DifferenceStep * (values[index] == 0 ? 1 : Math.Abs(values[index]));
        double[] ahead = [.. values];
        double[] behind = [.. values];
        ahead[index] += step;
        behind[index] -= step;
        return (Residual(ahead) - Residual(behind)) / (2 * step);
    }
}
