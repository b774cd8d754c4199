using FractionalEpi.Expressions;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>One argument of one call of a study's function.</summary>
internal sealed class Argument
{
    /// <summary>Sets the nodes of arguments apart from definitions: no name in a study can contain it.</summary>
    private const char Mark = '#';

    /// <param name="name">What the function calls the argument.</param>
    /// <param name="call">A number that no other call has, so that nested calls never share a name.</param>
    /// <param name="value">What was passed.</param>
    public Argument(string name, int call, Expression value)
    {
        Node = new(Operation.Named, value) { Name = $"{name}{Mark}{call}" };
    }

    /// <summary>The value, under a name that can be differentiated by.</summary>
    public Expression Node { get; }

    /// <summary>Whether the call passed a plain name, and not a number or a formula.</summary>
    public bool WasPassedAName { get; init; }

    /// <summary>The name that was passed, if it is an argument of the calling function.</summary>
    public Argument? Outer { get; init; }

    /// <summary>Whether the function is only being checked for mistakes, so that nothing was passed.</summary>
    public bool IsPlaceholder { get; init; }

    /// <summary>All the arguments of the call, this one included.</summary>
    public required IReadOnlyCollection<Argument> Call { get; init; }

    /// <summary>The derivatives so far in which this argument only said which name moves.</summary>
    public HashSet<Expression> NamedTheVariableOf { get; } = [];

    /// <summary>Whether a node is a parameter or a 'let' name, and not an argument or a derivative.</summary>
    public static bool IsDefinition(Expression node) =>
        node.Operation == Operation.Named && !node.Name.Contains(Mark, StringComparison.Ordinal);
}
