using FractionalEpi.Expressions;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using static FractionalEpi.Tests.InlineStudy;

namespace FractionalEpi.Tests.Engine;

[Properties(Replay = Reference.Replay)]
public class ProofTests
{
    private const string Box = "vary: {x: [0.1, 2], y: [-1, 1]}";

    [Theory]
    [InlineData("check: (1e30 + x) - 1e30 == x")]
    [InlineData("check: diff(x*y/(1 + x), x) == y/(1 + x)^2")]
    [InlineData("check: diff(x*log(x), x) == log(x) + 1")]
    [InlineData("check: (sqrt(x) - y)*(sqrt(x) + y) == x - y^2")]
    [InlineData("check: x + 1/x >= 2")]
    [InlineData("check: x >= 0.1 and y^2 <= 1")]
    [InlineData("check: exp(y) >= 1 + y")]
    [InlineData("check: x^y + sin(x*y) + abs(y) > 0.1")]
    [InlineData("given: [x + y <= 1] ; check: x*y <= 0.2501")]
    [InlineData("given: [x > y^2] ; check: log(x - y^2) - log(x - y^2) == 0")]
    public void TrueAlgebraIsProved(string claim) => Run($"{Box} ; {claim}").ShouldBe("proved");

    [Theory]
    [InlineData("y/y == 1")]
    [InlineData("(y^2 - 1/9)/(y - 1/3) == y + 1/3")]
    [InlineData("1/(x^2 - 2)^2 > 0")]
    [InlineData("sqrt(y + 0.999)^2 == y + 0.999")]
    [InlineData("0*log(y + 1) == 0")]
    [InlineData("diff(log(y - 2), y) < 0")]
    [InlineData("(y - 1/3)^2 > 0")]
    [InlineData("(x^2 - 2)^2 > 1e-60")]
    [InlineData("x > 0.1")]
    [InlineData("x + 1/x >= 2 + 1e-300")]
    [InlineData("sqrt(y^2) == y")]
    public void APoleADomainErrorOrOneBadPointBlocksTheProof(string check) =>
        Run($"{Box} ; check: {check}").Verdict.ShouldNotBe(Verdict.Proved);

    [Fact]
    public void AProofCoversTheRangeAsStatedAndNotAsRounded() =>
        Run("vary: {x: [1/3, 1]} ; check: x > 1/3").Verdict.ShouldNotBe(Verdict.Proved);

    [Fact]
    public void ImpossibleHypothesesAreProvedSo() =>
        Run($"{Box} ; given: [x < y, exp(y) < x] ; check: x < 0").ShouldBe("vacuous").Reason.ShouldContain("as proved");

    [Fact]
    public void WhatIsLeftOpenIsReportedAndSearched()
    {
        Run($"{Box} ; check: x*y - 1 - log(x*y + 2) + 2 >= 0")
            .ShouldBe("holds")
            .Reason.ShouldContain("% of the ranges");
        Run($"{Box} ; check: 2*exp(-((x - 1.234)^2 + (y - 0.567)^2)/1e-12) < 1").ShouldBe("refuted");
    }

    /// <summary>
    /// The wider arithmetics have their own series, and the C library's functions are a third opinion.
    /// </summary>
    [Property(MaxTest = 500)]
    public Property EnclosuresContainThePreciseValue() => Prop.ForAll(RandomFormulas.Samples(), sample =>
        {
            var scope = new Scope(new(SourceText.Argument("test", "")), [], varied: ["x", "y"]);
            var tape = new Tape([scope.Number(SourceText.Argument("test", sample.Text))]);
            Interval<Float64> point = tape.Evaluate<Interval<Float64>, IntervalArithmetic<Float64>>([
                sample.X,
                sample.Y,
            ])[0];
            Interval<Float64> wide = tape.Evaluate<Interval<Float64>, IntervalArithmetic<Float64>>([
                new(sample.X - 0.3, sample.X + 0.1),
                new(sample.Y - 0.01, sample.Y + 0.4),
            ])[0];
            Interval<BigFloat> precise = tape.Evaluate<Interval<BigFloat>, IntervalArithmetic<BigFloat>>([
                sample.X,
                sample.Y,
            ])[0];
            double plain = tape.Evaluate<double, DoubleArithmetic>([sample.X, sample.Y])[0];
            bool Holds(Interval<Float64> bound) => !bound.IsDefined || (bound - precise.ToDoubles()).Contains(0);
            return (Holds(point) && Holds(wide) && point.Widen(point.Radius).Contains(plain)).When(point.IsDefined);
        });

    /// <summary>
    /// e ≥ e(p) + 1e-25 is false at the point p, however near to true it is elsewhere;
    /// the prover sees it without any search.
    /// </summary>
    [Property(MaxTest = 60)]
    public Property ABarelyFalseClaimIsNeverProved() => Prop.ForAll(RandomFormulas.Samples(), sample =>
        {
            // The x of "exp" and "max" is hidden while the point is put in.
            string at = sample
                .Text.Replace("exp", "E", StringComparison.Ordinal)
                .Replace("max", "M", StringComparison.Ordinal)
                .Replace("x", $"({sample.X:0.00})", StringComparison.Ordinal)
                .Replace("y", $"({sample.Y:0.00})", StringComparison.Ordinal)
                .Replace("E", "exp", StringComparison.Ordinal)
                .Replace("M", "max", StringComparison.Ordinal);
            return !IsProved($"{Box}\ncheck: (({sample.Text}) - ({at}))^2 >= 1e-25");
        });

    [Property(MaxTest = 60)]
    public Property NothingProvedIsRefutedBySearch() => Prop.ForAll(RandomFormulas.Samples(), sample =>
        {
            string claim = $"{Box}\ncheck: {sample.Text} >= {sample.Y - 1:0.00}";
            if (!IsProved(claim))
            {
                // FsCheck discards the case.
                return false.When(false);
            }

            return (Run(claim).Verdict == Verdict.Proved).ToProperty();
        });

    private static bool IsProved(string claim) =>
        Load(claim).Prove([], isUntested: false, default)!.Outcome == ProofOutcome.Proved;
}
