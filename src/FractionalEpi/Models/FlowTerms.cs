using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>One flow of an equation, with the sign that it is written with.</summary>
internal readonly record struct FlowTerm(bool IsInflow, Expression Rate);

/// <summary>Splits a right-hand side into the flows that a modeller would name.</summary>
internal static class FlowTerms
{
    private const int MaxTerms = 500;

    /// <summary>I·(βS − γ) is two flows, but β(1 − I)·I and (μ + γ)·I are one each.</summary>
    public static List<FlowTerm> Of(Expression e)
    {
        if (!e.UsesState)
        {
            return [e.Operation == Operation.Negate ? new(false, e.Operands[0]) : new(true, e)];
        }

        List<FlowTerm> terms = e.Operation switch
        {
            Operation.Named => Of(e.Operands[0]) is ({ Count: > 1 } or [{ IsInflow: false }]) and var parts
                ? parts
                : [new(true, e)],
            Operation.Add => [.. Of(e.Operands[0]), .. Of(e.Operands[1])],
            Operation.Subtract => [.. Of(e.Operands[0]), .. Of(e.Operands[1]).Select(Reverse)],
            Operation.Negate => [.. Of(e.Operands[0]).Select(Reverse)],
            Operation.Divide =>
            [
                .. Factor(e.Operands[0], Expression.One).Select(term => term with { Rate = term.Rate / e.Operands[1] }),
            ],
            Operation.Multiply => Product(Factor(e.Operands[0], e.Operands[1]), Factor(e.Operands[1], e.Operands[0]))
                ?? [new(true, e)],
            _ => [new(true, e)],
        };
        return terms.Count <= MaxTerms ? terms : [new(true, e)];
    }

    /// <summary>The flows of one state's equation, with a net rate such as (b − d)·B taken as its growth and its decay.</summary>
    public static List<FlowTerm> OfEquation(Expression rate, int state) =>
        [.. Of(rate).SelectMany(term => SplitNetRate(term, state))];

    /// <summary>How many factors of a product depend on the state; a denominator is no factor.</summary>
    public static int StateFactors(Expression e) =>
        !e.UsesState
            ? 0
            : e.Operation switch
            {
                Operation.Multiply => StateFactors(e.Operands[0]) + StateFactors(e.Operands[1]),
                Operation.Divide or Operation.Named => StateFactors(e.Operands[0]),
                Operation.Power when e.Operands[1] is { Operation: Operation.Number } exponent && exponent.Value >= 2 =>
                    2 * StateFactors(e.Operands[0]),
                _ => 1,
            };

    private static IEnumerable<FlowTerm> SplitNetRate(FlowTerm term, int state)
    {
        if (
            FlowPart.Of(term.Rate) is not [{ IsInflow: true, Form.Operation: Operation.State } part]
            || part.Form.Index != state
        )
        {
            return [term];
        }

        FlowTerm[] addends = [.. Addends(part.Coefficient, term.IsInflow).Take(MaxTerms + 1)];
        bool isNet = addends.Length <= MaxTerms && addends.Any(addend => addend.IsInflow != addends[0].IsInflow);
        return isNet ? addends.Select(addend => addend with { Rate = addend.Rate * part.Form }) : [term];
    }

    private static IEnumerable<FlowTerm> Addends(Expression e, bool isInflow) =>
        e.Operation switch
        {
            Operation.Add => Addends(e.Operands[0], isInflow).Concat(Addends(e.Operands[1], isInflow)),
            Operation.Subtract => Addends(e.Operands[0], isInflow).Concat(Addends(e.Operands[1], !isInflow)),
            Operation.Named when e.Operands[0].Operation is Operation.Add or Operation.Subtract or Operation.Named =>
                Addends(e.Operands[0], isInflow),
            _ => [new(isInflow, e)],
        };

    private static FlowTerm Reverse(FlowTerm term) => term with { IsInflow = !term.IsInflow };

    private static List<FlowTerm>? Product(List<FlowTerm> left, List<FlowTerm> right) =>
        left.Count * right.Count > MaxTerms
            ? null
            : [.. left.SelectMany(a => right.Select(b => new FlowTerm(a.IsInflow == b.IsInflow, a.Rate * b.Rate)))];

    /// <summary>A sum is kept whole if it is a constant less some states, or a force of infection that multiplies a state.</summary>
    private static List<FlowTerm> Factor(Expression e, Expression other)
    {
        List<FlowTerm> terms = Of(e);
        bool remainder = terms.Any(term => term.IsInflow) && terms.All(term => !(term.IsInflow && term.Rate.UsesState));
        return terms.Count > 1 && (remainder || (other.UsesState && terms.All(term => term.IsInflow)))
            ? [new(true, e)]
            : terms;
    }
}
