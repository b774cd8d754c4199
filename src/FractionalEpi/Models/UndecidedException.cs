namespace FractionalEpi.Models;

/// <summary>The numerics cannot give an answer that can be trusted.</summary>
/// <param name="reason">Why, as a clause that is the same for all cases of its kind.</param>
/// <param name="detail">The particulars of this case, and what to try.</param>
internal sealed class UndecidedException(string reason, string detail = "")
    : ArithmeticException($"{char.ToUpperInvariant(reason[0])}{reason[1..]}. {detail}".TrimEnd())
{
    public string Reason => reason;

    public string Detail => detail;
}
