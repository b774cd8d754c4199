namespace FractionalEpi.Solvers;

/// <summary>
/// A product-integration rule on a uniform grid: f is replaced by a piecewise constant or linear function in
/// y = y(0) + I^α f. Each declares the order at which it converges, and the harness holds it to that.
/// </summary>
public sealed class FixedStepMethod
{
    private FixedStepMethod(string name, Interpolant interpolant, bool predicted = false)
    {
        Name = name;
        Rule = interpolant;
        IsPredicted = predicted;
    }

    /// <summary>What stands for f on each interval of the grid.</summary>
    internal enum Interpolant
    {
        LeftValue,
        RightValue,
        Linear,
    }

    /// <summary>
    /// The explicit product rectangle rule. Unlike the scheme often printed as "fractional Euler", it has memory.
    /// </summary>
    public static FixedStepMethod Euler { get; } = new("euler", Interpolant.LeftValue);

    /// <summary>The implicit product rectangle rule.</summary>
    public static FixedStepMethod ImplicitEuler { get; } = new("implicit-euler", Interpolant.RightValue);

    /// <summary>The implicit product trapezoidal rule.</summary>
    public static FixedStepMethod Trapezoid { get; } = new("trapezoid", Interpolant.Linear);

    /// <summary>
    /// Adams-Bashforth-Moulton: <see cref="Euler"/> predicts and <see cref="Trapezoid"/> corrects once (Diethelm and
    /// Freed 1999).
    /// </summary>
    public static FixedStepMethod Pece { get; } = new("pece", Interpolant.Linear, predicted: true);

    /// <summary>All the methods.</summary>
    public static IReadOnlyList<FixedStepMethod> All { get; } = [Pece, Euler, ImplicitEuler, Trapezoid];

    /// <summary>The name on the command line.</summary>
    public string Name { get; }

    internal Interpolant Rule { get; }

    internal bool IsPredicted { get; }

    /// <summary>The order of convergence at a fixed time t > 0.</summary>
    /// <param name="alpha">The order of the equation.</param>
    /// <param name="smooth">Whether D^α y is twice differentiable at 0. Usually it is not: it starts like t^α.</param>
    public double Order(double alpha, bool smooth)
    {
        if (Rule != Interpolant.Linear)
        {
            return 1;
        }

        return smooth && !IsPredicted ? 2 : 1 + alpha;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
