using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification;

/// <summary>Values at which a claim fails, confirmed in high precision or by a second solver.</summary>
public sealed class Counterexample
{
    private readonly Witness witness;

    internal Counterexample(Witness witness)
    {
        this.witness = witness;
        Values = witness.Case.Names.Zip(witness.Case.Values).ToDictionary();
    }

    /// <summary>Each varied name with its value; empty if the claim varies nothing.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>The time at which a claim about a trajectory fails; otherwise null.</summary>
    public double? Time => witness.Conclusion.Time;

    /// <summary>The left side of the comparison that fails; null if the condition is no comparison.</summary>
    public double? Left => witness.Conclusion.Sides?.Left.Value;

    /// <summary>Its right side.</summary>
    public double? Right => witness.Conclusion.Sides?.Right.Value;

    /// <summary>Whether it rests on exact or enclosing arithmetic alone, and on no error estimate.</summary>
    public bool IsCertified => witness.IsCertified;

    /// <summary>The value of a varied name, in any of its spellings: β is beta.</summary>
    /// <exception cref="KeyNotFoundException">The claim does not vary that name.</exception>
    public double this[string name]
    {
        get
        {
            if (!Values.TryGetValue(Names.Canonical(name), out double value))
            {
                throw new KeyNotFoundException(
                    $"The claim does not vary '{name}'.{Names.Suggestion(name, Values.Keys)}"
                );
            }

            return value;
        }
    }

    /// <summary>The values, exactly: a fraction such as 1/3 is written as one.</summary>
    public override string ToString() => witness.Case.ToString();
}
