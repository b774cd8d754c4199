using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.SecondReading;

/// <summary>What a call passed for one argument: the text, and the frame in which that text is to be read.</summary>
internal sealed class PassedText(Syntax syntax, Frame caller, Frame callee)
{
    public Syntax Syntax => syntax;

    public Frame Caller => caller;

    public IEnumerable<PassedText> Siblings => callee.Arguments.Values.Where(other => other != this);
}

/// <summary>The names that are local to a piece of text.</summary>
/// <param name="definition">The definition whose text it is, if any.</param>
internal sealed class Frame(Definition? definition = null)
{
    public Definition? Definition => definition;

    public Dictionary<string, PassedText> Arguments { get; } = [];
}

/// <summary>The second reader's own lookup of a claim's names. The claim has been bound, so they all exist.</summary>
internal sealed class PlainNames(StudyText study, ClaimText claim)
{
    private readonly Dictionary<SourceText, Syntax> parsed = new(ReferenceEqualityComparer.Instance);

    public StudyText Study => study;

    public Syntax Read(SourceText text)
    {
        if (!parsed.TryGetValue(text, out Syntax? syntax))
        {
            syntax = Grammar.Read(text.Value);
            parsed[text] = syntax;
        }

        return syntax;
    }

    public bool IsState(string name) => study.Equations.Any(equation => equation.Name == name);

    public Definition? Override(string name) => claim.With.LastOrDefault(setting => setting.Name == name);

    /// <summary>The parameter, 'let' name or function in force. In an override, its own name is the original.</summary>
    public Definition? Find(string name, Frame frame)
    {
        if (frame.Arguments.ContainsKey(name) || IsState(name) || claim.Vary.Any(range => range.Name == name))
        {
            return null;
        }

        Definition? setting = Override(name);
        if (setting is not null && !ReferenceEquals(setting, frame.Definition))
        {
            return setting;
        }

        return study.Parameters.Concat(study.Lets).FirstOrDefault(definition => definition.Name == name);
    }

    /// <summary>
    /// The text that a name or a call of the study stands for, and its frame. Null for anything else.
    /// </summary>
    public (Syntax Body, Frame Frame)? Substitute(Syntax syntax, Frame frame)
    {
        if (syntax is Syntax.Name name && Find(name.Text, frame) is { } value)
        {
            return (Read(value.Body), new Frame(value));
        }

        if (syntax is Syntax.Call call && Find(call.Function, frame) is { Arguments: not null } function)
        {
            var callee = new Frame(function);
            foreach ((string argument, Syntax passed) in function.Arguments.Zip(call.Arguments))
            {
                callee.Arguments[argument] = new(passed, frame, callee);
            }

            return (Read(function.Body), callee);
        }

        return null;
    }
}
