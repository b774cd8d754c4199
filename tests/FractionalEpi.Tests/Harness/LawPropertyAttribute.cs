using FsCheck.Xunit;

namespace FractionalEpi.Tests.Harness;

/// <summary>A seeded FsCheck property with as many cases as a test run can afford.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LawPropertyAttribute : PropertyAttribute
{
    /// <summary>Lets a law whose hypotheses hold in one draw of a hundred still get its cases.</summary>
    private const int RejectionsPerCase = 100;

    public LawPropertyAttribute(int cases = 25)
    {
        Replay = Reference.Replay;
        MaxTest = cases;
        MaxRejected = RejectionsPerCase * cases;
        QuietOnSuccess = true;
    }
}
