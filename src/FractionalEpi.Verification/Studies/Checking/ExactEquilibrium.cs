using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>
/// An equilibrium as fractions, where it is rational, as with mass action. Krawczyk's test leaves one root in its box,
/// so fractions in the box at which the equations vanish exactly are that root.
/// </summary>
internal static class ExactEquilibrium
{
    /// <summary>
    /// The value of dfe(e) or endemic(e); null for any other query, and where it is not known to be rational.
    /// </summary>
    public static Rational? Value(StudyTrial trial, Expression query)
    {
        bool isAtEquilibrium = query.Name is Functions.DiseaseFree or Functions.Endemic;
        if (!isAtEquilibrium || query.Operands[0].UsesTime || !trial.Claim.Model.IsAutonomous)
        {
            return null;
        }

        Rational?[] variables = [.. trial.Model.ExactVariables];
        Equilibrium equilibrium = trial.Equilibrium(endemic: query.Name == Functions.Endemic);
        Rational?[]? state = State(equilibrium, variables);
        if (state is null)
        {
            return null;
        }

        foreach (int total in trial.Epidemic.Model.RunningTotals)
        {
            state[total] = null;
        }

        Tape operand = trial.Claim.Operands(query, first: 0);
        return operand.Bind<Rational?, ExactArithmetic>(variables, inner => Value(trial, inner)).At(null, state)[0];
    }

    private static Rational?[]? State(Equilibrium equilibrium, Rational?[] variables)
    {
        // In a family of equilibria the equations vanish at the neighbours too, and so single out none.
        EquilibriumSystem system = equilibrium.System;
        if (system.Laws.Exists(law => !system.IsSetAside(law.Pivot)))
        {
            return null;
        }

        Rational?[] state = [.. equilibrium.Enclose<BigFloat>().Select(Simplest)];
        Rational?[] rates = system.Model.Model.FieldTape.Bind<Rational?, ExactArithmetic>(variables).At(null, state);
        return rates.All(rate => rate?.Sign == 0) ? state : null;
    }

    /// <summary>The first convergent of the middle's continued fraction that lies in the enclosure.</summary>
    private static Rational Simplest(Interval<BigFloat> enclosure)
    {
        Rational low = Rational.FromBinary(enclosure.Low);
        Rational high = Rational.FromBinary(enclosure.High);
        return ((low + high) / 2).Convergents().First(fraction => fraction >= low && fraction <= high);
    }
}
