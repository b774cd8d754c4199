using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>A Caputo system given by expressions in its states, the time and some variables that a case fixes.</summary>
internal sealed class CompartmentModel
{
    private readonly Lazy<Tape?> jacobian;
    private readonly Lazy<SwitchTimes> switches;
    private readonly Lazy<PulseFinder> pulses;

    /// <summary>An order or initial value that is not given is <see cref="Expression.Undefined"/>.</summary>
    public CompartmentModel(
        IReadOnlyList<string> states,
        IReadOnlyList<Expression> field,
        IReadOnlyList<Expression> orders,
        IReadOnlyList<Expression> initial
    )
    {
        (States, Field, Initial, FieldTape, OrderTape, InitialTape) = (
            states,
            field,
            initial,
            new(field),
            new(orders),
            new(initial)
        );
        Orders = orders;
        (switches, pulses) = (new(() => new(field)), new(() => new(field)));
        SwitchesOnState = Expression
            .InOrder(field)
            .Exists(e =>
                e
                    is {
                        Operation: Operation.Positive or Operation.Abs or Operation.Min or Operation.Max,
                        UsesState: true
                    }
            );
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

    public IReadOnlyList<Expression> Orders { get; }

    public IReadOnlyList<Expression> Initial { get; }

    public Tape FieldTape { get; }

    public Tape OrderTape { get; }

    public Tape InitialTape { get; }

    public SwitchTimes Switches => switches.Value;

    public PulseFinder Pulses => pulses.Value;

    public Tape? JacobianTape => jacobian.Value;

    public bool SwitchesOnState { get; }

    public bool IsAutonomous => !Field.Any(f => f.UsesTime);

    public TimeDependence TimeDependence => field ??= new(Field);

    /// <summary>∂eᵢ/∂(state j) at index i·n + j.</summary>
    public Expression[] Jacobian(IEnumerable<Expression> expressions)
    {
        Derivative[] byState = [.. States.Select(state => new Derivative(state))];
        return [.. expressions.SelectMany(e => byState.Select(derivative => derivative.Of(e)))];
    }
}
