using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Models;
using FractionalEpi.Verification.Studies.Checking;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>
/// What each name of a study means under one set of overrides and varied names. Definitions are bound when first
/// used, so they may stand in any order. A mistake is noted and binding goes on, so that all are reported at once.
/// </summary>
internal sealed class Scope
{
    /// <summary>The most operations that the names of one claim may expand to.</summary>
    public const int MaxSize = 200_000;

    private const int MaxNesting = 100;

    private readonly Dictionary<string, Definition> definitions;
    private readonly Dictionary<string, Definition> overrides;
    private readonly Dictionary<string, Expression> variables;
    private readonly Dictionary<string, Expression> states;
    private readonly Dictionary<object, Expression> bound = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<SourceText, Syntax?> parsed = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expression, Expression> started = [];
    private readonly List<Definition> open = [];
    private readonly HashSet<string> used = [];
    private int size;
    private int calls;

    public Scope(
        StudyText study,
        ICollection<Diagnostic> errors,
        IEnumerable<Definition>? with = null,
        IEnumerable<string>? varied = null
    )
    {
        (Study, Errors) = (study, errors);
        definitions = study.Parameters.Concat(study.Lets).DistinctBy(d => d.Name).ToDictionary(d => d.Name);
        overrides = (with ?? []).Reverse().DistinctBy(d => d.Name).ToDictionary(d => d.Name);
        states = study
            .States.Index()
            .ToDictionary(entry => entry.Item, entry => Expression.State(entry.Index, entry.Item));
        variables = (varied ?? [])
            .Index()
            .ToDictionary(
                entry => entry.Item,
                entry =>
                    Expression.Variable(entry.Index, states.ContainsKey(entry.Item) ? $"{entry.Item}(0)" : entry.Item)
            );
    }

    public StudyText Study { get; }

    public ICollection<Diagnostic> Errors { get; }

    /// <summary>Names that are not errors here although nothing defines them, because some claim does.</summary>
    public IReadOnlySet<string> Deferred { get; init; } = new HashSet<string>();

    public TimePartials TimePartials { get; } = new();

    public IEnumerable<Definition> Overrides => overrides.Values;

    public IEnumerable<string> KnownNames =>
        definitions.Keys.Concat(overrides.Keys).Concat(states.Keys).Concat(variables.Keys);

    public IReadOnlyList<Expression> Field =>
        [
            .. Study.Equations.Select(equation =>
                Once(equation, () =>
                    Restrict(Number(equation.Body), equation.Body, "An equation", allowState: true, allowTime: true)
                )
            ),
        ];

    public CompartmentModel Model => field ??= new(Study.States, Field, Orders, [.. Study.States.Select(Initial)]);

    public IReadOnlyList<Expression> Orders =>
        Study.Order is { } order && Constant(order, "The order") is var common
            ? [.. Study.States.Select(_ => common)]
            :
            [
                .. Study.States.Select(state =>
                    Study.Orders.FirstOrDefault(d => d.Name == state) is { } own
                        ? Constant(own.Body, "The order")
                        : Expression.Undefined
                ),
            ];

    /// <summary>Whether the equations use the time. While they are being bound, nothing in them may ask.</summary>
    public bool EquationsUseTime => !open.Exists(Study.Equations.Contains) && Field.Any(rate => rate.UsesTime);

    public bool IsState(string name) => states.ContainsKey(name);

    public bool IsVaried(string name) => variables.ContainsKey(name);

    /// <summary>Whether the study itself gives the name a meaning.</summary>
    public bool IsDeclared(string name) => IsState(name) || definitions.ContainsKey(name) || name == "t";

    public bool IsUsed(string name) => used.Contains(name);

    /// <summary>A new number for each call of a function.</summary>
    public int NextCall() => ++calls;

    public Expression Number(SourceText text) =>
        Parse(text) is { } syntax ? new ExpressionBinder(this, text, []).Top(syntax) : Expression.One;

    /// <summary>An expression in the parameters alone.</summary>
    public Expression Constant(SourceText text, string what) =>
        Restrict(Number(text), text, what, allowState: false, allowTime: false);

    /// <summary>A positive number that does not vary, such as a horizon or a step.</summary>
    public double PositiveConstant(SourceText text, string what)
    {
        Expression e = Constant(text, what);
        double value = Expression.InOrder([e]).Any(node => node.Operation == Operation.Variable)
            ? double.NaN
            : new Tape([e]).Evaluate<double, DoubleArithmetic>([])[0];
        if (!(value > 0 && double.IsFinite(value)))
        {
            Errors.Add(text.Error($"{what} must be a positive, finite number that is not varied."));
        }

        return value;
    }

    public Condition Condition(SourceText text) => new ConditionBinder(new(this, text, [])).Top(Parse(text));

    public Syntax? Parse(SourceText text)
    {
        if (!parsed.TryGetValue(text, out Syntax? syntax))
        {
            try
            {
                syntax = text.Value == SourceText.AlreadyReported ? null : text.Syntax ?? Grammar.Read(text.Value);
            }
            catch (SyntaxException mistake)
            {
                Errors.Add(text.Error(mistake.Message, mistake.Offset));
            }

            parsed[text] = syntax;
        }

        return syntax;
    }

    /// <summary>The definition in force. Inside an override, its own name means what it overrides, as in beta: 2*beta.</summary>
    public Definition? Find(string name)
    {
        used.Add(name);
        return IsState(name) || IsVaried(name) ? null
            : overrides.TryGetValue(name, out Definition? own)
            && !(open.Count > 0 && ReferenceEquals(open[^1], own) && definitions.ContainsKey(name))
                ? own
            : definitions.GetValueOrDefault(name);
    }

    /// <summary>The value of a name; null if it has none.</summary>
    public Expression? Resolve(string name) =>
        Find(name) is { Arguments: null } definition ? Value(definition)
        : name == "t" ? Expression.Time
        : states.GetValueOrDefault(name)
            ?? variables.GetValueOrDefault(name)
            ?? (
                name == "pi" ? Expression.Pi
                : Deferred.Contains(name) ? Expression.One
                : null
            );

    public Expression Value(Definition definition) => Once(definition, () =>
        {
            Expression body = Number(definition.Body);
            if (body.UsesState && Study.Parameters.Contains(definition))
            {
                Errors.Add(
                    definition.Body.Error(
                        $"The parameter '{definition.Name}' depends on a state. Move it to 'let' if it changes along the trajectory, or write at(0, …) for the initial value."
                    )
                );
            }

            return new(Operation.Named, body) { Name = definition.Name };
        });

    /// <summary>A state's initial value, in which other states mean their initial values; <see cref="Expression.Undefined"/> if there is none.</summary>
    public Expression Initial(string state)
    {
        Definition? given = Study.Initial.FirstOrDefault(d => d.Name == state);
        Definition? definition =
            overrides.TryGetValue(state, out Definition? own)
            && !(given is not null && open.Any(d => ReferenceEquals(d, own)))
                ? own
                : given;
        return variables.GetValueOrDefault(state)
            ?? (
                definition is null
                    ? Expression.Undefined
                    : Once(definition, () =>
                        AtStart(
                            Restrict(Number(definition.Body), definition.Body, "An initial value", true, true),
                            definition.Body
                        )
                    )
            );
    }

    /// <summary>A value under 'disease-free'. As under 'initial', a state's name means its initial value.</summary>
    public Expression DiseaseFree(Definition definition) =>
        Once(definition, () =>
            AtStart(
                Restrict(Number(definition.Body), definition.Body, "A disease-free value", true, true),
                definition.Body
            )
        );

    /// <summary>The expression at t = 0, which is algebra and needs no trajectory.</summary>
    public Expression AtStart(Expression e, SourceText place)
    {
        if (e.Operation == Operation.State)
        {
            Expression initial = Initial(e.Name);
            return initial == Expression.Undefined
                ? Mistake(place.Error($"'{e.Name}' has no initial value. Give it one under 'initial'."))
                : initial;
        }

        if (!e.UsesState && !e.UsesTime)
        {
            return e;
        }

        if (Functions.IsOfEquilibrium(e))
        {
            return Functions.Query(Functions.At, Expression.Zero, e);
        }

        return e.Operation == Operation.Time ? Expression.Zero
            : e.Operation == Operation.Query ? Mistake(place.Error("caputo() needs a time after 0."))
            : started.GetValueOrDefault(e)
                ?? (
                    started[e] = new(e.Operation, [.. e.Operands.Select(operand => AtStart(operand, place))])
                    {
                        Index = e.Index,
                        Name = e.Name.Length > 0 ? $"{e.Name}(0)" : "",
                        Guard = e.Guard is null ? null : AtStart(e.Guard, place),
                    }
                );
    }

    /// <summary>Binds inside a definition, watching for cycles and for depth.</summary>
    public T Within<T>(Definition definition, Func<T> bind, T fallback)
    {
        int cycle = open.FindIndex(other => ReferenceEquals(other, definition));
        if (cycle >= 0 || open.Count >= MaxNesting)
        {
            // Named from its first member in the file, so that every way into the cycle gives the same message.
            Definition[] loop = [.. open.Skip(cycle)];
            int first = loop.Index().MinBy(entry => entry.Item.Key.Start).Index;
            Errors.Add(
                cycle < 0
                    ? throw new InputException([
                        .. Errors,
                        definition.Key.Error($"Definitions nest more than {MaxNesting} deep."),
                    ])
                    : loop[first]
                        .Key.Error(
                            $"'{loop[first].Name}' is defined in terms of itself, a cycle: {string.Join(" → ", loop[first..].Concat(loop[..(first + 1)]).Select(d => d.Name))}."
                        )
            );
            return fallback;
        }

        open.Add(definition);
        T result = bind();
        open.RemoveAt(open.Count - 1);
        return result;
    }

    /// <summary>Counts work against <see cref="MaxSize"/>, and stops before the stack or the memory would run out.</summary>
    public void Spend(int operations, int depth, SourceText place)
    {
        if (
            (size += operations) > MaxSize
            || depth > Expression.MaxDepth
            || !System.Runtime.CompilerServices.RuntimeHelpers.TryEnsureSufficientExecutionStack()
        )
        {
            throw new InputException([
                .. Errors,
                place.Error(
                    $"With its names and derivatives expanded, this is past the limit of {MaxSize} operations or {Expression.MaxDepth} levels."
                ),
            ]);
        }
    }

    public Expression Mistake(Diagnostic error)
    {
        Errors.Add(error);
        return Expression.One;
    }

    private Expression Once(Definition definition, Func<Expression> bind) =>
        bound.GetValueOrDefault(definition) ?? (bound[definition] = Within(definition, bind, Expression.One));

    private Expression Restrict(Expression e, SourceText place, string what, bool allowState, bool allowTime) =>
        e.UsesQuery
            ? Mistake(
                place.Error(
                    $"{what} cannot use {Expression.InOrder([e]).First(node => node.Operation == Operation.Query).Name}(), which is itself computed from the model."
                )
            )
        : (e.UsesState && !allowState) || (e.UsesTime && !allowTime)
            ? Mistake(
                place.Error($"{what} can depend on parameters only, not on {(e.UsesState ? "a state" : "the time")}.")
            )
        : e;
}
