using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>An equilibrium as the place of a condition, which is how 'endemic-where' chooses among several.</summary>
internal sealed class EquilibriumPoint(CasePoint origin, Equilibrium equilibrium) : IPoint
{
    public CasePoint Origin => origin;

    /// <exception cref="UndecidedException">The equilibrium lies on the condition's boundary.</exception>
    public bool Meets(Condition condition) =>
        condition.Evaluate(this) is { Truth: not Truth.Unknown } evidence
            ? evidence.IsMet
            : throw new UndecidedException("'endemic-where' cannot be decided at an equilibrium");

    public Evidence Compare(Comparison comparison) =>
        Judge<Float64>(comparison) is { Truth: Truth.True or Truth.False } quick ? quick : Judge<BigFloat>(comparison);

    private Evidence Judge<T>(Comparison comparison)
        where T : struct, IReal<T>, IEndpoint<T>
    {
        Interval<T>[] sides = origin.Evaluate(comparison.Tape, equilibrium.Enclose<T>());
        return comparison.Relation.Judge(comparison.LeftLabel, sides[0], comparison.RightLabel, sides[1]);
    }
}
