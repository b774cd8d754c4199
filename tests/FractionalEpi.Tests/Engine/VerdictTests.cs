using static FractionalEpi.Tests.Claims;

namespace FractionalEpi.Tests;

public class VerdictTests
{
    [Theory]
    [InlineData("check: 0.1 + 0.2 == 0.3", "holds")]
    [InlineData("check: 0.1 + 0.2 > 0.3", "refuted")]
    [InlineData("check: -2^2 == -4 and 2^3^2 == 512 and 2**-1 == 0.5 and 1 < 2 <= 2", "holds")]
    [InlineData("check: Gamma(5) == 24 and Gamma(0.5)^2 == pi and 8^(1/3) == 2 and ml(0.5, 1, 0) == 1", "holds")]
    [InlineData("check: sqrt(2)^2 > 2", "inconclusive")]
    [InlineData("check: log(-1) < 0", "inconclusive")]
    [InlineData("check: 0*log(-1) == 0", "inconclusive")]
    [InlineData("check: 1/0 > 0 or 1 < 2", "holds")]
    [InlineData("check: not (1 > 1)", "holds")]
    [InlineData("check: if(1 < 2 and not 2 == 3, 5, log(-1)) + (2 != 2) + (1 >= 1 or 1 <= 0) == 6", "holds")]
    [InlineData("given: [1 > 2] ; check: 1 > 2", "vacuous")]
    [InlineData("vary: {x: [0, 10]} ; check: sin(x)^2 + cos(x)^2 == 1", "holds")]
    [InlineData("vary: {x: [0, 1]} ; check: exp(x + 200) + x - exp(x)*exp(200) == x", "holds")]
    [InlineData("vary: {x: [0, 1]} ; check: exp(x + 200) + x - exp(x)*exp(200) == 2*x", "refuted")]
    [InlineData("vary: {x: [0, 1]} ; check: exp(x) + 1e-40 <= exp(x)", "refuted")]
    [InlineData("vary: {x: [0, 1]} ; check: x*log(x) <= 0", "holds")]
    [InlineData("vary: {x: [-1, 1]} ; check: sqrt(x) >= 0", "inconclusive")]
    [InlineData("vary: {x: [-30, 5]} ; check: ml(1, 1, x) == exp(x)", "holds")]
    [InlineData("vary: {x: [1e10, 1e15]} ; check: ml(0.9, 0.9, -x) > 0", "holds")]
    [InlineData("vary: {x: [0.1, 1], y: [0.1, 1]} ; given: [exp(x) == 2 + y] ; check: x > 0", "inconclusive")]
    [InlineData("vary: {x: [0, 1], y: [0, 1]} ; given: [x + y == 1] ; check: x*y < 0.2", "refuted")]
    [InlineData("vary: {x: [0, 1], y: [0, 1]} ; given: [y == x^2/3] ; check: not 0.4 < x < 0.6", "refuted")]
    [InlineData("vary: {x: [0, 1], y: [0, 1]} ; given: [exp(x) == 1 + 2*y] ; check: x < 0.1", "inconclusive")]
    [InlineData("vary: {x: [0, 1]} ; given: [x == 0.5] ; check: Gamma(x) > 1", "holds")]
    [InlineData("vary: {x: [0, 1]} ; check: 3*x != 1", "inconclusive")]
    [InlineData("vary: {x: [0, 2]} ; check: x^2 - 2 != 0", "inconclusive")]
    [InlineData("vary: {x: [0, 1]} ; check: 1/(3*x - 1) != 0", "holds")]
    [InlineData("vary: {x: [0, 1]} ; check: x*(1 - x) < 1/4", "refuted")]
    [InlineData("vary: {x: [0, 9], y: [0, 9]} ; check: (x - 2.37)^2 + (y - 4.1)^2 > 0", "refuted")]
    [InlineData("vary: {x: [-1, 1]} ; check: diff(max(x, 0) + min(x, 0), x) == 1", "holds")]
    [InlineData("vary: {x: [0, 1]} ; check: diff(x - (x > 0.5), x) > 0", "holds")]
    [InlineData("vary: {x: [0.6, 1]} ; check: diff(x - (x > 0.5), x) > 0", "proved")]
    [InlineData("vary: {x: [-1, 1]} ; check: diff(if(x == 0, 1, (exp(x) - 1)/x), x) > 0", "holds")]
    [InlineData("vary: {x: [0, 3]} ; check: diff(x*(1 < x < 2), x) == 0", "refuted")]
    [InlineData("vary: {x: [0, 0]} ; check: diff(abs(x), x) == 1", "inconclusive")]
    public void AlgebraIsJudgedAsRealNumbers(string claim, string verdict) => Run(claim).ShouldBe(verdict);

    [Theory]
    [InlineData("0.18635, 0.1863", "holds")]
    [InlineData("0.18635, 0.1864", "holds")]
    [InlineData("0.1864, 0.1863", "refuted")]
    [InlineData("0.186249, 0.1863", "refuted")]
    [InlineData("-0.78889, -0.7888", "holds")]
    [InlineData("-0.7887, -0.7888", "refuted")]
    [InlineData("0.25, 0.30", "refuted")]
    [InlineData("0.00254, 2.5e-3", "holds")]
    [InlineData("-0.00254, −2.5×10⁻³", "holds")]
    [InlineData("254, 2.50*10^2", "refuted")]
    public void PrintedDigitsAreRoundedOrTruncated(string arguments, string verdict) => Run($"check: printed({arguments})").ShouldBe(verdict);

    [Theory]
    [InlineData("vary: {x: [0, 1000]} ; check: x < 37.2", "x = 50")]
    [InlineData("vary: {x: [0, 1]} ; check: abs(x - 0.3456) > 0.0005", "x = 0.346")]
    [InlineData("vary: {x: [-9, 9], y: [-9, 9]} ; given: [x > 0] ; check: y >= 0", "x = 1, y = -1")]
    public void WitnessesShrinkToRoundNumbers(string claim, string expected) => Run(claim).Witness!.Case.ToString().ShouldBe(expected);

    [Fact]
    public void TheSimplestWitnessKeepsNominalValuesAndTheWorstGoesToTheExtreme()
    {
        ClaimResult result = Run("vary: {a: [0, 9], b: [0, 9]} ; check: b + a/1000 < 4", "parameters: {a: 0.1234, b: 0.5}");
        result.Witness!.Case.ToString().ShouldBe("a = 0.1234, b = 5");
        result.Witness.IsCertified.ShouldBeTrue();
        result.Worst!.Conclusion.Margin.ShouldBe(-5.009, 1e-3);
    }

    [Fact]
    public void AClaimThatHoldsShowsItsClosestCall() => Run("vary: {x: [0, 1]} ; check: (x - 0.4)^2 + 0.01 > 0").ClosestCall!.Case["x"].ShouldBe(0.4, 1e-4);

    [Theory]
    [InlineData("vary: {x: [0, 1], y: [0, 1], z: [0, 1], w: [0, 1]} ; check: sqrt((x - 0.31)^2 + (y - 0.77)^2 + (z - 0.123)^2 + (w - 0.6)^2)*Gamma(2) >= 1e-4")]
    [InlineData("vary: {x: [0, 1], y: [0, 1], z: [0, 1]} ; given: {band: 0.7 < x*y + z < 0.700001} ; check: (x - 0.9)^2 + (y - 0.2)^2 > 1e-4*Gamma(2)")]
    public void TheAimedSearchAloneFindsThinFailuresOnEverySeed(string claim)
    {
        // Gamma keeps the prover, which would also find them, out of this.
        for (ulong seed = 1; seed <= 20; seed++)
        {
            Run(claim, settings: new() { Seed = seed, WithFigures = false }).ShouldBe("refuted");
        }
    }

    [Fact]
    public void TheReasonQuotesTheCasesThatTheShareWasTakenOf() =>
        Run("vary: {x: [0, 1]} ; check: sqrt(x*(x - 1)) >= 0").ShouldBe("inconclusive").Reason.ShouldMatch(@"^(\d+) of \1 cases inside the ranges are undecided");

    [Fact]
    public void DroppingAHypothesisWidensTheClaim()
    {
        const string Claim = "vary: {x: [-1, 1]} ; given: {positive: x > 0, small: x < 0.9} ; check: x^3 > 0";
        Run(Claim, settings: new() { Dropped = ["positive"] }).ShouldBe("refuted");
        Run(Claim, settings: new() { Dropped = ["small"] }).ShouldBe("proved");
    }

    [Fact]
    public void AKnownWitnessIsTriedFirst()
    {
        const string Needle = "vary: {x: [0, 1]} ; check: Gamma(1 + (x == 0.73519)*2) < 1.5";
        Run(Needle).ShouldBe("holds");
        Run(Needle, settings: new() { Known = new Dictionary<string, Verification.Case> { ["test/claim-1"] = Verification.Case.Empty.Add("x", 0.73519) } }).ShouldBe("refuted");
    }

    [Theory]
    [InlineData("vary: {alpha: [0.5, 1], beta: [0.1, 5]} ; check: always(S >= 0 and I >= 0 and S + I <= 1)", "holds")]
    [InlineData("with: {gamma: 0} ; vary: {alpha: [0.5, 1]} ; check: always(S + I == 1)", "holds")]
    [InlineData("with: {gamma: 0} ; check: always(S + I <= 0.9999999)", "refuted")]
    [InlineData("with: {gamma: 1e-6} ; check: always(S + I >= 1)", "refuted")]
    [InlineData("with: {I: 0} ; check: always(I > 0)", "refuted")]
    [InlineData("check: always(S > 0 and I > 0)", "holds")]
    [InlineData("check: not always(I < 0.11)", "holds")]
    [InlineData("check: always(I != 0.105)", "inconclusive")]
    [InlineData("with: {I: 0} ; check: at(2, S) == 1 - 0.1*ml(0.9, 1, -0.1*2^0.9)", "holds")]
    [InlineData("check: at(2, caputo(I)) == at(2, lie(I))", "holds")]
    [InlineData("check: at(2, caputo(I^2)) >= at(2, lie(I^2))", "refuted")]
    [InlineData("horizon: 20 ; check: always(caputo(I^2) <= lie(I^2))", "holds")]
    [InlineData("horizon: 3650 ; check: always(S >= (cos(2*pi*(t - 100)/365) > cos(0.001/365)))", "refuted")]
    [InlineData("vary: {S: [0, 1], I: [0, 1]} ; check: lie(S(t) + I(t)) <= mu*(1 - S(t))", "proved")]
    [InlineData("vary: {S: [0, 1], I: [0, 1], t: [0, 1]} ; check: diff(t*I, t) + lie(t*I) == I + t*lie(I) and diff(I, t) + lie(I) == lie(I) and diff(lie(S + I), beta) == 0", "proved")]
    [InlineData("check: at(-1, S) > 0", "inconclusive")]
    [InlineData("with: {mu: log(-1)} ; check: always(S >= 0)", "inconclusive")]
    public void TrajectoriesAreJudgedWithTheirError(string claim, string verdict) => Run(claim, Sir).ShouldBe(verdict);

    [Theory]
    [InlineData("always(explicit + lie( V ) == 0)", "holds")]
    [InlineData("always(diff(exp(t)*y, t) + lie(V) > 0.1)", "refuted")]
    [InlineData("always(diff(y, t) + along < 0)", "holds")]
    public void APartialInTimeIsAcceptedWhereverItsLieStands(string check, string verdict) =>
        Run($"horizon: 3 ; check: {check}", "equations: {y: -y}\norder: 1\ninitial: {y: 1}\nlet: {V: exp(t)*y, explicit: 'diff(V, t)', along: lie(y)}").ShouldBe(verdict);

    [Fact]
    public void AGuardedConditionReportsTheQuantityAtItsWorst()
    {
        // y = e^(−t) is largest at the start of the window.
        Evidence failure = Run("horizon: 9 ; check: always(t < 2 or y <= 0.1)", "equations: {y: -y}\norder: 1\ninitial: {y: 1}").ShouldBe("refuted").Witness!.Conclusion;
        failure.Sides!.Left.Label.ShouldBe("y");
        failure.Sides.Left.Value.ShouldBe(Math.Exp(-2), 1e-4);
    }

    [Fact]
    public void ASeasonalModelIsFollowedPastItsLastSwitch() =>
        Run("check: always(y < 2)", "equations: {y: cos(t/50)/100 + (t > 1095)}\norder: 1\ninitial: {y: 0}").ShouldBe("refuted");

    [Fact]
    public void ADerivedNameMayBeVariedOnceTheModelFollowsIt() =>
        Run("with: {beta: R0*(gamma + mu)} ; vary: {R0: [0.1, 0.9]} ; check: stable(dfe)", $"{Sir}\nlet: {{R0: beta/(gamma + mu)}}").ShouldBe("holds");

    [Fact]
    public void AlwaysLooksBetweenTheStepsAndASecondSolverConfirms()
    {
        // y = (t − 3.3)² − 1e-5 is a polynomial, so the solver takes long steps over its dip.
        ClaimResult result = Run("horizon: 100 ; check: always(y >= 0)", "equations: {y: 2*(t - 3.3)}\norder: 1\ninitial: {y: 3.3^2 - 1e-5}").ShouldBe("refuted");
        result.Witness!.Conclusion.Time!.Value.ShouldBe(3.3, 1e-3);
        result.Witness.Conclusion.Method.ShouldContain("trapezoidal");
        result.Witness.IsCertified.ShouldBeFalse();
    }

    [Theory]
    [InlineData("always(y > 0)", "inconclusive")]
    [InlineData("always(y < 50)", "refuted")]
    [InlineData("at(5, y) > 0", "inconclusive")]
    public void ASolverFailureIsNeverAPass(string check, string verdict) => Run($"check: {check}", "equations: {y: y^2}\norder: 0.8\ninitial: {y: 1}").ShouldBe(verdict);
}
