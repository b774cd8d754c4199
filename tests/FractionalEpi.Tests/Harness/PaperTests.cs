using FractionalEpi.Properties;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Tests.Harness;

public class PaperTests
{
    /// <summary>Relative: the audit and the witness must agree to ten digits.</summary>
    private const double AuditAccuracy = 1e-10;

    [Fact]
    public void EveryClaimOfThePapersGetsItsExpectedVerdict()
    {
        ClaimResult[] results =
        [
            .. Catalogue
                .Papers()
                .SelectMany(suite => suite.Claims)
                .AsParallel()
                .Select(claim => ClaimCheck.Run(claim, SettingsFor(claim.Info.Expect))),
        ];
        results
            .Where(result => !result.IsExpected)
            .Select(result => $"{result.Info.Id}: {result.Reason}")
            .ShouldBeEmpty();
        results.Count(result => result.Verdict == Verdict.Proved).ShouldBeGreaterThanOrEqualTo(20);
        results
            .Where(result => result.Verdict == Verdict.Refuted)
            .ShouldAllBe(result => result.Info.Kind.Length > 0 && result.Witness!.Conclusion.Method.Length > 0);
    }

    /// <summary>The digits are from an audit with mpmath and sympy.</summary>
    [Theory]
    [InlineData("almeida-2021/seir/printed-r0", 0.22084621999998)]
    [InlineData("almeida-2021/sirs/g-hat", -0.043360433604336)]
    [InlineData("dos-santos-2017/critical-eigenvalues/multiplicity-one-suffices", 141.40802316403)]
    [InlineData("karaoglu-2024/seir/printed-first-equilibrium", 27.104095968900)]
    [InlineData("karaoglu-2024/seir/printed-second-equilibrium", 53224.587306483)]
    [InlineData("sidi-ammi-2021/sirs/printed-r-star", 9.9502763176702)]
    public void RefutationsShowTheTrueValue(string id, double expected) =>
        ClaimCheck
            .Run(Catalogue.Papers().SelectMany(suite => suite.Claims).Single(claim => claim.Info.Id == id), new())
            .Witness!.Conclusion.Sides!.Left.Value.ShouldBeNear(expected, AuditAccuracy);

    private static RunSettings SettingsFor(Verdict expected)
    {
        if (expected == Verdict.Refuted)
        {
            return new() { WithFigures = false };
        }

        // A few cases show that a true claim is stated rightly; the main job samples the rest.
        return new()
        {
            WithFigures = false,
            Cases = 10,
            AimBudget = 10,
        };
    }
}
