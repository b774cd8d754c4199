using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FsCheck.Fluent;

namespace FractionalEpi.Properties.Scalar;

internal static class IdentityLaws
{
    public static IEnumerable<Law> All =>
        [
            new(
                "recurrence",
                "Dropping the first term of the series shifts β by α.",
                "E_{α,β}(x) = 1/Γ(β) + x E_{α,α+β}(x)"
            )
            {
                Source = $"{Sources.DosSantos}, equation (3)",
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(high: 2), Ranges.Beta(0.02, 4), Ranges.Argument(low: -1e6)],
                Cases = 2000,
                Check = lab =>
                {
                    (Real alpha, Real beta, Real x) = (lab.Exact("alpha"), lab.Exact("beta"), lab.Exact("x"));
                    Real first = 1 / Enclosures.Gamma(beta);
                    return Judge.Equal(
                        "E_{α,β}(x)",
                        lab.Ml(alpha, beta, x),
                        "1/Γ(β) + x E_{α,α+β}(x)",
                        first + (x * lab.Ml(alpha, alpha + beta, x)),
                        first
                    );
                },
            },
            new(
                "derivative",
                "The derivative of E_α is E_{α,α} over α, which carries the proof of Lemma 2.",
                "α E′_α(x) = E_{α,α}(x)"
            )
            {
                Source = $"{Sources.Almeida}, proof of Lemma 2",
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(), Ranges.Argument()],
                Cases = 500,
                Check = lab =>
                    Judge.Equal(
                        "α E′_α(x)",
                        lab.Exact("alpha") * lab.Ml(lab.Exact("alpha"), 1, lab.Exact("x"), order: 1),
                        "E_{α,α}(x)",
                        lab.Ml(lab.Exact("alpha"), lab.Exact("alpha"), lab.Exact("x"))
                    ),
            },
            new(
                "even-part",
                "The even part of the series is the function of twice the order, in the whole complex plane.",
                "E_{α,β}(z) + E_{α,β}(−z) = 2 E_{2α,β}(z²)"
            )
            {
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(0.05, 1.5), Ranges.Beta(-2, 4), new("angle", 0, 1), new("radius", 0.01, 200)],
                Cases = 1000,
                Check = lab =>
                {
                    // Parts of 24 bits make z² exact.
                    Complex polar = Complex.FromPolarCoordinates(
                        Math.Pow(lab["radius"], lab["alpha"]),
                        Math.PI * lab["angle"]
                    );
                    double unit = Math.ScaleB(1, Math.ILogB(polar.Magnitude) - 24);
                    Complex z = new Complex(Math.Round(polar.Real / unit), Math.Round(polar.Imaginary / unit)) * unit;
                    (ComplexReal right, ComplexReal left) = (
                        lab.Ml(lab["alpha"], lab["beta"], z),
                        lab.Ml(lab["alpha"], lab["beta"], -z)
                    );
                    return Judge.Equal(
                        "E(z) + E(−z)",
                        right + left,
                        "2 E_{2α,β}(z²)",
                        lab.Ml(2 * lab["alpha"], lab["beta"], z * z) * (Real)2,
                        right.Modulus
                    );
                },
            },
            new(
                "laplace-pair",
                "The Laplace transform of t^(β−1) E_{α,β}(λt^α) is s^(α−β)/(s^α − λ). Scaling makes s = 1 the general case.",
                "∫₀^∞ e^−t t^(β−1) E_{α,β}(λt^α) dt = 1/(1 − λ)"
            )
            {
                Source = $"{Sources.DosSantos}, equation (4)",
                Note = "The integral stops at t = 150, where the integrand is below 1e-20 for λ ≤ 0.5^α.",
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(0.1), Ranges.Beta(0.1, 3), new("lambda", -100, 0.5)],
                Cases = 60,
                Check = lab =>
                {
                    // With u = t^β the integrand has no singularity.
                    (double alpha, double beta, double lambda) = (lab["alpha"], lab["beta"], lab["lambda"]);
                    double Integrand(double u) =>
                        Math.Exp(-Math.Pow(u, 1 / beta))
                        * lab.Ml(alpha, beta, (Complex)(lambda * Math.Pow(u, alpha / beta))).Re.Middle.ToDouble()
                        / beta;
                    Real integral =
                        Real.Around(Quadrature.Integrate(Integrand, 0, 1, 1e-11))
                        + Real.Around(Quadrature.Integrate(Integrand, 1, Math.Pow(150, beta), 1e-11));
                    return Judge.Equal(
                        "the integral",
                        integral.Widen(10 * lab.Subject.RelativeAccuracy),
                        "1/(1 − λ)",
                        1 / (1 - (Real)lambda)
                    );
                },
            },
            new(
                "closed-form-half",
                "At α = ½ the function is the scaled complementary error function.",
                "E_½(x) = exp(x²) erfc(−x)"
            )
            {
                Tests = Subject.MittagLeffler,
                Over =
                [
                    new("x", -1e12, 25)
                    {
                        Generator = _ => Gen.OneOf(Draw.Uniform(-30, 25), Draw.LogUniform(1e-3, 1e12).Select(x => -x)),
                        Classes = [-1e6, -30, -8, -1, 0],
                    },
                ],
                Check = lab =>
                    Judge.Equal(
                        "E_½(x)",
                        lab.Ml(0.5, 1, lab.Exact("x")),
                        "exp(x²) erfc(−x)",
                        ScaledErfc(-lab.Exact("x"))
                    ),
            },
            new(
                "closed-form-one",
                "At α = 1 the function is the exponential, with relative accuracy however small it is.",
                "E_{1,1}(z) = eᶻ and z E_{1,2}(z) = eᶻ − 1"
            )
            {
                Tests = Subject.MittagLeffler,
                Over = [new("re", -600, 600), new("im", -1000, 1000)],
                Cases = 1000,
                Check = lab =>
                {
                    Complex z = new(lab["re"], lab["im"]);
                    ComplexReal exponential = ((ComplexReal)z).Exp();
                    return Evidence.All(
                        Judge.Equal("E_{1,1}(z)", lab.Ml(1, 1, z), "eᶻ", exponential),
                        Judge.Equal("z E_{1,2}(z)", lab.Ml(1, 2, z) * z, "eᶻ − 1", exponential - (Real)1)
                    );
                },
            },
            new(
                "closed-form-two",
                "At α = 2 the function is a cosine or a sine.",
                "E_{2,1}(−x) = cos √x and √x E_{2,2}(−x) = sin √x"
            )
            {
                Tests = Subject.MittagLeffler,
                Over = [new("x", 1e-6, 1e10)],
                Cases = 1000,
                Check = lab =>
                {
                    Real x = lab.Exact("x"),
                        root = x.Sqrt();
                    return Evidence.All(
                        Judge.Equal("E_{2,1}(−x)", lab.Ml(2, 1, -x), "cos √x", root.Cos()),
                        Judge.Equal("√x E_{2,2}(−x)", root * lab.Ml(2, 2, -x), "sin √x", root.Sin())
                    );
                },
            },
            new(
                "semigroup",
                "The Mittag-Leffler function turns sums into products, as the exponential does.",
                "E_α(x + y) = E_α(x) E_α(y)"
            )
            {
                Source = $"{Sources.Almeida}, Remark 1, which warns against it",
                Expect = Verdict.Refuted,
                Over = [new("alpha", 0.3, 0.99), new("x", -3, 1), new("y", -3, 1)],
                Check = lab =>
                {
                    (Real alpha, Real x, Real y) = (lab.Exact("alpha"), lab.Exact("x"), lab.Exact("y"));
                    return Judge.Equal(
                        "E_α(x + y)",
                        lab.Ml(alpha, 1, x + y),
                        "E_α(x) E_α(y)",
                        lab.Ml(alpha, 1, x) * lab.Ml(alpha, 1, y)
                    );
                },
            },
        ];

    /// <summary>exp(x²) erfc(x): below 8 by the series of erf (DLMF 7.6.2), above by Laplace's continued fraction, whose tail is enclosed (DLMF 7.9.1).</summary>
    private static Real ScaledErfc(Real x)
    {
        if (x.Low.ToDouble() > 8)
        {
            return 1
                / (
                    Real.Pi.Sqrt()
                    * Enumerable
                        .Range(1, 100)
                        .Reverse()
                        .Aggregate(x + Real.Hull(0, 51 / x), (tail, k) => x + (k / 2.0 / tail))
                );
        }

        Real term = x,
            sum = 0;
        for (
            int k = 1;
            term.Magnitude.Log2 > Math.Min(sum.Magnitude.Log2 - 240, -240) || k < 4 * (x * x).High.ToDouble();
            k++
        )
        {
            (sum, term) = (sum + term, term * 2 * x * x / ((2 * k) + 1));
        }

        return (x * x).Exp() - (2 * sum.Widen(term.Magnitude * 2) / Real.Pi.Sqrt());
    }
}
