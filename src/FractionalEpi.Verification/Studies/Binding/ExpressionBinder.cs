using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>Gives one piece of text its numeric meaning.</summary>
/// <param name="scope">The study's names.</param>
/// <param name="text">The text that the syntax came from.</param>
/// <param name="locals">The arguments, if this is the body of a function.</param>
internal sealed class ExpressionBinder(Scope scope, SourceText text, Dictionary<string, Argument> locals)
{
    /// <summary>Names a derivative that holds the states fixed, where along a trajectory one would expect them to move.</summary>
    public const string Frozen = "#frozen";

    /// <summary>Names diff(e, t) of an e with states in it; see <see cref="TimePartials"/>.</summary>
    public const string PartialInTime = "#partial-in-time";

    private const string PlainDerivative = "#derivative";

    public Scope Scope => scope;

    public SourceText Text => text;

    public bool IsLocal(string name) => locals.ContainsKey(name);

    /// <summary>The source of a piece of syntax, on one line.</summary>
    public string Quote(Syntax syntax) =>
        string.Join(
            ' ',
            text.Value[syntax.Start..syntax.End].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );

    public Expression Mistake(Syntax place, string message) => scope.Mistake(text.Error(message, place.Start));

    /// <summary>A whole definition. One under 'let' may be a condition, which counts as 1 or 0; elsewhere that takes parentheses.</summary>
    public Expression Top(Syntax syntax) =>
        IsLogical(syntax) && scope.Study.Equations.Concat(scope.Study.Initial).Any(d => ReferenceEquals(d.Body, text))
            ? Mistake(
                syntax,
                "A number is needed here, not a condition. In parentheses, as in beta*(t < 20), a condition counts as 1 or 0."
            )
            : Bind(syntax);

    public Expression Bind(Syntax syntax)
    {
        scope.Spend(1, 0, text);
        Expression result = syntax switch
        {
            Syntax.Number number => Literal(number),
            Syntax.Name name => locals.GetValueOrDefault(name.Text)?.Node ?? scope.Resolve(name.Text) ?? Unknown(name),
            Syntax.Group group => Bind(group.Inner),
            Syntax.Call call => Call(call),
            Syntax.Unary { Operator: TokenKind.Plus } unary => Bind(unary.Operand),
            Syntax.Unary { Operator: TokenKind.Minus } unary => new(Operation.Negate, Bind(unary.Operand)),
            Syntax.Unary unary => Expression.One - Indicator(unary.Operand),
            _ => Binary((Syntax.Binary)syntax),
        };
        scope.Spend(0, result.Depth, text);
        return result;
    }

    /// <summary>A binder for the body of a 'let' function at a call; null after a mistake.</summary>
    public ExpressionBinder? Enter(Definition function, Syntax.Call call)
    {
        if (call.Arguments.Length != function.Arguments!.Count)
        {
            Mistake(
                call,
                $"'{function.Key}' takes {function.Arguments.Count} argument{(function.Arguments.Count == 1 ? "" : "s")}, not {call.Arguments.Length}."
            );
            return null;
        }

        int number = scope.NextCall();
        Dictionary<string, Argument> arguments = [];
        foreach ((string name, Syntax passed) in function.Arguments.Zip(call.Arguments))
        {
            string? passedName = PlainName(passed);
            arguments[name] = new(name, number, Bind(passed))
            {
                WasPassedAName = passedName is not null,
                Outer = passedName is null ? null : locals.GetValueOrDefault(passedName),
                Call = arguments.Values,
            };
        }

        return new(scope, function.Body, arguments);
    }

    /// <summary>A binder for the body of a definition that nothing calls, which finds the mistakes in it.</summary>
    public static ExpressionBinder WithoutCall(Scope scope, Definition definition)
    {
        int number = scope.NextCall();
        Dictionary<string, Argument> arguments = [];
        foreach (string name in definition.Arguments ?? [])
        {
            arguments[name] = new(name, number, Expression.One) { IsPlaceholder = true, Call = arguments.Values };
        }

        return new(scope, definition.Body, arguments);
    }

    /// <summary>Whether a call names a built-in function and has the right number of arguments. If not, says why.</summary>
    public bool CheckBuiltIn(Syntax.Call call)
    {
        string name = call.Function;
        bool isValue = IsLocal(name) || scope.KnownNames.Contains(name) || name is "t" or "pi";
        bool isDelay =
            scope.IsState(name)
            && call.Arguments is [Syntax.Binary { Left: Syntax.Name { Text: "t" }, Operator: TokenKind.Minus }];
        string? problem =
            isDelay
                ? $"'{Quote(call)}' reads as a delay, and equations with delays are not supported. For a product, write {name}*(…)."
            : isValue && !(name is Functions.R0 or Functions.SplitR0 && call.Arguments.Length == 0)
                ? $"Missing '*' after '{name}', which is not a function here. Write {name}*(…).{(name == "gamma" ? " The gamma function is Gamma." : Functions.IsBuiltIn(name) ? " To call the built-in function, rename it." : "")}"
            : !Functions.IsBuiltIn(name)
                ? $"Unknown function '{name}'.{Names.Suggestion(name, Functions.Usage.Keys.Concat(scope.Study.Lets.Where(d => d.Arguments is not null).Select(d => d.Name)))}"
            : !Functions.Accepts(name, call.Arguments.Length)
                ? $"Wrong number of arguments. Write {Functions.Usage[name]}."
            : null;
        if (problem is not null)
        {
            Mistake(call, problem);
        }

        return problem is null;
    }

    /// <summary>The argument of stable(), converges() or critical_order(): true for the endemic equilibrium.</summary>
    public bool NamesEndemic(Syntax.Call call)
    {
        if (call.Arguments[0] is not Syntax.Name { Text: Functions.DiseaseFree or Functions.Endemic })
        {
            Mistake(call.Arguments[0], $"Write {call.Function}(dfe) or {call.Function}(endemic).");
        }

        return call.Arguments[0] is Syntax.Name { Text: Functions.Endemic };
    }

    private static bool IsLogical(Syntax syntax) =>
        syntax is Syntax.Binary { Operator: >= TokenKind.Less } or Syntax.Unary { Operator: TokenKind.Not };

    private Expression Literal(Syntax.Number number)
    {
        try
        {
            return Expression.Constant(Rational.Parse(number.Text));
        }
        catch (OverflowException)
        {
            return Mistake(number, $"The number is out of range: exponents go up to {Rational.MaxDecimalExponent}.");
        }
    }

    private Expression Unknown(Syntax.Name name)
    {
        string[] known = [.. scope.KnownNames.Concat(locals.Keys)];
        string? prefix = known.FirstOrDefault(first =>
            name.Text.StartsWith(first, StringComparison.Ordinal) && known.Contains(name.Text[first.Length..])
        );
        return Mistake(
            name,
            scope.Find(name.Text) is { Arguments: not null } function
                    ? $"'{name.Text}' is a function. Call it as {function.Key}."
                : Functions.IsBuiltIn(name.Text) ? $"'{name.Text}' is a function. Write {Functions.Usage[name.Text]}."
                : prefix is not null
                    ? $"Unknown name '{name.Text}'. Is a '*' missing, as in {prefix}*{name.Text[prefix.Length..]}?"
                : Names.Nearest(name.Text, known) is { } near ? $"Unknown name '{name.Text}'. Did you mean '{near}'?"
                : $"Unknown name '{name.Text}'. {(name.Text == "e" ? "Write exp(x) for e^x." : "Define it under 'parameters' or 'let', or vary it.")}"
        );
    }

    private Expression Indicator(Syntax syntax) =>
        Bind(syntax) is var value && Unnamed(value).Operation is Operation.Positive
        || IsLogical(Ungrouped(syntax))
        || IsNamedCondition(syntax)
            ? value
            : Mistake(syntax, $"'{Quote(syntax)}' is a number, and a condition is needed. Compare it with something.");

    private bool IsNamedCondition(Syntax syntax) =>
        (
            Ungrouped(syntax) switch
            {
                Syntax.Name name => name.Text,
                Syntax.Call call => call.Function,
                _ => null,
            }
        )
            is { } text
        && scope.Find(text) is { } definition
        && scope.Parse(definition.Body) is { } body
        && IsLogical(Ungrouped(body));

    private static Syntax Ungrouped(Syntax syntax) => syntax is Syntax.Group group ? Ungrouped(group.Inner) : syntax;

    /// <summary>The name that a piece of syntax is, in any of the spellings S, (S) and S(t); otherwise null.</summary>
    private string? PlainName(Syntax syntax) =>
        Ungrouped(syntax) switch
        {
            Syntax.Name name => name.Text,
            Syntax.Call { Arguments: [Syntax.Name { Text: "t" }] } call
                when scope.IsState(call.Function) && !IsLocal("t") => call.Function,
            _ => null,
        };

    /// <summary>Whether the value of a name is used. The name that a diff() is taken by is not such a use.</summary>
    private static bool Mentions(Syntax syntax, string name) =>
        syntax switch
        {
            Syntax.Name other => other.Text == name,
            Syntax.Call { Function: "diff", Arguments: [var e, _] } => Mentions(e, name),
            _ => syntax.Children.Any(child => Mentions(child, name)),
        };

    private static Expression Unnamed(Expression e) => e.Operation == Operation.Named ? Unnamed(e.Operands[0]) : e;

    private Expression Binary(Syntax.Binary binary)
    {
        if (binary.Operator is TokenKind.And or TokenKind.Or)
        {
            return new(
                binary.Operator == TokenKind.And ? Operation.Min : Operation.Max,
                Indicator(binary.Left),
                Indicator(binary.Right)
            );
        }

        Expression a = Bind(binary.Left),
            b = Bind(binary.Right);
        static Expression Exceeds(Expression x, Expression y) =>
            new(Operation.Positive, new Expression(Operation.Subtract, x, y));
        return binary.Operator switch
        {
            TokenKind.Plus => new(Operation.Add, a, b),
            TokenKind.Minus => new(Operation.Subtract, a, b),
            TokenKind.Times => new(Operation.Multiply, a, b),
            TokenKind.Divide => new(Operation.Divide, a, b),
            TokenKind.Power => new(Operation.Power, a, b),
            TokenKind.Greater => Exceeds(a, b),
            TokenKind.Less => Exceeds(b, a),
            TokenKind.LessOrEqual => Expression.One - Exceeds(a, b),
            TokenKind.GreaterOrEqual => Expression.One - Exceeds(b, a),
            TokenKind.NotEqual => Exceeds(a, b) + Exceeds(b, a),
            _ => Expression.One - Exceeds(a, b) - Exceeds(b, a),
        };
    }

    private Expression Call(Syntax.Call call)
    {
        if (!IsLocal(call.Function) && scope.Find(call.Function) is { Arguments: not null } function)
        {
            return Enter(function, call) is { } body && scope.Parse(function.Body) is { } syntax
                ? scope.Within(function, () => body.Bind(syntax), Expression.One)
                : Expression.One;
        }

        // S(t) is the state, and S(0) its initial value.
        if (
            call.Arguments is [Syntax.Name { Text: "t" } or Syntax.Number { Text: "0" }]
            && !IsLocal(call.Function)
            && scope.Resolve(call.Function) is { } value
            && (value.UsesState || value.UsesTime)
        )
        {
            if (call.Arguments[0] is Syntax.Number)
            {
                return scope.AtStart(value, text);
            }

            // In a function whose argument is called t, it is the state at the time that was passed.
            bool isOtherTime =
                locals.TryGetValue("t", out Argument? time)
                && !time.IsPlaceholder
                && Unnamed(time.Node) != Expression.Time;
            return isOtherTime ? Functions.Query(Functions.At, time!.Node, value) : value;
        }

        return scope.Deferred.Contains(call.Function) || !CheckBuiltIn(call) ? Expression.One
            : Functions.IsCondition(call.Function)
                ? Mistake(call, $"{call.Function}() is a condition, and a number is needed here.")
            : BuiltIn(call);
    }

    private Expression BuiltIn(Syntax.Call call)
    {
        Syntax[] arguments = call.Arguments;
        return call.Function switch
        {
            "min" or "max" => arguments
                .Select(Bind)
                .Aggregate((a, b) => new(call.Function == "min" ? Operation.Min : Operation.Max, a, b)),
            "if" => new(Operation.Select, Indicator(arguments[0]), Bind(arguments[1]), Bind(arguments[2])),
            "ml" => new(Operation.MittagLeffler, [.. arguments.Select(Bind)]),
            "diff" => PartialDerivative(call),
            "lie" => LieDerivative(call),
            Functions.At when arguments[0] is Syntax.Number { Text: "0" } => scope.AtStart(Bind(arguments[1]), text),
            Functions.CriticalOrder => EquilibriumQuery(
                call.Function,
                NamesEndemic(call) ? Expression.One : Expression.Zero
            ),
            _ when Functions.Elementary.TryGetValue(call.Function, out Operation operation) => new(
                operation,
                Bind(arguments[0])
            ),
            Functions.At or Functions.Caputo => Functions.Query(call.Function, [.. arguments.Select(Bind)]),
            _ => EquilibriumQuery(call.Function, [.. arguments.Select(Bind)]),
        };
    }

    private Expression EquilibriumQuery(string name, params Expression[] operands) =>
        scope.EquationsUseTime ? Functions.QueryInTime(name, operands) : Functions.Query(name, operands);

    private Expression LieDerivative(Syntax.Call call)
    {
        Expression e = Bind(call.Arguments[0]);
        if (scope.Study.Equations.Count == 0)
        {
            return Mistake(call.Arguments[0], "lie() needs a study with 'equations'.");
        }

        scope.TimePartials.NoteLie(e);
        try
        {
            // Along a trajectory, equilibria and values at fixed times are constants.
            Expression sum = Expression.Zero;
            foreach ((string state, Expression rate) in scope.Study.States.Zip(scope.Field))
            {
                sum += new Derivative(state, OfFixedQuery).WhereSmooth(e) * rate;
            }

            return DerivativeNode(sum, e, PlainDerivative);
        }
        catch (NotSupportedException limit)
        {
            return Mistake(call, $"{limit.Message}.");
        }
    }

    private Expression PartialDerivative(Syntax.Call call)
    {
        Expression e = Bind(call.Arguments[0]);
        if (VariableOf(call, e) is not { } variable)
        {
            return Expression.One;
        }

        if (WhyTrivial(call, e, variable) is { } problem)
        {
            return Mistake(call, problem);
        }

        bool isPartialInTime = variable.Node == Expression.Time && e.UsesState && !IsTakenByItsOwnArgument(call);
        if (isPartialInTime && !e.UsesTime)
        {
            string what = Quote(call.Arguments[0]);
            string advice =
                $"For the rate along the equations write lie({what}), or caputo({what}) inside at() or always().";
            scope.TimePartials.NoteVanishing(
                e,
                text.Error($"diff() holds the states fixed, so this would be 0. {advice}", call.Start)
            );
        }

        try
        {
            Expression result = new Derivative(variable.Name, OfQuery) { Held = variable.Held }.WhereSmooth(e);
            bool isFrozen = e.UsesState && !variable.Node.UsesState && result.IsZero;
            string kind = isFrozen ? Frozen : PlainDerivative;
            Expression derivative = DerivativeNode(result, e, isPartialInTime ? PartialInTime : kind);
            foreach (Argument messenger in variable.Messengers)
            {
                messenger.NamedTheVariableOf.Add(derivative);
            }

            return derivative;
        }
        catch (NotSupportedException limit)
        {
            return Mistake(call, $"{limit.Message}.");
        }
    }

    private bool IsTakenByItsOwnArgument(Syntax.Call call) =>
        call.Arguments[1] is Syntax.Name name && IsLocal(name.Text) && Mentions(call.Arguments[0], name.Text);

    /// <summary>What a diff() is taken by; null after a mistake.</summary>
    private DifferentiationVariable? VariableOf(Syntax.Call call, Expression e)
    {
        Expression by = Bind(call.Arguments[1]);
        if (call.Arguments[1] is not Syntax.Name name || by == Expression.Pi)
        {
            Mistake(call.Arguments[1], "The second argument of diff() must be a name.");
            return null;
        }

        if (!locals.TryGetValue(name.Text, out Argument? argument))
        {
            return DifferentiationVariable.OfName(by);
        }

        var variable = DifferentiationVariable.OfArgument(argument, e, IsTakenByItsOwnArgument(call));
        if (variable is null)
        {
            Mistake(
                call,
                $"{Quote(call.Arguments[0])} does not use the argument '{name.Text}', and a call passes a number or a "
                    + "formula for it, so this would be 0. Pass the name to differentiate by."
            );
        }

        return variable;
    }

    private Expression DerivativeNode(Expression result, Expression of, string name)
    {
        scope.Spend(Expression.InOrder([result]).Count / 4, result.Depth, text);
        return new(Operation.Named, result) { Name = name, Guard = of };
    }

    /// <summary>Catches a partial derivative written where a total one is meant, which would be 0 in silence.</summary>
    private string? WhyTrivial(Syntax.Call call, Expression e, DifferentiationVariable variable)
    {
        Expression by = variable.Node;
        bool isStudyName = Argument.IsDefinition(by) || by.Operation == Operation.Variable;
        if (!isStudyName)
        {
            return null;
        }

        string what = Quote(call.Arguments[0]);
        bool usesParameter = Expression
            .InOrder([e])
            .Exists(part => part.Name.Length > 0 && (!part.UsesState || part.Guard is not null));
        if (e.UsesState && !usesParameter && !by.UsesState)
        {
            return $"diff() holds the states fixed, so this would be 0. To follow an equilibrium, write diff(endemic({what}), {by.Name}).";
        }

        if (!DifferentiationVariable.IsDerived(by))
        {
            return null;
        }

        IEnumerable<Expression> moving = e.UsesQuery
            ? [e, .. scope.Field, .. scope.Study.States.Select(scope.Initial)]
            : [e];
        return Expression.InOrder(moving, intoQueries: true).Exists(part => part.Name == by.Name)
            ? null
            : $"'{by.Name}' is computed from other names, and {what} is not written in terms of it, so this would be 0. "
                + $"Differentiate by a name that {by.Name} is computed from.";
    }

    private static Expression OfFixedQuery(Expression query, Derivative derivative) =>
        query.Name == Functions.Caputo
            ? throw new NotSupportedException("caputo() cannot be differentiated")
            : Expression.Zero;

    /// <summary>d/dp e(x*(p), p) = ∂e/∂p + Σ ∂e/∂xᵢ · dxᵢ*/dp, all at the equilibrium.</summary>
    private Expression OfQuery(Expression query, Derivative derivative)
    {
        if (scope.IsState(derivative.Name) && Functions.IsOfEquilibrium(query))
        {
            return Expression.Zero;
        }

        if (query.Name is not (Functions.DiseaseFree or Functions.Endemic))
        {
            throw new NotSupportedException(
                query.Name == Functions.Sensitivity
                    ? "An equilibrium can be differentiated only once"
                    : $"{query.Name}() cannot be differentiated by '{derivative.Name}'"
            );
        }

        Expression Stated(string state) =>
            scope.Study.DiseaseFree.FirstOrDefault(given => given.Name == state) is { } value
                ? scope.DiseaseFree(value)
                : Expression.Zero;
        Expression[] moving =
        [
            .. scope.Field,
            .. scope.Study.States.Select(scope.Initial),
            .. scope.Study.States.Select(Stated),
        ];
        Expression[] slopes = [.. moving.Select(derivative.Of)];
        Expression Moved(int state) =>
            Functions.Query(
                Functions.Sensitivity,
                [
                    query.Name == Functions.Endemic ? Expression.One : Expression.Zero,
                    Expression.Constant(state),
                    .. slopes,
                ]
            );
        Expression total = scope
            .Study.States.Index()
            .Aggregate(derivative.WhereSmooth(query.Operands[0]), (sum, state) =>
                sum + (new Derivative(state.Item, OfQuery).WhereSmooth(query.Operands[0]) * Moved(state.Index))
            );
        return EquilibriumQuery(query.Name, total);
    }
}
