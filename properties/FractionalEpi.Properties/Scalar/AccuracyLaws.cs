using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Scalar;

internal static class AccuracyLaws
{
    public const string Relative = "relative-accuracy";

    /// <summary>A method's domain is where its own estimate promises this much; beyond that a comparison would show nothing.</summary>
    private const double Domain = 1e-8;

    public static IEnumerable<Law> All =>
        [
            new(
                Relative,
                "The Mittag-Leffler function has the relative accuracy that it promises, also where it is tiny.",
                "relative error ≤ 1e-13 · max(1, |zE′/E|), against high precision"
            )
            {
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(high: 3), Ranges.Beta(-3, 6), Ranges.Angle, Ranges.Modulus()],
                Given = [Ranges.NoOverflow],
                Cases = 500,
                Check = lab =>
                {
                    (double alpha, double beta, Complex z) = (lab["alpha"], lab["beta"], lab.Point());
                    ComplexReal exact = lab.Referee(MittagLefflerParameters.Of(alpha, beta), z);
                    Complex value = lab.Subject.MittagLeffler(alpha, beta, z);
                    if (Judge.NotFinite("E_{α,β}(z)", value.Real + value.Imaginary) is { } fault)
                    {
                        return fault;
                    }

                    Real error = (exact - value).Modulus;
                    Evidence Against(Real size) =>
                        Judge.Within("the error of E_{α,β}(z)", error, lab.Subject.RelativeAccuracy * size);
                    return Against(exact.Modulus) is { IsMet: true } plain
                        ? plain
                        : Against(Real.Max(exact.Modulus, (z * MittagLeffler.Derivative(alpha, beta, z, 1)).Magnitude));
                },
                Figures = AccuracyMap.Draw,
                Measurements = implementation =>
                    [new("worst relative error on the map", AccuracyMap.WorstError(implementation), IsOrder: false)],
            },
            new(
                "three-parameter-accuracy",
                "The three-parameter function has the same relative accuracy.",
                "relative error of E^γ_{α,β}(z) ≤ 1e-13, against high precision"
            )
            {
                Over =
                [
                    Ranges.Order(0.1, 2),
                    Ranges.Beta(0, 4),
                    new("gamma", -2, 5),
                    Ranges.Angle,
                    Ranges.Modulus(1e6),
                ],
                Given = [Ranges.NoOverflow],
                Cases = 100,
                Check = lab =>
                {
                    ComplexReal exact = lab.Referee(
                        MittagLefflerParameters.Of(lab["alpha"], lab["beta"], lab["gamma"]),
                        lab.Point()
                    );
                    return Judge.Within(
                        "the error of E^γ_{α,β}(z)",
                        (
                            exact - MittagLeffler.ThreeParameter(lab["alpha"], lab["beta"], lab["gamma"], lab.Point())
                        ).Modulus,
                        MittagLeffler.RelativeAccuracy * exact.Modulus
                    );
                },
            },
            Overlap(MittagLefflerMethod.Series, MittagLefflerMethod.Integral),
            Overlap(MittagLefflerMethod.Integral, MittagLefflerMethod.Asymptotic),
            Overlap(MittagLefflerMethod.Series, MittagLefflerMethod.Asymptotic),
        ];

    private static Law Overlap(MittagLefflerMethod first, MittagLefflerMethod second)
    {
        static string Name(MittagLefflerMethod method) => method.ToString().ToLowerInvariant();
        static Estimate<Complex> By(Lab lab, MittagLefflerMethod method) =>
            lab.Shared(Name(method), () => MittagLeffler.Estimate(lab["alpha"], lab["beta"], lab.Point(), method));
        static Premise Applies(MittagLefflerMethod method) =>
            new(
                $"{Name(method)}-applies",
                $"the {Name(method)} method estimates its relative error below {DecimalText.Of(Domain)}",
                lab => Evidence.Exactly(By(lab, method).Error < Domain * By(lab, method).Value.Magnitude)
            );

        return new(
            $"{Name(first)}-against-{Name(second)}",
            $"The {Name(first)} and the {Name(second)} method agree where their domains overlap.",
            "their difference ≤ the sum of their error estimates"
        )
        {
            Over = [Ranges.Order(high: 2), Ranges.Beta(-2, 4), Ranges.Angle, Ranges.Modulus(1e6)],
            Given = [Applies(first), Applies(second)],
            Cases = 2000,
            Check = lab =>
                Judge.Within(
                    "their difference",
                    (By(lab, first).Value - By(lab, second).Value).Magnitude,
                    By(lab, first).Error + By(lab, second).Error + (Rounding.Epsilon * By(lab, first).Value.Magnitude)
                ),
        };
    }
}
