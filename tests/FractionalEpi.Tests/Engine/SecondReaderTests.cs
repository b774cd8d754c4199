using FractionalEpi.Properties;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies;
using static FractionalEpi.Tests.InlineStudy;

namespace FractionalEpi.Tests.Engine;

/// <summary>A misreading is planted by binding one text and showing the second reader another.</summary>
public class SecondReaderTests
{
    private const string Index = "parameters: {b: 0.5, g: 0.2}\nlet: {R0: b/g, index(p): 'diff(R0, p)*p/R0'}";
    private const string IndexAsZero = "parameters: {b: 0.5, g: 0.2}\nlet: {R0: b/g, index(p): 0*p/R0}";

    [Theory]
    [InlineData("vary: {b: [0.1, 2]}\ncheck: index(b) <= 0")]
    [InlineData("vary: {b: [0.1, 2]}\ncheck: index(b) == 1")]
    [InlineData("check: index(b) == 1")]
    [InlineData("vary: {b: [0.1, 2]}\ngiven: [index(b) > 0]\ncheck: b > 5")]
    [InlineData("vary: {b: [0.1, 2]}\ncheck: index(b) <= ml(0.5, 1, -b)\nexpect: inconclusive")]
    public void AMisreadFormulaGetsNoVerdict(string claim) =>
        ShouldBeOurBug(Load(claim, Index), Load(claim, IndexAsZero));

    [Theory]
    [InlineData("vary: {x: [1, 2]}\ncheck: not (x > 0 and x < 3)", "vary: {x: [1, 2]}\ncheck: x > 0 and x < 3")]
    [InlineData("vary: {x: [1, 2]}\ncheck: x*(1 + 1e-15) <= x", "vary: {x: [1, 2]}\ncheck: x <= x")]
    [InlineData("check: lie(lie(I)) < 0", "check: lie(I) < 0")]
    [InlineData("check: dfe(S + 2*I + 1) == 1", "check: dfe(S + 2*I) == 1")]
    [InlineData("check: always(2*S*t <= t)", "check: always(S*t <= t)")]
    [InlineData("with: {gamma: 0}\ncheck: always(S >= 0)", "check: always(S >= 0)")]
    [InlineData("with: {I: 2*I}\ncheck: stable(endemic)", "check: stable(endemic)")]
    public void EveryPartOfAClaimIsCompared(string written, string bound) =>
        ShouldBeOurBug(Load(written, Sir), Load(bound, Sir));

    [Fact]
    public void TheReadersAgreeOnEveryClaimOfThePapers()
    {
        IEnumerable<(CheckableClaim Claim, SecondOpinion Opinion)> opinions = Catalogue
            .Papers()
            .SelectMany(suite => suite.Claims)
            .Select(claim => (claim, claim.ReadAgain(new(claim.Space.Stream(7).ElementAt(1), [], null), default)!));
        ILookup<SecondOpinionKind, string> ids = opinions.ToLookup(
            entry => entry.Opinion.Kind,
            entry => entry.Claim.Info.Id
        );
        ids[SecondOpinionKind.Disagrees].ShouldBeEmpty();
        ids[SecondOpinionKind.Agrees].Count().ShouldBeGreaterThan(100);
    }

    [Theory]
    [InlineData(typeof(NullReferenceException))]
    [InlineData(typeof(IndexOutOfRangeException))]
    [InlineData(typeof(DivideByZeroException))]
    public void AnExceptionOfOursFailsTheRunWhateverIsExpected(Type exception)
    {
        // One case in many would otherwise pass as undecided.
        int seen = 0;
        Evidence ThrowOnTheFiftiethCase(Lab lab)
        {
            seen++;
            if (seen == 50)
            {
                throw (Exception)Activator.CreateInstance(exception)!;
            }

            return Evidence.Exactly(true);
        }

        var law = new Law("broken", "", "")
        {
            Over = [new("x", 0, 1)],
            Expect = Verdict.Inconclusive,
            Check = ThrowOnTheFiftiethCase,
        };
        ClaimResult result = ClaimCheck.Run(law.For("test", Implementation.Library), new());
        result.IsExpected.ShouldBeFalse();
        result.Reason.ShouldContain(exception.Name);
        result.Reason.ShouldContain("bug in fracepi");
    }

    private static void ShouldBeOurBug(CheckableClaim written, CheckableClaim bound)
    {
        var text = (StudyClaim)written;
        var misread = new StudyClaim(written.Info, bound.Space, bound.Hypotheses, ((StudyClaim)bound).Bound, cases: 20)
        {
            Study = text.Study,
            Text = text.Text,
        };
        ClaimResult result = ClaimCheck.Run(misread, new() { WithFigures = false });
        (result.Verdict, result.IsExpected, result.Witness).ShouldBe((Verdict.Inconclusive, false, null));
        result.Reason.ShouldContain("Two readings of this claim disagree");
    }
}
