using FractionalEpi.Properties.Harness;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Scalar;

/// <summary>The gamma function in doubles, and the high-precision one that referees it.</summary>
internal static class GammaLaws
{
    /// <summary>The relative error that Γ and 1/Γ may have, in units of 2⁻⁵².</summary>
    private const double Ulps = 6;

    /// <summary>Of the 77 digits that the intervals carry, an identity must show 70.</summary>
    private const double RefereeAccuracy = 1e-70;

    /// <summary>Nearly all of the range in which Γ(x) fits in a double, with a lean toward 0 and the poles.</summary>
    private static readonly Variable X = new("x", -160, 170)
    {
        Classes = [-20, -1, 0, 1, 20],
        Generator = _ =>
            Gen.OneOf(
                Draw.Uniform(-160, 170),
                Draw.Uniform(-4, 4),
                Gen.Choose(-30, 3).Zip(Draw.LogUniform(1e-12, 0.1).Signed(), (pole, gap) => pole + gap)
            ),
    };

    private static readonly Premise NoPole = new("no-pole", "x is not 0, −1, −2, …", lab =>
        Evidence.Exactly(lab["x"] > 0 || !double.IsInteger(lab["x"]))
    );

    public static IEnumerable<Law> All => [Accuracy, Duplication];

    private static Law Accuracy =>
        new(
            "gamma-accuracy",
            "Γ and 1/Γ are right to a few units in the last place, also beside the poles.",
            $"relative error ≤ {Ulps} · 2⁻⁵²"
        )
        {
            Tests = Subject.Gamma,
            Over = [X],
            Given = [NoPole],
            Cases = 2000,
            Check = lab =>
            {
                const double Allowed = Ulps * Rounding.Epsilon;
                double x = lab["x"];
                Real exact = Enclosures.Gamma<BigFloat>(x);
                lab.Method = "Γ at 77 digits";
                return Judge.NotFinite("Γ(x)", lab.Subject.Gamma(x))
                    ?? Evidence.All(
                        Judge.Within("the error of Γ(x)", (lab.Subject.Gamma(x) / exact) - 1, Allowed),
                        Judge.Within("the error of 1/Γ(x)", (Gamma.Reciprocal(x) * exact) - 1, Allowed)
                    );
            },
        };

    private static Law Duplication =>
        new(
            "gamma-duplication",
            "The high-precision Γ that referees the other laws obeys Legendre's duplication formula, "
                + "which its method does not use.",
            "Γ(x/2) Γ(x/2 + ½) = 2^(1−x) √π Γ(x), to 70 digits"
        )
        {
            Over = [X],
            Given = [NoPole],
            Check = lab =>
            {
                Real x = lab["x"];
                Real left = Enclosures.Gamma(x / 2) * Enclosures.Gamma((x + 1) / 2);
                Real right = ((Real)2).Pow(1 - x) * Real.Pi.Sqrt() * Enclosures.Gamma(x);
                return Judge.Equal("Γ(x/2) Γ(x/2 + ½)", left, "2^(1−x) √π Γ(x)", right).RequireSharp(RefereeAccuracy);
            },
        };
}
