using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Solvers;

internal static class CalculusLaws
{
    public static IEnumerable<Law> All =>
        [
            new(
                "power-rule",
                "The fractional integral and the Caputo derivative of a power are powers.",
                "I^α t^p = Γ(p + 1)/Γ(p + 1 + α) t^(p+α), and D^α likewise with −α, within the error estimates"
            )
            {
                Over = [Ranges.Order(), new("p", 0.05, 6), new("t", 1e-3, 1e3)],
                Check = lab =>
                {
                    (double alpha, double p, double t) = (lab["alpha"], lab["p"], lab["t"]);
                    Real Exact(Real order) =>
                        Enclosures.Gamma(1 + (Real)p) / Enclosures.Gamma(1 + order + p) * ((Real)t).Pow(order + p);
                    return Evidence.All(
                        Judge.Equal(
                            "I^α t^p",
                            Real.Around(FractionalCalculus.Integral(x => Math.Pow(x, p), alpha, t)),
                            "the power rule",
                            Exact(alpha)
                        ),
                        Judge.Equal(
                            "D^α t^p",
                            Real.Around(FractionalCalculus.CaputoDerivative(x => Math.Pow(x, p), alpha, t)),
                            "the power rule",
                            Exact(-alpha)
                        )
                    );
                },
            },
            new(
                "eigenfunction",
                "E_α(λt^α) is an eigenfunction of the Caputo derivative.",
                "D^α E_α(λt^α) = λ E_α(λt^α), within the error estimate"
            )
            {
                Source = $"{Sources.Almeida}, proof of Lemma 5",
                Note =
                    "Differentiation amplifies the function's own error, so 1000 times its promised accuracy is allowed besides.",
                Tests = Subject.MittagLeffler,
                Over = [Ranges.Order(0.1), new("lambda", -5, 1), new("t", 0.1, 3)],
                Cases = 40,
                Check = lab =>
                {
                    double Solution(double t) =>
                        lab.Subject.MittagLeffler(lab["alpha"], 1, lab["lambda"] * Math.Pow(t, lab["alpha"])).Real;
                    (double derivative, double error) = FractionalCalculus.CaputoDerivative(
                        Solution,
                        lab["alpha"],
                        lab["t"]
                    );
                    return Judge.Within(
                        "the residual",
                        derivative - (lab["lambda"] * Solution(lab["t"])),
                        error + (1000 * lab.Subject.RelativeAccuracy * Math.Max(1, Solution(lab["t"])))
                    );
                },
            },
            new(
                "volterra-inequality",
                "For a positive function x, the Caputo derivative of x − c − c·log(x/c) is at most (1 − c/x) D^α x.",
                "(1 − c/x) D^α x − D^α (x − c·log x) ≥ 0, for x = exp(a·sin(ωt) + b·√t)"
            )
            {
                Source = $"{Sources.DosSantos}, Lemma 3.1, read for t ≥ 0",
                Over =
                [
                    Ranges.Order(0.05),
                    new("c", 0.1, 10),
                    new("a", -2, 2),
                    new("omega", 0.1, 6),
                    new("b", -1, 1),
                    new("t", 0.01, 5),
                ],
                Check = lab =>
                {
                    double X(double t) => Math.Exp((lab["a"] * Math.Sin(lab["omega"] * t)) + (lab["b"] * Math.Sqrt(t)));
                    Real Derivative(Func<double, double> f) =>
                        Real.Around(FractionalCalculus.CaputoDerivative(f, lab["alpha"], lab["t"]));
                    Real bound =
                        (1 - (lab["c"] / Real.Around(new Estimate<double>(X(lab["t"]), 1e-15 * X(lab["t"])))))
                        * Derivative(X);
                    return Judge.AtLeast(
                        "(1 − c/x) D^α x",
                        bound,
                        "D^α (x − c·log x)",
                        Derivative(t => X(t) - (lab["c"] * Math.Log(X(t)))),
                        scale: lab["c"]
                    );
                },
            },
        ];
}
