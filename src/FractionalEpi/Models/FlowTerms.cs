using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>One flow of an equation, with the sign that it is written with.</summary>
internal readonly record struct FlowTerm(bool IsInflow, Expression Rate);

/// <summary>Splits a right-hand side into the flows that a modeller would name.</summary>
internal static class FlowTerms
{
    /// <summary>Past this many flows an expression is left whole, since they can grow exponentially.</summary>
    private const int MaxTerms = 500;

    /// <summary>I·(βS − γ) is two flows, but β(1 − I)·I and (μ + γ)·I are one each.</summary>
    public static List<FlowTerm> Of(Expression e)
    {
        if (!e.UsesState)
        {
            return e.Operation == Operation.Negate ? [new(IsInflow: false, e.Operands[0])] : Whole(e);
        }

        List<FlowTerm> terms = e.Operation switch
        {
            Operation.Named => OfNamed(e),
            Operation.Add => [.. Of(e.Operands[0]), .. Of(e.Operands[1])],
            Operation.Subtract => [.. Of(e.Operands[0]), .. Of(e.Operands[1]).Select(Reverse)],
            Operation.Negate => [.. Of(e.Operands[0]).Select(Reverse)],
            Operation.Divide => OfQuotient(e.Operands[0], e.Operands[1]),
            Operation.Multiply => OfProduct(e),
            _ => Whole(e),
        };
        return terms.Count <= MaxTerms ? terms : Whole(e);
    }

    /// <summary>
    /// The flows of one state's equation, with a net rate such as (b − d)·B taken as its growth and its decay.
    /// </summary>
    public static List<FlowTerm> OfEquation(Expression rate, int state) =>
        [.. Of(rate).SelectMany(term => SplitNetRate(term, state))];

    /// <summary>How many factors of a product depend on the state; a denominator is no factor.</summary>
    public static int StateFactors(Expression e)
    {
        if (!e.UsesState)
        {
            return 0;
        }

        return e.Operation switch
        {
            Operation.Multiply => StateFactors(e.Operands[0]) + StateFactors(e.Operands[1]),
            Operation.Divide or Operation.Named => StateFactors(e.Operands[0]),
            Operation.Power when IsAtLeastTwo(e.Operands[1]) => 2 * StateFactors(e.Operands[0]),
            _ => 1,
        };
    }

    private static bool IsAtLeastTwo(Expression exponent) =>
        exponent.Operation == Operation.Number && exponent.Value >= 2;

    private static List<FlowTerm> Whole(Expression e) => [new(IsInflow: true, e)];

    /// <summary>A name is kept if it stands for a single inflow, and looked through otherwise.</summary>
    private static List<FlowTerm> OfNamed(Expression named)
    {
        List<FlowTerm> terms = Of(named.Operands[0]);
        bool isLookedThrough = terms.Count > 1 || terms is [{ IsInflow: false }];
        return isLookedThrough ? terms : Whole(named);
    }

    private static List<FlowTerm> OfQuotient(Expression numerator, Expression denominator) =>
        [.. Factor(numerator, Expression.One).Select(term => term with { Rate = term.Rate / denominator })];

    private static List<FlowTerm> OfProduct(Expression product)
    {
        List<FlowTerm> left = Factor(product.Operands[0], other: product.Operands[1]);
        List<FlowTerm> right = Factor(product.Operands[1], other: product.Operands[0]);
        if (left.Count * right.Count > MaxTerms)
        {
            return Whole(product);
        }

        return [.. left.SelectMany(a => right.Select(b => new FlowTerm(a.IsInflow == b.IsInflow, a.Rate * b.Rate)))];
    }

    /// <summary>Splits a flow that is the state itself times a coefficient with addends of both signs.</summary>
    private static IEnumerable<FlowTerm> SplitNetRate(FlowTerm term, int state)
    {
        if (FlowPart.Of(term.Rate) is not [FlowPart part])
        {
            return [term];
        }

        bool isMultipleOfState = part.IsInflow && part.Form.Operation == Operation.State && part.Form.Index == state;
        if (!isMultipleOfState)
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

    /// <summary>
    /// A sum is kept whole if it is a constant less some states, or a force of infection that multiplies a state.
    /// </summary>
    private static List<FlowTerm> Factor(Expression e, Expression other)
    {
        List<FlowTerm> terms = Of(e);
        if (terms.Count <= 1)
        {
            return terms;
        }

        FlowTerm[] gains = [.. terms.Where(term => term.IsInflow)];
        bool isRemainder = gains.Length > 0 && gains.All(gain => !gain.Rate.UsesState);
        bool isForceOfInfection = other.UsesState && gains.Length == terms.Count;
        return isRemainder || isForceOfInfection ? Whole(e) : terms;
    }
}
