using FractionalEpi.Expressions;

namespace FractionalEpi.Verification.Studies.Binding;

/// <summary>
/// Tells the two uses of diff(V, t) apart. Beside lie(V) the partial derivative is meant; alone, it is most likely a
/// rate along the trajectory, which it is not. The two may stand in different definitions, so the decision waits until
/// all are bound.
/// </summary>
internal sealed class TimePartials
{
    private readonly List<Expression> followed = [];
    private readonly List<(Expression Of, Diagnostic Error)> vanishing = [];
    private readonly Dictionary<(Expression, Expression), bool> compared = [];

    /// <summary>The errors for derivatives that are 0 and have no lie() beside them.</summary>
    public IEnumerable<Diagnostic> Mistakes =>
        vanishing.Where(partial => !IsFollowed(partial.Of)).Select(partial => partial.Error);

    public void NoteLie(Expression e) => followed.Add(e);

    public void NoteVanishing(Expression e, Diagnostic error) => vanishing.Add((e, error));

    /// <summary>Whether lie() is taken of the same formula.</summary>
    public bool IsFollowed(Expression e) => followed.Exists(other => AreSame(e, other));

    /// <summary>Whether two formulas are the same once the names of definitions are looked through.</summary>
    private bool AreSame(Expression a, Expression b)
    {
        if (a.Operation == Operation.Named)
        {
            return AreSame(a.Operands[0], b);
        }

        if (b.Operation == Operation.Named)
        {
            return AreSame(a, b.Operands[0]);
        }

        // Parts are shared, so without the cache a comparison could take exponential time.
        if (!compared.TryGetValue((a, b), out bool areSame))
        {
            areSame = HaveSameHead(a, b) && a.Operands.Zip(b.Operands).All(pair => AreSame(pair.First, pair.Second));
            compared[(a, b)] = areSame;
        }

        return areSame;
    }

    private static bool HaveSameHead(Expression a, Expression b) =>
        a.Operation == b.Operation
        && a.Index == b.Index
        && a.Name == b.Name
        && a.Operands.Count == b.Operands.Count
        && (a.Operation != Operation.Number || a.Value == b.Value);
}
