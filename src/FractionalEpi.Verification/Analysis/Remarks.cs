using FractionalEpi.Models;

namespace FractionalEpi.Verification.Analysis;

/// <summary>What the parts of an analysis have to say beside their results, in the order in which they ran.</summary>
internal sealed class Remarks
{
    /// <summary>What could not be decided.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>Facts about the model that a reader needs.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The result; or null, and a problem, if the numerics cannot decide.</summary>
    public T? Attempt<T>(string what, Func<T> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (UndecidedException failure)
        {
            AddProblem(what, failure);
            return null;
        }
    }

    public void AddProblem(string what, UndecidedException failure) =>
        Problems.Add($"{what}: {failure.Reason}. {failure.Detail}".TrimEnd());
}
