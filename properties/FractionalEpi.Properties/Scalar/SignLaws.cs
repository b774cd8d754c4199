using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Scalar;

internal static class SignLaws
{
    private static readonly Premise Representable = new("representable", "the value does not overflow", lab =>
        Evidence.Exactly(lab["x"] <= Math.Pow(400, lab["alpha"]))
    );

    public static IEnumerable<Law> All =>
        [
            new(
                "lemma-2",
                "For 0 < α ≤ 1 the function E_{α,α} is nonnegative on the whole real line.",
                "E_{α,α}(x) ≥ 0, and it agrees with the high-precision value"
            )
            {
                Source = $"{Sources.Almeida}, Lemma 2",
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(), Ranges.Argument()],
                Given = [Representable],
                Check = lab => Disagreement(lab, "E_{α,α}(x)", "alpha", 0) ?? Sign(lab, "E_{α,α}(x)", "alpha", 0),
            },
            new("lemma-2-above-one", "Lemma 2 extends to orders between 1 and 2.", "E_{α,α}(x) ≥ 0")
            {
                Source = $"An extension that {Sources.Almeida} do not claim",
                Expect = Verdict.Refuted,
                Over = [new("alpha", 1.01, 1.99), new("x", -100, 0)],
                Check = lab =>
                    Judge.NonNegative("E_{α,α}(x)", lab.Ml(lab.Exact("alpha"), lab.Exact("alpha"), lab.Exact("x"))),
            },
            new(
                "lemma-3",
                "For 0 < α ≤ 1 the function E_{α,α} is increasing.",
                "E_{α,α}(x) ≥ E_{α,α}(x − gap·(1 + |x|)) and E′_{α,α}(x) ≥ 0, "
                    + "and the values at x agree with the high-precision ones"
            )
            {
                Source = $"{Sources.Almeida}, Lemma 3",
                Tests = Subject.MittagLeffler,
                Over =
                [
                    Ranges.Order(),
                    Ranges.Argument(),
                    new("gap", 1e-9, 10) { Generator = _ => Draw.LogUniform(1e-9, 10) },
                ],
                Given = [Representable],
                Cases = 200,
                Check = lab =>
                {
                    (Real alpha, Real x) = (lab.Exact("alpha"), lab.Exact("x"));
                    Evidence? disagreement = Disagreement(lab, "E_{α,α}(x)", "alpha", 0)
                        ?? Disagreement(lab, "E′_{α,α}(x)", "alpha", 1);
                    return disagreement
                        ?? Evidence.All(
                            Judge.AtLeast(
                                "E_{α,α}(x)",
                                lab.Ml(alpha, alpha, x),
                                "E_{α,α} further left",
                                lab.Ml(alpha, alpha, x - (lab.Exact("gap") * (1 + x.Abs())))
                            ),
                            Sign(lab, "E′_{α,α}(x)", "alpha", 1)
                        );
                },
            },
            new(
                "complete-monotonicity",
                "For 0 < α ≤ 1 and β ≥ α, E_{α,β}(−x) is completely monotone: "
                    + "every derivative of E_{α,β} is nonnegative on the negative axis.",
                "E⁽ᵏ⁾_{α,β}(x) ≥ 0, so is the k-th backward difference of E_{α,β} with the step gap·(1 + |x|), "
                    + "and the values at x agree with the high-precision ones"
            )
            {
                Source = $"{Sources.Almeida}, equation (2), for β = 1",
                Tests = Subject.MittagLeffler,
                Over =
                [
                    Ranges.Order(),
                    Ranges.Beta(0.02, 4) with
                    {
                        Generator = earlier =>
                            Gen.Frequency(
                                (7, Ranges.Beta(0.02, 4, atLeastAlpha: true).Values(earlier)),
                                (1, Draw.Uniform(0.02, 1))
                            ),
                    },
                    Ranges.Argument(high: 0),
                    new("k", 0, 8) { IsWhole = true },
                    new("gap", 0.01, 3) { Generator = _ => Draw.LogUniform(0.01, 3) },
                ],
                Given =
                [
                    new("beta-at-least-alpha", "β ≥ α", lab =>
                        Relation.GreaterOrEqual.Judge("β", (Real)lab["beta"], "α", lab["alpha"])
                    ),
                ],
                Cases = 200,
                Check = CompletelyMonotone,
            },
        ];

    /// <summary>An implementation supplies values only, so its own k-th derivative is judged by a difference.</summary>
    private static Evidence CompletelyMonotone(Lab lab)
    {
        const string Derivative = "E⁽ᵏ⁾_{α,β}(x)";
        int order = (int)lab["k"];
        Evidence? disagreement = Disagreement(lab, "E_{α,β}(x)", "beta", 0);
        if (order > 0)
        {
            disagreement ??= Disagreement(lab, Derivative, "beta", order);
        }

        return disagreement ?? Evidence.All(SignOfDifference(lab, order), Sign(lab, Derivative, "beta", order));
    }

    /// <summary>
    /// ∇ᵏf(x) = Σ (−1)ʲ C(k, j) f(x − jh) is hᵏ f⁽ᵏ⁾(ξ) for some ξ in [x − kh, x], by the mean value theorem for
    /// divided differences. So its sign is exact for any step, and a step that grows with |x| keeps it above rounding.
    /// </summary>
    private static Evidence SignOfDifference(Lab lab, int order)
    {
        (Real alpha, Real beta, Real x) = (lab.Exact("alpha"), lab.Exact("beta"), lab.Exact("x"));
        Real step = lab.Exact("gap") * (1 + x.Abs());
        Real[] values = [.. Enumerable.Range(0, order + 1).Select(j => lab.Ml(alpha, beta, x - (step * j)))];
        double size = values[0].Magnitude.ToDouble();
        for (int pass = 0; pass < order; pass++)
        {
            values = [.. values.Zip(values.Skip(1), (right, left) => right - left)];
        }

        return Judge.NonNegative("∇ᵏE_{α,β}(x)", values[0], size);
    }

    private static Evidence Sign(Lab lab, string label, string beta, int order) =>
        Judge.NonNegative(label, Value(lab, beta, order));

    /// <summary>
    /// The integral that computes these values is positive by construction, so the sign alone could not fail. Null if
    /// the value agrees with the referee's, and in a confirmation, where it is the referee's.
    /// </summary>
    private static Evidence? Disagreement(Lab lab, string label, string beta, int order)
    {
        if (lab.IsConfirming)
        {
            return null;
        }

        var parameters = MittagLefflerParameters.Of(lab["alpha"], lab[beta]) with { Gamma = order + 1 };
        Real precise = lab.Referee(parameters, lab["x"]).Re * Gamma.Of(order + 1);
        Evidence agreement = Judge.Equal(label, Value(lab, beta, order), "its high-precision value", precise);
        return agreement.IsMet ? null : agreement;
    }

    /// <summary>The function on trial at x. Its derivatives are this library's, whatever is on trial.</summary>
    private static Real Value(Lab lab, string beta, int order) =>
        lab.Shared($"derivative {order}", () => lab.Ml(lab.Exact("alpha"), lab.Exact(beta), lab.Exact("x"), order));
}
