using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Properties.Solvers;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Matrices;

internal static class MatrixIdentityLaws
{
    public static IEnumerable<Law> All =>
        [
            Accuracy(
                "matrix-accuracy",
                "The matrix function is right to 1e-11 of its largest entry, for defective matrices too.",
                Ranges.Order(0.4, 2),
                Ranges.Beta(0.4, 3),
                RandomMatrices.General(1, 5)
            ),
            Accuracy(
                "entrywise-accuracy",
                "For a Metzler matrix every entry is right to 1e-10 of itself, however small it is.",
                Ranges.Order(0.5),
                Ranges.Beta(0.5, 3, atLeastAlpha: true),
                RandomMatrices.Metzler(2, 7, stiffest: 8)
            ),
            new(
                "lemma-1",
                "For a 2×2 matrix with distinct real eigenvalues, the matrix function follows from the scalar one at those eigenvalues.",
                "E(A) = ((e₁ + e₂) I + (e₂ − e₁)(2A − (a + d) I)/Ω)/2"
            )
            {
                Source = $"{Sources.Almeida}, Lemma 1",
                Tests = Subject.MatrixFunction | Subject.MittagLeffler,
                Over = [Ranges.Order(0.1), Ranges.Beta(0.1, 3)],
                Matrix = RandomMatrices.General(2, 2, largest: 20),
                Given =
                [
                    new(
                        "separated",
                        "Ω² = (a − d)² + 4bc exceeds 1e-6 of the largest entry squared, since the formula divides by Ω",
                        lab =>
                            Evidence.Exactly(
                                MatrixPremises.Discriminant(lab.A).ToDouble() > 1e-6 * Math.Pow(lab.A.LargestEntry(), 2)
                            )
                    ),
                    MatrixPremises.Representable,
                ],
                Check = lab =>
                {
                    (Real a, Real b, Real c, Real d) = (
                        lab.Exact(lab.A[0, 0]),
                        lab.Exact(lab.A[0, 1]),
                        lab.Exact(lab.A[1, 0]),
                        lab.Exact(lab.A[1, 1])
                    );
                    Real omega = ((a - d).Pow(2) + (4 * b * c)).Sqrt();
                    Real low = lab.Ml(lab.Exact("alpha"), lab.Exact("beta"), (a + d - omega) / 2),
                        high = lab.Ml(lab.Exact("alpha"), lab.Exact("beta"), (a + d + omega) / 2);
                    Real mean = (low + high) / 2,
                        slope = (high - low) / omega;
                    Real[,] formula =
                    {
                        { mean + (slope * (a - d) / 2), slope * b },
                        { slope * c, mean - (slope * (a - d) / 2) },
                    };
                    return Judge.Equal("E(A)", lab.Ml(lab["alpha"], lab["beta"], lab.A), "the formula", formula);
                },
            },
            new(
                "similarity",
                "The matrix function commutes with a change of basis.",
                "P E(A) = E(PAP⁻¹) P, for a shear P that fills in the zeros of A"
            )
            {
                Source = $"{Sources.Almeida}, section 2",
                Tests = Subject.MatrixFunction,
                Over = [Ranges.Order(0.2), Ranges.Beta(0.2, 3), new("shear", 1, 4) { IsWhole = true }],
                Matrix = RandomMatrices.General(2, 6, largest: 100),
                Given = [MatrixPremises.Representable],
                Cases = 150,
                Check = lab =>
                {
                    // Entries on a binary grid and a whole-number P with determinant 1 make PAP⁻¹ exact.
                    int n = lab.A.RowCount;
                    Matrix a = lab.A.Map(entry => Math.Round(entry * 1024) / 1024);
                    Matrix p = Matrix.Build.Dense(n, n, (i, j) => i == j ? 1
                            : i == n - 1 ? lab["shear"]
                            : 0) * Matrix.Build.Dense(n, n, (i, j) => i == j || (i == 0 && j == n - 1) ? 1 : 0);
                    Real[,] plain = lab.Ml(lab["alpha"], lab["beta"], a),
                        changed = lab.Ml(lab["alpha"], lab["beta"], p * a * p.Inverse().PointwiseRound());
                    Real[,] left = new Real[n, n],
                        right = new Real[n, n];
                    foreach ((int i, int j, _) in a.EnumerateIndexed())
                    {
                        left[i, j] = Real.Sum(Enumerable.Range(0, n).Select(k => p[i, k] * plain[k, j]));
                        right[i, j] = Real.Sum(Enumerable.Range(0, n).Select(k => changed[i, k] * p[k, j]));
                    }

                    return Judge.Equal("P E(A)", left, "E(PAP⁻¹) P", right);
                },
            },
            new(
                "lemma-5",
                "Variation of constants: the solution of D^α y = Ay − H is the free solution less the convolution of H with s^(α−1) E_{α,α}(As^α).",
                "y(t) = E_α(At^α) y(0) − ∫₀ᵗ s^(α−1) E_{α,α}(As^α) H(t − s) ds, with H = cos(ωt) in every component"
            )
            {
                Source = $"{Sources.Almeida}, Lemma 5",
                Note = "The left side is from the solver at tolerance 1e-10, and is allowed ten times that.",
                Tests = Subject.MatrixFunction | Subject.Solver,
                Over = [Ranges.Order(0.4), new("t", 0.1, 2), new("omega", 0, 4)],
                Matrix = RandomMatrices.General(1, 3, largest: 1.5),
                Cases = 30,
                Check = VariationOfConstants,
            },
        ];

    private static Law Accuracy(string name, string says, Variable order, Variable beta, MatrixVariable matrix) =>
        new(name, says, "each entry's error ≤ its allowance, against the defining series in high precision")
        {
            Tests = Subject.MatrixFunction,
            Over = [order, beta],
            Matrix = matrix,
            Given =
            [
                MatrixPremises.Representable,
                new("summable", "the series can be summed in reasonable time", lab =>
                    Evidence.Exactly(Series(lab).Length > 0)
                ),
            ],
            Cases = 80,
            Check = lab =>
            {
                (Real[,] exact, Matrix value) = (
                    Series(lab),
                    lab.Subject.MatrixFunction(lab["alpha"], lab["beta"], lab.A)
                );
                Func<double, double> allowed = Lab.MatrixAllowance(
                    lab["alpha"],
                    lab["beta"],
                    lab.A,
                    exact.Cast<Real>().Max(entry => entry.Magnitude.ToDouble())
                );
                return Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
                    Judge.NotFinite($"E(A){at}", value[i, j])
                    ?? Judge.Within(
                        $"the error of E(A){at}",
                        exact[i, j] - value[i, j],
                        allowed(exact[i, j].Middle.ToDouble())
                    )
                );
            },
        };

    private static Real[,] Series(Lab lab) =>
        lab.Shared("series", () => lab.Series(lab["alpha"], lab["beta"], lab.A) ?? new Real[0, 0]);

    private static Evidence VariationOfConstants(Lab lab)
    {
        const double Tolerance = 1e-10;
        (double alpha, double t, double omega, int n) = (lab["alpha"], lab["t"], lab["omega"], lab.A.RowCount);
        double[] start = [.. Enumerable.Range(1, n).Select(k => (double)k)];
        double[] solved = lab.Subject.Solver(
            TestProblems.Linear(alpha, lab.A, start, time => -Math.Cos(omega * time)),
            t,
            Tolerance
        )(t);

        // With v = s^α the kernel has no singularity. The first component stands for all.
        double Kernel(double v) =>
            lab.Subject.MatrixFunction(alpha, alpha, lab.A * v).Row(0).Sum()
            * Math.Cos(omega * (t - Math.Pow(v, 1 / alpha)))
            / alpha;
        double free = lab
            .Subject.MatrixFunction(alpha, 1, lab.A * Math.Pow(t, alpha))
            .Row(0)
            .Zip(start, (entry, y) => entry * y)
            .Sum();
        Estimate<double> forced = Quadrature.Integrate(Kernel, 0, Math.Pow(t, alpha), Tolerance);
        return Judge.Within(
            "the difference of the two sides",
            solved[0] - (free - forced.Value),
            forced.Error + (10 * Tolerance * Math.Max(MaxNorm.Of(solved), n))
        );
    }
}
