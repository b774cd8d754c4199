using static FractionalEpi.Tests.InlineStudy;

namespace FractionalEpi.Tests.Studies;

/// <summary>
/// diff() by the argument of a function. Each expected value is worked out by hand from the formulas.
/// </summary>
public class ArgumentTests
{
    private const string Study = """
        equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
        order: 1
        infected: [I]
        parameters: {beta: 0.5, gamma: 0.2, mu: 0.05, r: 3, K: 7}
        initial: {S: 0.9, I: 0.1}
        let:
          R0: beta/(gamma + mu)
          N: S + I
          index(p): diff(R0, p)*p/R0
          outer(q): index(q)
          curvature(p): diff(index(p), p)
          second(p): diff(diff(R0, p), p)
          elasticity(e, p): diff(e, p)*p/e
          d(e, x): diff(e, x)
          twice(e, x): d(d(e, x), x)
          again(e, x): diff(d(e, x), x)
          bend(e, p): diff(elasticity(e, p), p)
          written(p): diff(diff(beta^3, p)*p/beta, p)
          cubic(x): d(x^3, x)
          weighted(p): diff(p*R0, p)
          h(x, y): diff(x^2*y, x)
          logistic(x): r*x*(1 - x/K)
          slope(x): diff(logistic(x), x)
          constant(x): r
          flat(x): diff(constant(x), x)
          share(x): diff(x/N, x)
          moved(p): diff(endemic(S), p)
          infected_at(t): I(t)
        """;

    [Theory]
    [InlineData("index(beta)", "1")]
    [InlineData("index((gamma))", "-0.8")]
    [InlineData("outer(mu)", "-0.2")]
    [InlineData("curvature(gamma)", "-0.8")]
    [InlineData("second(gamma)", "64")]
    [InlineData("elasticity(R0, gamma)", "-0.8")]
    [InlineData("elasticity(R0^2, beta)", "2")]
    [InlineData("d(S^2*I, S)", "0.18")]
    [InlineData("d(d(R0, beta), gamma)", "-16")]
    [InlineData("twice(r^3, r)", "18")]
    [InlineData("again(r^3, r)", "18")]
    [InlineData("bend(R0, gamma)", "-0.8")]
    [InlineData("written(beta)", "3")]
    [InlineData("weighted(beta)", "4")]
    [InlineData("share(S)", "0.1")]
    [InlineData("moved(beta)", "-1")]
    public void AnArgumentThatWasPassedANameMovesThatName(string call, string value) => ShouldEqual(call, value);

    [Theory]
    [InlineData("cubic(2)", "12")]
    [InlineData("cubic(r + 1)", "48")]
    [InlineData("h(r, r)", "18")]
    [InlineData("h(r, h(K, 1))", "84")]
    [InlineData("h(r, h(r, 1))", "36")]
    [InlineData("h(h(r, 1), h(K, 1))", "168")]
    [InlineData("slope(K)", "-3")]
    [InlineData("slope(0)", "3")]
    [InlineData("flat(r)", "0")]
    [InlineData("flat(1)", "0")]
    [InlineData("diff(slope(K), r)", "-1")]
    public void APartialDerivativeCanBeTakenAtAnyPoint(string call, string value) => ShouldEqual(call, value);

    [Fact]
    public void AnArgumentCalledTIsTheTimeThatWasPassed() =>
        Run("with: {beta: 0}\ncheck: infected_at(4) == 0.1*exp(-1)", Study).ShouldBe("holds");

    [Theory]
    [InlineData("index(2*beta) <= 0", "Pass the name")]
    [InlineData("index(0.5) <= 0", "Pass the name")]
    [InlineData("d(I, beta) <= 0", "diff(endemic(e), beta)")]
    [InlineData("d(beta, R0) <= 0", "not written in terms of it")]
    [InlineData("always(d(I, t) <= 0)", "lie(e)")]
    [InlineData("diff(pi*r, pi) <= 0", "must be a name")]
    public void ADerivativeThatWouldBeZeroInSilenceIsRefused(string check, string advice) =>
        Should.Throw<InputException>(() => Load($"check: {check}", Study)).Message.ShouldContain(advice);

    [Fact]
    public void AFunctionIsUndefinedWhereItsDerivativeOnlySeemsToFail() =>
        Run("vary: {x: [-2, -1]} ; check: diff(log(x), x) > 0").ShouldBe("inconclusive");

    private static void ShouldEqual(string call, string value)
    {
        Run($"check: {call} == {value}", Study).ShouldBe("holds");
        Run($"check: {call} == {value} + 0.001", Study).ShouldBe("refuted");
    }
}
