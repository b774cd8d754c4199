using FractionalEpi.SpecialFunctions;
using FsCheck.Fluent;

namespace FractionalEpi.Properties;

internal static class SignLaws
{
    private static readonly Premise Representable = new("representable", "the value does not overflow", lab => Evidence.Exactly(lab["x"] <= Math.Pow(400, lab["alpha"])));

    public static IEnumerable<Law> All =>
    [
        new("lemma-2", "For 0 < α ≤ 1 the function E_{α,α} is nonnegative on the whole real line.", "E_{α,α}(x) ≥ 0, and it agrees with the high-precision value")
        {
            Source = $"{Sources.Almeida}, Lemma 2",
            Tests = Subject.MittagLeffler,
            Over = [Ranges.Order(), Ranges.Argument()],
            Given = [Representable],
            Check = lab => Sign(lab, "E_{α,α}(x)", "alpha", 0),
        },
        new("lemma-2-above-one", "Lemma 2 extends to orders between 1 and 2.", "E_{α,α}(x) ≥ 0")
        {
            Source = $"An extension that {Sources.Almeida} do not claim",
            Expect = Verdict.Refuted,
            Over = [new("alpha", 1.01, 1.99), new("x", -100, 0)],
            Check = lab => Judge.NonNegative("E_{α,α}(x)", lab.Ml(lab.Exact("alpha"), lab.Exact("alpha"), lab.Exact("x"))),
        },
        new("lemma-3", "For 0 < α ≤ 1 the function E_{α,α} is increasing.", "E_{α,α}(x) ≥ E_{α,α}(x − gap·(1 + |x|)), and E′_{α,α}(x) ≥ 0 agrees with the high-precision value")
        {
            Source = $"{Sources.Almeida}, Lemma 3",
            Tests = Subject.MittagLeffler,
            Over = [Ranges.Order(), Ranges.Argument(), new("gap", 1e-9, 10) { Generator = _ => Draw.LogUniform(1e-9, 10) }],
            Given = [Representable],
            Cases = 200,
            Check = lab =>
            {
                (Real alpha, Real x) = (lab.Exact("alpha"), lab.Exact("x"));
                return Evidence.All(
                    Judge.AtLeast("E_{α,α}(x)", lab.Ml(alpha, alpha, x), "E_{α,α} further left", lab.Ml(alpha, alpha, x - (lab.Exact("gap") * (1 + x.Abs())))),
                    Sign(lab, "E′_{α,α}(x)", "alpha", 1));
            },
        },
        new("complete-monotonicity", "For 0 < α ≤ 1 and β ≥ α, E_{α,β}(−x) is completely monotone: every derivative of E_{α,β} is nonnegative on the negative axis.", "E⁽ᵏ⁾_{α,β}(x) ≥ 0, and it agrees with the high-precision value")
        {
            Source = $"{Sources.Almeida}, equation (2), for β = 1",
            Tests = Subject.MittagLeffler,
            Over =
            [
                Ranges.Order(),
                Ranges.Beta(0.02, 4) with { Generator = earlier => Gen.Frequency((7, Ranges.Beta(0.02, 4, atLeastAlpha: true).Values(earlier)), (1, Draw.Uniform(0.02, 1))) },
                Ranges.Argument(high: 0),
                new("k", 0, 8) { IsWhole = true },
            ],
            Given = [new("beta-at-least-alpha", "β ≥ α", lab => Relation.GreaterOrEqual.Judge("β", (Real)lab["beta"], "α", lab["alpha"]))],
            Cases = 200,
            Check = lab => Sign(lab, "E⁽ᵏ⁾_{α,β}(x)", "beta", (int)lab["k"]),
        },
    ];

    /// <summary>The integral that computes these values is positive by construction, so the sign alone could not fail.</summary>
    private static Evidence Sign(Lab lab, string label, string beta, int order)
    {
        Real value = lab.Ml(lab.Exact("alpha"), lab.Exact(beta), lab.Exact("x"), order);
        Evidence sign = Judge.NonNegative(label, value);
        if (lab.IsConfirming)
        {
            return sign;
        }

        Real precise = lab.Referee(MittagLefflerParameters.Of(lab["alpha"], lab[beta]) with { Gamma = order + 1 }, lab["x"]).Re * Gamma.Of(order + 1);
        return Judge.Equal(label, value, "its high-precision value", precise) is { IsMet: false } disagreement ? disagreement : sign;
    }
}
