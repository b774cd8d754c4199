using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.SecondReading;

/// <summary>What the second reader moves to take a difference quotient: a name of the study, or an argument.</summary>
/// <param name="Name">The name; null if an argument moves.</param>
/// <param name="Argument">The argument; null if a name moves.</param>
/// <param name="Held">The arguments that keep their values.</param>
internal sealed record Nudge(string? Name, PassedText? Argument, IReadOnlyCollection<PassedText> Held)
{
    /// <summary>The arguments that only handed the name on.</summary>
    private IReadOnlyList<PassedText> Messengers { get; init; } = [];

    public static Nudge OfName(string name) => new(name, null, []);

    /// <summary>What diff(e, x) moves, by the rules that the manual states, applied to the text.</summary>
    public static Nudge OfDiff(Syntax e, string x, Frame frame, PlainNames names)
    {
        if (!frame.Arguments.TryGetValue(x, out PassedText? argument))
        {
            return OfName(x);
        }

        List<PassedText> held = [];
        List<PassedText> messengers = [];
        PassedText? used = null;
        for (bool isFirst = true; ; isFirst = false)
        {
            (HashSet<object> spelled, HashSet<PassedText> takenAsNames) = Spelled(e, frame, held, names);
            if ((spelled.Contains(argument) || (isFirst && Mentions(e, x))) && !takenAsNames.Contains(argument))
            {
                used = argument;
                held.AddRange(argument.Siblings);
            }
            else if (used is null)
            {
                messengers.Add(argument);
            }

            string? passed = NameIn(argument.Syntax, names);
            if (passed is not null && argument.Caller.Arguments.TryGetValue(passed, out PassedText? outer))
            {
                argument = outer;
                continue;
            }

            bool nameMoves =
                used is null
                || (
                    passed is not (null or "pi")
                    && !IsComputed(names.Find(passed, argument.Caller), names)
                    && !Spelled(e, frame, [.. held, argument], names).Found.Contains(passed)
                );
            return new(nameMoves ? passed : null, nameMoves ? null : used, held) { Messengers = messengers };
        }
    }

    private static bool Mentions(Syntax syntax, string name) =>
        syntax is Syntax.Name other ? other.Text == name : ValuesIn(syntax).Any(child => Mentions(child, name));

    private static IEnumerable<Syntax> ValuesIn(Syntax syntax) =>
        syntax is Syntax.Call { Function: "diff" } ? syntax.Children.Take(1) : syntax.Children;

    private static string? NameIn(Syntax syntax, PlainNames names) =>
        syntax switch
        {
            Syntax.Group group => NameIn(group.Inner, names),
            Syntax.Name name => name.Text,
            Syntax.Call { Arguments: [Syntax.Name { Text: "t" }] } call when names.IsState(call.Function) =>
                call.Function,
            _ => null,
        };

    private static bool IsComputed(Definition? definition, PlainNames names)
    {
        static bool HasName(Syntax syntax) =>
            syntax is Syntax.Name { Text: not ("t" or "pi") } || syntax.Children.Any(HasName);
        return definition is not null && HasName(names.Read(definition.Body));
    }

    /// <summary>
    /// The names and the arguments that a text spells out, also through the functions that it calls; and the arguments that
    /// a derivative in it takes as names.
    /// </summary>
    private static (HashSet<object> Found, HashSet<PassedText> TakenAsNames) Spelled(
        Syntax text,
        Frame start,
        List<PassedText> closed,
        PlainNames names
    )
    {
        HashSet<object> found = [];
        HashSet<PassedText> takenAsNames = [];
        Visit(text, start);
        return (found, takenAsNames);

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
                return;
            }

            if (syntax is Syntax.Call { Function: "diff", Arguments: [var e, Syntax.Name x] })
            {
                takenAsNames.UnionWith(OfDiff(e, x.Text, frame, names).Messengers);
            }

            foreach (Syntax child in ValuesIn(syntax))
            {
                Visit(child, frame);
            }
        }
    }
}
