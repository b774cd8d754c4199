using System.Numerics;
using FractionalEpi.Matrices;
using FractionalEpi.Properties;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Harness;

/// <summary>Mistakes that real programs make, each with an ordinary law that must catch it.</summary>
internal static class FaultyImplementations
{
    private static readonly Implementation Sound = Implementation.Library;

    public static Dictionary<string, (string Law, Implementation Faulty)> All { get; } =
        new()
        {
            ["a Lanczos gamma with thousands of ulps"] = (
                "gamma-accuracy",
                Sound with
                {
                    Gamma = MathNet.Numerics.SpecialFunctions.Gamma,
                }
            ),
            ["a double-precision series at large |z|"] = Scalar("relative-accuracy", (a, b, z) =>
                z.Magnitude < Math.Pow(30, a)
                    ? MittagLeffler.Estimate(a, b, z, MittagLefflerMethod.Series).Value
                    : MittagLeffler.Evaluate(a, b, z)
            ),
            ["a contour with only absolute accuracy"] = Scalar("relative-accuracy", PlainContour),
            ["the asymptotic expansion used too early"] = Scalar("relative-accuracy", EarlyAsymptotic),
            ["an order near 1 taken as 1"] = Scalar("relative-accuracy", (a, b, z) =>
                MittagLeffler.Evaluate(Math.Abs(a - 1) < 1e-8 ? 1 : a, b, z)
            ),
            ["tiny values flushed to zero"] = Scalar("relative-accuracy", FlushedToZero),
            ["NaN where Γ(β) has a pole"] = Scalar("relative-accuracy", (a, b, z) =>
                b <= 0 && double.IsInteger(b) ? double.NaN : MittagLeffler.Evaluate(a, b, z)
            ),
            ["the conjugate returned"] = Scalar("relative-accuracy", (a, b, z) =>
                Complex.Conjugate(MittagLeffler.Evaluate(a, b, z))
            ),
            ["a transposed matrix function"] = Matrices("matrix-accuracy", (a, b, m) =>
                MatrixMittagLeffler.Evaluate(a, b, m).Transpose()
            ),
            ["the function applied entry by entry"] = Matrices("matrix-accuracy", (a, b, m) =>
                m.Map(entry => MittagLeffler.Evaluate(a, b, entry), Zeros.Include)
            ),
            ["a matrix function accurate only in norm"] = Matrices("entrywise-accuracy", AccurateInNorm),
            ["negative entries clipped"] = Matrices("matrix-accuracy", (a, b, m) =>
                MatrixMittagLeffler.Evaluate(a, b, m).PointwiseMaximum(0)
            ),
            ["a defective matrix perturbed to diagonalize it"] = Matrices("matrix-accuracy", (a, b, m) =>
                MatrixMittagLeffler.Evaluate(a, b, m.MapIndexed((i, j, entry) => entry + (i == j ? 1e-8 * i : 0)))
            ),
            ["a wrong corrector weight"] = Scheme("mine-singular", new() { Corrector = 1.5 }),
            ["first order, after a poor start on coarse grids"] = (
                "mine-singular",
                Sound with
                {
                    Schemes = [new("mine", FixedStepMethod.Pece.Order, PoorlyStartedEuler)],
                }
            ),
            ["Γ(α) for Γ(α + 1)"] = Scheme("mine-singular", new() { Scale = alpha => alpha }),
            ["a wrong weight for the first point"] = Scheme("mine-singular", new() { First = 2 }),
            ["truncated memory"] = Scheme("mine-singular", new() { Memory = 100 }),
            ["f taken at the old time"] = Scheme("mine-smooth", new() { Lag = 1 }),
            ["a scheme that keeps its states nonnegative"] = (
                "mine-smooth",
                Sound with
                {
                    Schemes =
                    [
                        new(
                            "mine",
                            (_, _) => 1,
                            (problem, end, steps) =>
                                [.. Sound.Schemes[0].Solve(problem, end, steps).Select(y => Math.Max(y, 0))]
                        ),
                    ],
                }
            ),
            ["the predictor alone, declared as PECE"] = (
                "mine-smooth",
                Sound with
                {
                    Schemes = [Sound.Schemes[1] with { Name = "mine", Order = FixedStepMethod.Pece.Order }],
                }
            ),
            ["the memoryless Euler"] = (
                "mine-singular",
                Sound with
                {
                    Schemes = [new("mine", (_, _) => 1, MemorylessEuler)],
                }
            ),
            ["negative values clipped"] = Solver("linear-tolerance", ClippedSolver),
            ["the first order used for every equation"] = Solver("nonlinear-tolerance", (problem, end, tolerance) =>
                Sound.Solver(new(problem.Orders[0], problem.Initial, problem.Field), end, tolerance)
            ),
            ["the tolerance ignored"] = Solver("linear-tolerance", (problem, end, _) =>
                Sound.Solver(problem, end, 1e-4)
            ),
            ["straight lines between the steps"] = Solver("ordinary-limit", (problem, end, tolerance) =>
                Chords(AdaptiveSolver.Solve(problem, end, new() { Tolerance = tolerance }))
            ),
            ["Re λ < 0 in place of Matignon"] = (
                "matignon",
                Sound with
                {
                    Stability = (m, _) => Spectrum.Bound(m) < 0 ? LocalStability.Stable : LocalStability.Unstable,
                }
            ),
            ["the sector απ for απ/2"] = (
                "matignon",
                Sound with
                {
                    Stability = (m, alpha) =>
                        MatignonSector.CriticalOrder(m) > 2 * alpha ? LocalStability.Stable : LocalStability.Unstable,
                }
            ),
        };

    /// <summary>The same scheme without a fault, to show that it is the fault that the laws catch.</summary>
    public static Implementation SoundPece => Scheme("", new()).Faulty;

    private static (string, Implementation) Scalar(string law, Func<double, double, Complex, Complex> function) =>
        (law, Sound with { MittagLeffler = function });

    private static (string, Implementation) Matrices(
        string law,
        Func<double, double, Matrix<double>, Matrix<double>> function
    ) => (law, Sound with { MatrixFunction = function });

    private static (string, Implementation) Solver(
        string law,
        Func<CaputoProblem, double, double, Func<double, double[]>> solver
    ) => (law, Sound with { Solver = solver });

    private static (string Law, Implementation Faulty) Scheme(string law, TextbookPece pece) =>
        (law, Sound with { Schemes = [new("mine", FixedStepMethod.Pece.Order, pece.Solve)] });

    private static Complex PlainContour(double a, double b, Complex z)
    {
        var plain = ContourIntegral.Evaluate<Float64>(MittagLefflerParameters.Of(a, b), z);
        return plain.Error < 1e-12 ? plain.Value : MittagLeffler.Evaluate(a, b, z);
    }

    private static Complex EarlyAsymptotic(double a, double b, Complex z)
    {
        if (z.Magnitude > Math.Pow(15, a))
        {
            Estimate<Complex> far = MittagLeffler.Estimate(a, b, z, MittagLefflerMethod.Asymptotic);
            if (far.Error < 1)
            {
                return far.Value;
            }
        }

        return MittagLeffler.Evaluate(a, b, z);
    }

    private static Complex FlushedToZero(double a, double b, Complex z)
    {
        Complex value = MittagLeffler.Evaluate(a, b, z);
        return value.Magnitude > 1e-16 ? value : 0;
    }

    private static Matrix<double> AccurateInNorm(double a, double b, Matrix<double> matrix)
    {
        Matrix<double> value = MatrixMittagLeffler.Evaluate(a, b, matrix);
        return value + (1e-16 * value.LargestEntry());
    }

    private static Func<double, double[]> ClippedSolver(CaputoProblem problem, double end, double tolerance)
    {
        Func<double, double[]> run = Sound.Solver(problem, end, tolerance);
        return t => [.. run(t).Select(y => Math.Max(y, 0))];
    }

    /// <summary>
    /// Like an explicit scheme outside its region of stability, it is far off until the step is small.
    /// </summary>
    private static double[] PoorlyStartedEuler(CaputoProblem problem, double end, int steps) =>
        [.. Sound.Schemes[1].Solve(problem, end, steps).Select(y => y + Math.Pow(1.5, 48 - steps))];

    private static double[] MemorylessEuler(CaputoProblem problem, double end, int steps)
    {
        double[] y = [.. problem.Initial];
        double[] f = new double[y.Length];
        for (int k = 0; k < steps; k++)
        {
            problem.Field(k * end / steps, y, f);
            Simd.AddScaled(y, Math.Pow(end / steps, problem.Orders[0]) / Gamma.Of(1 + problem.Orders[0]), f);
        }

        return y;
    }

    private static Func<double, double[]> Chords(Solution run) =>
        t =>
        {
            double before = run.Times.Last(time => time < t);
            double after = run.Times.First(time => time >= t);
            return [.. run.At(before).Zip(run.At(after), (a, b) => double.Lerp(a, b, (t - before) / (after - before)))];
        };

    /// <summary>PECE with its weights as they are usually printed, and a dial for each slip.</summary>
    private sealed record TextbookPece(double Corrector = 1, double First = 1, int Memory = int.MaxValue, int Lag = 0)
    {
        public Func<double, double> Scale { get; init; } = _ => 1;

        public double[] Solve(CaputoProblem problem, double end, int steps)
        {
            double alpha = problem.Orders[0];
            double h = end / steps;
            double scale = Scale(alpha) * Math.Pow(h, alpha) / Gamma.Of(alpha + 1);
            static double[] Descending(int count, Func<int, double> weight) =>
                [.. Enumerable.Range(0, count).Reverse().Select(weight)];
            double[] b = Descending(steps, k => k < Memory ? Math.Pow(k + 1, alpha) - Math.Pow(k, alpha) : 0);
            double[] a = Descending(steps, k =>
                k < Memory ? Math.Pow(k + 2, alpha + 1) - (2 * Math.Pow(k + 1, alpha + 1)) + Math.Pow(k, alpha + 1) : 0
            );
            double[] y = [.. problem.Initial];
            double[] f = new double[y.Length];
            double[][] past = [.. y.Select(_ => new double[steps])];
            for (int n = 0; n < steps; n++)
            {
                problem.Field(Math.Max(0, n - Lag) * h, y, f);
                for (int i = 0; i < y.Length; i++)
                {
                    past[i][n] = f[i];
                    y[i] = problem.Initial[i] + (scale * Simd.Dot(b.AsSpan(steps - n - 1), past[i]));
                }

                problem.Field((n + 1 - Lag) * h, y, f);
                double first = First * (Math.Pow(n, alpha + 1) - ((n - alpha) * Math.Pow(n + 1, alpha)));
                for (int i = 0; i < y.Length; i++)
                {
                    double weighted =
                        (first * past[i][0]) + Simd.Dot(a.AsSpan(steps - n), past[i].AsSpan(1)) + (Corrector * f[i]);
                    y[i] = problem.Initial[i] + (scale / (alpha + 1) * weighted);
                }
            }

            return y;
        }
    }
}
