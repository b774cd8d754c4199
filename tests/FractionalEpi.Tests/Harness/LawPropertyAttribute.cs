using FsCheck.Xunit;

namespace FractionalEpi.Tests.Harness;

/// <summary>A seeded FsCheck property with as many cases as a test run can afford.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LawPropertyAttribute : PropertyAttribute
{
    public LawPropertyAttribute(int cases = 25) =>
        (Replay, MaxTest, MaxRejected, QuietOnSuccess) = (Reference.Replay, cases, 100 * cases, true);
}
