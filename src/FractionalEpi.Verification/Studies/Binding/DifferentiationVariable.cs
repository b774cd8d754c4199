using FractionalEpi.Expressions;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>What moves in diff(e, x), and what is held fixed.</summary>
/// <remarks>
/// Where x is an argument of a function, there are three cases.
/// <list type="number">
/// <item>
/// e does not use x, as in index(p): diff(R0, p), or itself has such a derivative by x. The name that was passed moves,
/// wherever it stands.
/// </item>
/// <item>
/// e uses x. Then x moves and the other arguments stay, so fy(x, y): diff(f(x, y), y) is the partial derivative at any
/// point. A parameter, state or varied name that was passed moves with it inside the study's definitions.
/// </item>
/// <item>
/// e uses x and also spells out the name that was passed, as r*x*(1 - x/K) does K. It thereby tells the two apart, so
/// only x moves, and slope(K) is the slope at x = K.
/// </item>
/// </list>
/// </remarks>
/// <param name="Node">The name or the argument that moves.</param>
/// <param name="Held">The arguments that do not follow it.</param>
internal sealed record DifferentiationVariable(Expression Node, IReadOnlySet<Expression> Held)
{
    /// <summary>The arguments that only handed the name on.</summary>
    public IReadOnlyList<Argument> Messengers { get; private init; } = [];

    public string Name => Node == Expression.Time ? "t" : Node.Name;

    public static DifferentiationVariable OfName(Expression name) => new(name, new HashSet<Expression>());

    /// <summary>Null if e does not use the argument and no name was passed, so that nothing would move.</summary>
    /// <param name="argument">The second argument of diff().</param>
    /// <param name="e">The first.</param>
    /// <param name="isMentioned">Whether the text of e has the argument, even in a call that ignores it.</param>
    public static DifferentiationVariable? OfArgument(Argument argument, Expression e, bool isMentioned)
    {
        HashSet<Expression> held = [];
        List<Argument> messengers = [];

        // Follow the name outward through the calls that handed it on, to the last argument that e uses.
        Argument? used = null;
        Argument outermost = argument;
        for (Argument? link = argument; link is not null; link = link.Outer)
        {
            outermost = link;
            HashSet<Expression> written = Written(e, held);
            bool isUsed = (link == argument && isMentioned) || written.Contains(link.Node);
            bool hasDerivativeByIt = written.Overlaps(link.NamedTheVariableOf);
            if (isUsed && !hasDerivativeByIt)
            {
                used = link;
                held.UnionWith(link.Call.Where(other => other != link).Select(other => other.Node));
            }
            else if (used is null)
            {
                messengers.Add(link);
            }
        }

        Expression passed = outermost.Node.Operands[0];
        bool hasName = outermost.WasPassedAName && passed != Expression.Pi;
        Expression moving;
        if (used is null)
        {
            // Case 1 of the remarks.
            if (!hasName && !outermost.IsPlaceholder)
            {
                return null;
            }

            moving = hasName ? passed : outermost.Node;
        }
        else
        {
            // Case 2 if the name moves along with the argument, and case 3 if e spells it out.
            bool nameMoves = hasName && !IsDerived(passed) && !Written(e, [.. held, outermost.Node]).Contains(passed);
            moving = nameMoves ? passed : used.Node;
        }

        return new(moving, held) { Messengers = messengers };
    }

    /// <summary>Whether a name is computed from other names, as R0 is.</summary>
    public static bool IsDerived(Expression name) =>
        Argument.IsDefinition(name) && Expression.InOrder(name.Operands).Exists(part => part.Name.Length > 0);

    /// <summary>The nodes that the text of e stands for, without opening definitions or the closed arguments.</summary>
    private static HashSet<Expression> Written(Expression e, HashSet<Expression> closed)
    {
        HashSet<Expression> found = [];
        Stack<Expression> pending = new([e]);
        while (pending.TryPop(out Expression? node))
        {
            if (!found.Add(node) || closed.Contains(node) || Argument.IsDefinition(node))
            {
                continue;
            }

            // The text of a derivative is the function that it is of.
            foreach (Expression part in node.Guard is null ? node.Operands : [node.Guard])
            {
                pending.Push(part);
            }
        }

        return found;
    }
}
