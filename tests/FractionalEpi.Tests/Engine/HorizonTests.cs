using static FractionalEpi.Tests.InlineStudy;

namespace FractionalEpi.Tests.Engine;

/// <summary>always() over long times and at small scales.</summary>
public class HorizonTests
{
    private const string Cycle = "equations: {x: x - x*y, y: x*y - y}\norder: 1\ninitial: {x: 2, y: 1}";

    private const string Leaking = """
        equations: {S: -0.08*S*I/N, E: 0.08*S*I/N - 0.2*E, I: 0.2*E - (0.1 + d)*I, R: 0.1*I}
        order: 0.8
        parameters: {N: 8e9, d: 0.002}
        initial: {S: N - E - I, E: 0, I: 10, R: 0}
        """;

    [Theory]
    [InlineData("{y: 1e-12*(1 - y)}", "1", "always(y < 0.9)")]
    [InlineData("{y: 1e-4*(1 - y)}", "0.3", "always(y < 0.9)")]
    [InlineData("{y: 1e-12}", "1", "always(y < 2)")]
    [InlineData("{y: (t > 3e10) - y}", "1", "always(y < 0.9)")]
    [InlineData("{y: 1e-4*(1 + 0.1*sin(t/10) - y)}", "1", "always(y < 0.9)")]
    [InlineData("{y: -sin(2*pi*t/36500) - y}", "0.9", "always(y < 0.9)")]
    [InlineData("{y: 1 - y + 0*sin(t)}", "0.1", "always(y < 0.95)")]
    [InlineData("{y: 1 - y}", "0.3", "always(y < 0.9999)")]
    public void ASlowModelIsFollowedForItsOwnTimeScale(string equations, string order, string check) =>
        Run($"check: {check}", $"equations: {equations}\norder: {order}\ninitial: {{y: 0}}").ShouldBe("refuted");

    [Fact]
    public void ACycleHoldsUpToAHorizonThatTheTerminalNames()
    {
        using var folder = new Workspace();
        Outcome outcome = folder
            .With("a.yaml", $"{Cycle}\nclaims: [{{check: always(0.4 < x <= 2.001)}}]")
            .Run("verify @a.yaml --out @out")
            .ShouldExit(0);
        double horizon = folder.Json("out/report.json").GetProperty("claims")[0].Get<double>("horizon");
        horizon.ShouldBeInRange(100, 1e5);
        outcome.Output.ShouldContain($"(1 case, up to t = {(int)horizon}");
    }

    [Theory]
    [InlineData("check: always(x < 1.9 or t < 1)", "refuted")]
    [InlineData("check: always(t < 1e8 or x < 1.9)", "inconclusive")]
    [InlineData("check: not always(x < 3)", "inconclusive")]
    [InlineData("horizon: 1e8 ; check: always(x < 3)", "inconclusive")]
    public void ACycleSaysNothingOfLaterTimes(string claim, string verdict) => Run(claim, Cycle).ShouldBe(verdict);

    [Fact]
    public void ChaosIsNeitherPassedNorRefutedOnceTheSolverIsAdrift()
    {
        const string Lorenz = """
            equations: {x: 10*(y - x), y: x*(28 - z) - y, z: x*y - 8*z/3}
            order: 1
            initial: {x: 1, y: 1, z: 1}
            """;
        Run("vary: {t: [70, 80]} ; check: at(t, x) > 0 or at(t, x) <= 0", Lorenz, new() { Cases = 3, AimBudget = 0 })
            .ShouldBe("inconclusive");
    }

    [Fact]
    public void ASlowDriftBesideACycleIsNoPass() =>
        Run(
                "check: always(z < 0.9)",
                """
                equations: {x: x - x*y, y: x*y - y, z: 1e-7*(1 - z)}
                order: 1
                initial: {x: 2, y: 1, z: 0}
                """
            )
            .ShouldBe("inconclusive");

    [Theory]
    [InlineData("{d: 0.002}", "refuted")]
    [InlineData("{d: 1e-12}", "refuted")]
    [InlineData("{d: 1e-12, N: 1e15, I: 0, E: 1}", "refuted")]
    [InlineData("{d: 1e-4, N: 1e12, I: 1000}", "refuted")]
    [InlineData("{d: 0}", "holds")]
    public void ALeakIsSeenHoweverLargeThePopulation(string settings, string verdict)
    {
        Run($"with: {settings} ; check: always(S + E + I + R == N)", Leaking).ShouldBe(verdict);
        Run($"with: {settings} ; check: always(S + E + I + R >= N)", Leaking).ShouldBe(verdict);
        Run($"with: {settings} ; check: always(S + E + I + R <= N)", Leaking).ShouldBe("holds");
    }

    [Fact]
    public void AFastClosedModelIsNotFollowedIntoItsRounding() =>
        Run(
                "check: always(S + I == 1)",
                """
                equations: {S: 1e4*(I - 2*S*I), I: 1e4*(2*S*I - I)}
                order: 1
                initial: {S: 0.9, I: 0.1}
                """
            )
            .ShouldBe("holds");

    [Theory]
    [InlineData("{x: -x}", "{x: 1}", "always(x >= 1e-15)")]
    [InlineData(
        "{S: -S*I/1e12, I: S*I/1e12 - (0.5 + 1e-7)*I, R: 0.5*I}",
        "{S: 1e12 - 10, I: 10, R: 0}",
        "always(S + I + R >= 1e12 - 1000)"
    )]
    public void AViolationFarBelowTheLargestStateIsConfirmed(string equations, string initial, string check) =>
        Run($"check: {check}", $"equations: {equations}\norder: 1\ninitial: {initial}").ShouldBe("refuted");

    [Fact]
    public void AShortfallBelowTheErrorBoundIsNoPass() =>
        Run("with: {d: 2e-5} ; check: at(1000, S + E + I + R) == N", Leaking)
            .ShouldBe("inconclusive")
            .Reason.ShouldContain("falls short");

    [Fact]
    public void OnePersonAmongBillionsIsFollowedToTheTolerance() =>
        Run(
                "check: always(I == ml(0.7, 1, -0.1*t^0.7)) "
                    + "and not always(I <= (1 - 1e-7*(t > 0))*ml(0.7, 1, -0.1*t^0.7))",
                "equations: {S: 0.1*I, I: -0.1*I}\norder: 0.7\ninitial: {S: 8e9, I: 1}"
            )
            .ShouldBe("holds");
}
