using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;

namespace FractionalEpi.Verification;

/// <summary>A quantity at whose zeros a claim may change its truth: the gap in a comparison, or what a switch looks at.</summary>
/// <param name="Value">At a case, in doubles; NaN where it is undefined or undecided.</param>
/// <param name="Formula">The same as plain algebra, if it is that.</param>
/// <param name="MayTouch">Whether the check fails where this is zero, even if it has one sign all around.</param>
internal sealed record Surface(Func<Case, double> Value, Formula? Formula, bool MayTouch);

/// <summary>An expression in the varied names alone, with its slopes.</summary>
internal sealed class Formula(Expression e)
{
    private readonly Tape tape = new([e]);
    private readonly Dictionary<int, Formula?> slopes = [];

    /// <summary>Whether high precision takes microseconds, as it does without ml and Gamma.</summary>
    public bool IsCheap => !tape.Nodes.Any(node => node.Operation is Operation.MittagLeffler or Operation.Gamma);

    public double At(IReadOnlyList<double> values) => tape.Evaluate<double, DoubleArithmetic>(values)[0];

    /// <summary>At the working precision; null where it is undefined.</summary>
    public BigFloat? At(IEnumerable<Interval<BigFloat>> values)
    {
        Interval<BigFloat> value = tape.Evaluate<Interval<BigFloat>, IntervalArithmetic<BigFloat>>([.. values])[0];
        return value.IsDefined ? value.Middle : (BigFloat?)null;
    }

    /// <summary>The derivative by one varied name; null if it is zero everywhere or cannot be taken.</summary>
    public Formula? Slope(int variable)
    {
        if (!slopes.TryGetValue(variable, out Formula? slope))
        {
            try
            {
                Expression derivative = new Derivative(CaseAlgebra.VariableName(variable)).Of(e);
                slope = derivative.IsZero ? null : new(derivative);
            }
            catch (NotSupportedException)
            {
                slope = null;
            }

            slopes[variable] = slope;
        }

        return slope;
    }
}
