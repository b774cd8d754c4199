using FractionalEpi.Expressions;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>How a <see cref="Derivative"/> treats what is computed from the model, such as endemic(I).</summary>
internal sealed class QueryDerivatives(Scope scope)
{
    /// <summary>The rule for lie(): along a trajectory, equilibria and values at fixed times are constants.</summary>
    /// <exception cref="NotSupportedException">The query is caputo().</exception>
    public static Expression AlongTrajectory(Expression query, Derivative derivative)
    {
        if (query.Name == Functions.Caputo)
        {
            throw new NotSupportedException("caputo() cannot be differentiated");
        }

        return Expression.Zero;
    }

    /// <summary>The rule for diff(): an equilibrium moves with a parameter, and not with a state.</summary>
    /// <exception cref="NotSupportedException">The query moves, and is neither dfe() nor endemic().</exception>
    public Expression ByName(Expression query, Derivative derivative)
    {
        if (scope.IsState(derivative.Name) && Functions.IsOfEquilibrium(query))
        {
            return Expression.Zero;
        }

        return query.Name switch
        {
            Functions.DiseaseFree or Functions.Endemic => AtEquilibrium(query, derivative),
            Functions.Sensitivity => throw new NotSupportedException("An equilibrium can be differentiated only once"),
            _ => throw new NotSupportedException($"{query.Name}() cannot be differentiated by '{derivative.Name}'"),
        };
    }

    /// <summary>The chain rule: d/dp e(x*(p), p) = ∂e/∂p + Σ ∂e/∂xᵢ · dxᵢ*/dp, all at the equilibrium x*.</summary>
    private Expression AtEquilibrium(Expression query, Derivative derivative)
    {
        // x* depends on p through the equations, the initial values and the values under 'disease-free'.
        string[] states = scope.Study.States;
        Expression[] inputs = [.. scope.Field, .. scope.InitialValues, .. states.Select(StatedDiseaseFree)];
        Expression[] inputSlopes = [.. inputs.Select(derivative.Of)];
        Expression isEndemic = query.Name == Functions.Endemic ? Expression.One : Expression.Zero;

        Expression e = query.Operands[0];
        Expression total = derivative.WhereSmooth(e);
        foreach ((int i, string state) in states.Index())
        {
            Expression byState = new Derivative(state, ByName).WhereSmooth(e);
            Expression[] operands = [isEndemic, Expression.Constant(i), .. inputSlopes];
            total += byState * Functions.Query(Functions.Sensitivity, operands);
        }

        return scope.EquilibriumQuery(query.Name, total);
    }

    private Expression StatedDiseaseFree(string state)
    {
        Definition? stated = scope.Study.DiseaseFree.FirstOrDefault(given => given.Name == state);
        return stated is null ? Expression.Zero : scope.DiseaseFree(stated);
    }
}
