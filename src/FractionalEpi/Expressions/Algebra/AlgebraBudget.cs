namespace FractionalEpi.Expressions.Algebra;

/// <summary>The expansion has grown past what one proof may spend.</summary>
internal sealed class AlgebraBudgetException() : ArithmeticException("The expansion is too large.");

/// <summary>Counts products of terms, so that giving up does not depend on the machine's speed.</summary>
internal sealed class AlgebraBudget(long operations)
{
    public long Remaining { get; private set; } = operations;

    public void Spend(long count)
    {
        Remaining -= count;
        if (Remaining < 0)
        {
            throw new AlgebraBudgetException();
        }
    }
}
