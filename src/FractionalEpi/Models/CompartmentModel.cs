using FractionalEpi.Expressions;
using FractionalEpi.Solvers;

namespace FractionalEpi.Models;

/// <summary>A Caputo system given by expressions in its states, the time and some variables that a case fixes.</summary>
internal sealed class CompartmentModel
{
    private readonly Lazy<Tape?> jacobian;
    private readonly Lazy<SwitchTimes> switches;

    public CompartmentModel(IReadOnlyList<string> states, IReadOnlyList<Expression> field)
    {
        (States, Field, FieldTape) = (states, field, new(field));
        switches = new(() => new(field));
        jacobian = new(() =>
        {
            try
            {
                return new(Jacobian(field));
            }
            catch (NotSupportedException)
            {
                // The solvers then use differences.
                return null;
            }
        });
    }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<Expression> Field { get; }

    public Tape FieldTape { get; }

    public Tape? JacobianTape => jacobian.Value;

    public bool IsAutonomous => !Field.Any(f => f.UsesTime);

    /// <summary>Whether the time enters through a sine or cosine, so that steps can never grow long.</summary>
    public bool IsPeriodicallyForced => FieldTape.Nodes.Any(e => e.Operation is Operation.Sin or Operation.Cos && e.UsesTime);

    /// <summary>∂eᵢ/∂(state j) at index i·n + j.</summary>
    public Expression[] Jacobian(IEnumerable<Expression> expressions)
    {
        Derivative[] byState = [.. States.Select(state => new Derivative(state))];
        return [.. expressions.SelectMany(e => byState.Select(derivative => derivative.Of(e)))];
    }

    /// <summary>The initial value problem for one case, up to <paramref name="end"/>. It serves one thread.</summary>
    public CaputoProblem Problem(double[] variables, double[] orders, double[] initial, double end) =>
        new(orders, initial, FieldTape.Bind<double, DoubleArithmetic>(variables).Evaluate)
        {
            Jacobian = JacobianTape is null ? null : JacobianTape.Bind<double, DoubleArithmetic>(variables).Evaluate,
            IsAutonomous = IsAutonomous,
            Breakpoints = IsAutonomous ? [] : switches.Value.Before(end, variables),
        };
}
