using FractionalEpi.Testing;

namespace FractionalEpi.Tests.Library;

public class StudyTheoryTests
{
    [Fact]
    public void EachClaimIsATestThatFailsWithItsWitness()
    {
        using Workspace folder = new Workspace().With(
            "algebra.yaml",
            """
            claims:
              - {id: square, vary: {x: [0, 3]}, check: x^2 >= 0}
              - {id: small, vary: {x: [0, 3]}, check: x^2 < 4}
            """
        );
        ClaimTest[] tests = TestsIn(folder["."]);
        tests.Select(test => test.ToString()).ShouldBe(["algebra/square", "algebra/small"]);
        tests[0].AssertAsExpected().Verdict.ShouldBe(Verdict.Proved);

        var failure = Should.Throw<UnexpectedVerdictException>(() => tests[1].AssertAsExpected());
        failure.Message.ShouldContain("With x = 2:");
        failure.Message.ShouldContain("algebra.yaml");
    }

    [Fact]
    public void AMissingFolderOrABrokenStudyFailsTheTheory()
    {
        using Workspace folder = new Workspace().With("broken.yaml", "claims:\n  - check: y > 0\n");
        Should.Throw<InputException>(() => TestsIn(folder["absent"]));
        Should.Throw<InputException>(() => TestsIn(folder["."])).Diagnostics[0].Line.ShouldBe(2);
    }

    private static ClaimTest[] TestsIn(string folder) =>
        [.. new StudyFolderAttribute(folder).GetData(testMethod: null!).Select(row => (ClaimTest)row[0])];
}
