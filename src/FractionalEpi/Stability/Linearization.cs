using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Models;

namespace FractionalEpi.Stability;

/// <summary>The Jacobian at an equilibrium, within the totals that are conserved, and what follows from it.</summary>
internal sealed class Linearization<T> where T : struct, IReal<T>, IEndpoint<T>
{
    private readonly double[] orders;
    private readonly bool mixesOrdersInLaw;

    /// <param name="equilibrium">Where to linearise.</param>
    /// <param name="laws">Each removes its pivot, and with it a zero eigenvalue that only points along the family.</param>
    /// <param name="states">The states that may be perturbed.</param>
    public Linearization(Equilibrium equilibrium, IReadOnlyList<ConservationLaw> laws, IEnumerable<int> states)
    {
        ModelCase model = equilibrium.System.Model;
        var full = new IntervalMatrix<T>(model.Dimension, equilibrium.Slopes<T>(model.Model.JacobianTape!));
        int[] kept = [.. states.Except(laws.Select(law => law.Pivot))];
        Jacobian = IntervalMatrix<T>.Build(kept.Length, (i, j) => laws.Aggregate(full[kept[i], kept[j]], (entry, law) => entry - (full[kept[i], law.Pivot] * law.Coefficient<T>(kept[j]))));
        if (!Jacobian.Entries.All(entry => entry.IsDefined))
        {
            throw new UndecidedException("the equations are not differentiable at the equilibrium");
        }

        // A study need not give an order to ask for R0 or a critical order.
        orders = [.. kept.Select(i => double.IsNaN(model.Orders[i]) ? 1 : model.Orders[i])];
        mixesOrdersInLaw = laws.Any(law => model.Orders.Where((_, i) => law.Coefficients[i] != 0).Distinct().Count() > 1);
        Eigenvalues = EigenvalueDisk.Of(Jacobian);
    }

    public IntervalMatrix<T> Jacobian { get; }

    public EigenvalueDisk[] Eigenvalues { get; }

    public bool HasOneOrder => orders.Distinct().Count() <= 1 && !mixesOrdersInLaw;

    public double Order => orders.FirstOrDefault(1);

    public LocalStability Stability =>
        HasOneOrder ? MatignonSector.Test(Eigenvalues, Order)
        : mixesOrdersInLaw ? throw new UndecidedException("stability with unequal orders is not supported for a closed population", "Its total is then not conserved, and its equilibria are not isolated.")
        : MultiOrderStability.Test(Jacobian.Middle, orders);

    /// <summary>The eigenvalue nearest to the unstable sector, or deepest in it.</summary>
    public Complex Critical => Eigenvalues.Select(disk => disk.Centre).DefaultIfEmpty(-1).MinBy(value => MatignonSector.Clearance(value, Order));

    public Interval<Float64> CriticalOrder => HasOneOrder
        ? MatignonSector.CriticalOrder(Eigenvalues)
        : throw new UndecidedException("a critical order is not supported when the orders are unequal");
}
