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
    public bool Meets(Condition condition)
    {
        Evidence evidence = condition.Evaluate(this);
        if (evidence.Truth == Truth.Unknown)
        {
            throw new UndecidedException("'endemic-where' cannot be decided at an equilibrium");
        }

        return evidence.IsMet;
    }

    public Evidence Compare(Comparison comparison)
    {
        Evidence quick = Judge<Float64>(comparison);
        return quick.Truth is Truth.True or Truth.False ? quick : Judge<BigFloat>(comparison);
    }

    private Evidence Judge<T>(Comparison comparison)
        where T : struct, IReal<T>, IEndpoint<T> =>
        comparison.Judge(origin.Evaluate(comparison.Tape, equilibrium.Enclose<T>()));
}
