using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Solvers;

internal static class ConvergenceLaws
{
    private static readonly double[] PlottedOrders = [0.3, 0.6, 0.9];

    public static IEnumerable<Law> For(Implementation implementation) =>
        implementation.Schemes.SelectMany(scheme =>
            new[] { Order(scheme, smooth: true), Order(scheme, smooth: false) }
        );

    private static Law Order(FixedStepScheme scheme, bool smooth) =>
        new(
            $"{scheme.Name}-{(smooth ? "smooth" : "singular")}",
            $"The method {scheme.Name} converges at the order that it declares, on {(smooth ? "a nonlinear system along whose solution D^α y = t²/2" : "D^α y = −λy, whose solution starts like t^α")}.",
            $"the order observed at t = 1, from 32 to 2048 steps or more, ≥ the declared order − {ObservedOrder.Allowance}"
        )
        {
            Note = "The allowance is for error terms of nearly equal order, which bend the slope when α is small.",
            Tests = Subject.Schemes,
            Over = [Ranges.Order(0.25), new("lambda", 0.1, 1)],
            Cases = 30,
            Check = lab =>
            {
                lab.Method = "a second run, on up to 16384 steps, against the exact solution";
                return ObservedOrder.AtLeast(
                    scheme.Order(lab["alpha"], smooth),
                    Error(scheme, lab["alpha"], lab["lambda"], smooth)
                );
            },
            Measurements = _ =>
                Error(scheme, 0.6, 1, smooth) is var error
                    ?
                    [
                        new(
                            "order at α = 0.6, from 512 to 1024 steps",
                            Math.Log2(error(512) / error(1024)),
                            IsOrder: true
                        ),
                    ]
                    : [],
            Figures = _ => [Plot(scheme, smooth)],
        };

    private static Func<int, double> Error(FixedStepScheme scheme, double alpha, double rate, bool smooth)
    {
        SolvedProblem test = smooth
            ? TestProblems.Manufactured([alpha, alpha], 2, rate)
            : TestProblems.Relaxation(alpha, rate);
        return steps => MaxNorm.Distance(scheme.Solve(test.Problem, 1, steps), test.Exact(1));
    }

    private static Figure Plot(FixedStepScheme scheme, bool smooth) =>
        new(
            $"Error of {scheme.Name} at t = 1 against the step, for λ = 1. The lines have the declared slopes.",
            new("step", IsLogarithmic: true),
            new("error", IsLogarithmic: true),
            [
                .. PlottedOrders.SelectMany(alpha =>
                {
                    (double H, double Error)[] points =
                    [
                        .. Enumerable
                            .Range(4, 8)
                            .Select(level => (1.0 / (1 << level), Error(scheme, alpha, 1, smooth)(1 << level))),
                    ];
                    double order = scheme.Order(alpha, smooth);
                    return new Series[]
                    {
                        new($"α = {alpha}", points, Stroke.Points),
                        new(
                            $"slope {order:0.##}",
                            [
                                .. points.Select(point =>
                                    (point.H, points[^1].Error * Math.Pow(point.H / points[^1].H, order))
                                ),
                            ],
                            Stroke.Guide
                        ),
                    };
                }),
            ]
        );
}
