using FractionalEpi.Expressions;

namespace FractionalEpi.Verification;

/// <summary>What the second reader moves to take a difference quotient: a name of the study, or an argument.</summary>
/// <param name="Name">The name; null if an argument moves.</param>
/// <param name="Argument">The argument; null if a name moves.</param>
/// <param name="Held">The arguments that keep their values.</param>
internal sealed record Nudge(string? Name, PassedText? Argument, IReadOnlyCollection<PassedText> Held)
{
    public static Nudge OfName(string name) => new(name, null, []);

    /// <summary>What diff(e, x) moves, by the rules that the manual states, applied to the text.</summary>
    public static Nudge OfDiff(Syntax e, string x, Frame frame, PlainNames names)
    {
        if (!frame.Arguments.TryGetValue(x, out PassedText? argument))
        {
            return OfName(x);
        }

        List<PassedText> held = [];
        PassedText? used = null;
        while (true)
        {
            if (Spelled(e, frame, held, names).Contains(argument))
            {
                used = argument;
                held.AddRange(argument.Siblings);
            }

            string? passed = NameIn(argument.Syntax, names);
            if (passed is not null && argument.Caller.Arguments.TryGetValue(passed, out PassedText? outer))
            {
                argument = outer;
                continue;
            }

            if (used is null)
            {
                return new(passed, null, held);
            }

            bool nameMoves =
                passed is not (null or "pi")
                && !IsComputed(names.Find(passed, argument.Caller), names)
                && !Spelled(e, frame, [.. held, argument], names).Contains(passed);
            return nameMoves ? new(passed, null, held) : new(null, used, held);
        }
    }

    private static string? NameIn(Syntax syntax, PlainNames names) => syntax switch
    {
        Syntax.Group group => NameIn(group.Inner, names),
        Syntax.Name name => name.Text,
        Syntax.Call { Arguments: [Syntax.Name { Text: "t" }] } call when names.IsState(call.Function) => call.Function,
        _ => null,
    };

    private static bool IsComputed(Definition? definition, PlainNames names)
    {
        static bool HasName(Syntax syntax) => syntax is Syntax.Name { Text: not ("t" or "pi") } || syntax.Children.Any(HasName);
        return definition is not null && HasName(names.Read(definition.Body));
    }

    /// <summary>The names and the arguments that a text spells out, also through the functions that it calls.</summary>
    private static HashSet<object> Spelled(Syntax text, Frame start, List<PassedText> closed, PlainNames names)
    {
        HashSet<object> found = [];
        Visit(text, start);
        return found;

        void Visit(Syntax syntax, Frame frame)
        {
            if (NameIn(syntax, names) is { } name)
            {
                if (!frame.Arguments.TryGetValue(name, out PassedText? argument))
                {
                    found.Add(name);
                }
                else if (found.Add(argument) && !closed.Contains(argument))
                {
                    Visit(argument.Syntax, argument.Caller);
                }

                return;
            }

            if (names.Substitute(syntax, frame) is var (body, callee))
            {
                Visit(body, callee);
            }

            foreach (Syntax child in syntax is Syntax.Call { Function: "diff" } ? syntax.Children.Take(1) : syntax.Children)
            {
                Visit(child, frame);
            }
        }
    }
}
