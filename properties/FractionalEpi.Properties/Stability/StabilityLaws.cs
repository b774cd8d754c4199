using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Properties.Matrices;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Spectra;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Stability;

/// <summary>The tests of linear stability against what solutions do, and against each other.</summary>
internal static class StabilityLaws
{
    /// <summary>
    /// How far in order a spectrum must be from the boundary for growth or decay to show at the times used.
    /// </summary>
    private const double Clearance = 0.02;

    /// <summary>Times are in units of ‖A⁻¹‖, so this condition number bounds how much faster any mode is.</summary>
    private const double LargestCondition = 1e4;

    private static readonly Premise Clear = new(
        "clear",
        $"A is well conditioned, and its critical order is not within {Clearance} of α",
        lab =>
            Evidence.Exactly(
                lab.A.ConditionNumber() < LargestCondition
                    && Math.Abs(MatignonSector.CriticalOrder(lab.A) - lab["alpha"]) > Clearance
            )
    );

    public static IEnumerable<Law> All =>
        [Threshold, Theorem1, Matignon, UnequalOrders, RouthHurwitzCases, SpectrumIgnoresUnits];

    private static Law Threshold =>
        new(
            "threshold",
            "For A = M − D with M ≥ 0 and D positive diagonal, "
                + "the spectral bound of A is negative exactly when ρ(MD⁻¹) < 1.",
            "the sign of m(A), found exactly, is that of ρ(MD⁻¹) − 1 and of the computed m(A)"
        )
        {
            Source = $"{Sources.Almeida}, section 3",
            Note = "D is the negated diagonal of A. Within 1e-9 of the threshold a case is undecided.",
            Over = [LogScale.Variable("gain", 0.1, 10)],
            Matrix = RandomMatrices.Metzler(1, 8, stiffest: 1e3),
            Given =
            [
                MatrixPremises.Metzler,
                new("losses", "the diagonal of A is negative", lab =>
                    Evidence.Exactly(lab.A.Diagonal().All(entry => entry < 0))
                ),
            ],
            Check = ThresholdsAgree,
        };

    private static Evidence ThresholdsAgree(Lab lab)
    {
        // The radius is computed in doubles, so its side of 1 is not trusted within this distance.
        const double TooClose = 1e-9;

        Matrix a = lab.A.MapIndexed((i, j, entry) => i == j ? entry : entry * lab["gain"]);
        Matrix mOverD = a.MapIndexed((i, j, entry) => i == j ? 0 : -entry / a[j, j]);
        double radius = Spectrum.Radius(mOverD);
        double sign = PerronRoot.Sign(PerronRoot.Exact(a));
        lab.Method = "exact rational pivots for the sign of m(A)";
        if (Math.Abs(radius - 1) < TooClose)
        {
            return Evidence.Undecided("ρ(MD⁻¹) is within 1e-9 of 1");
        }

        return Evidence.All(
            Judge.NonNegative("sign m(A) · (ρ(MD⁻¹) − 1)", sign * (radius - 1)),
            Judge.NonNegative("sign m(A) · the computed m(A)", sign * Spectrum.Bound(a))
        );
    }

    private static Law Theorem1 =>
        new(
            "theorem-1",
            "If every eigenvalue of A has |arg λ| > απ/2, then E_α(At^α) decays to zero.",
            "at t^α = 1e9·‖A⁻¹‖ no entry of E_α(At^α) exceeds 1e-8"
        )
        {
            Source = $"{Sources.Almeida}, Theorem 1",
            Note = "The tail is −A⁻¹t^−α/Γ(1 − α), which is at most 1e-9 there.",
            Tests = Subject.MatrixFunction,
            Over = [Ranges.Order(0.1, 0.97)],
            Matrix = RandomMatrices.General(1, 5),
            Given =
            [
                Clear,
                new("sector", "every eigenvalue has |arg λ| > απ/2", lab =>
                    Evidence.Exactly(MatignonSector.CriticalOrder(lab.A) > lab["alpha"])
                ),
            ],
            Cases = 150,
            Check = lab =>
            {
                // t^α in units of ‖A⁻¹‖, and ten times the tail that is left by then.
                const double Late = 1e9;
                const double Decayed = 1e-8;
                Real[,] late = lab.Ml(lab["alpha"], 1, lab.A * (Late * lab.A.Inverse().InfinityNorm()));
                return Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
                    Judge.Within($"E_α(At^α){at}", late[i, j], Decayed)
                );
            },
        };

    private static Law Matignon =>
        new(
            "matignon",
            "The stability test says what solutions do: stable systems decay and unstable ones grow, "
                + "also with eigenvalues in the right half plane.",
            "by t^α = 1e5·‖A⁻¹‖ a computed solution has fallen a thousandfold if stable, "
                + "and grown a millionfold if not"
        )
        {
            Tests = Subject.Stability,
            Over = [new("alpha", 0.3, 0.97)],
            Matrix = RandomMatrices.General(2, 4),
            Given = [Clear],
            Cases = 200,
            Check = lab =>
            {
                lab.Method = "a second run of the adaptive solver";
                LocalStability observed = LinearGrowth.Of(lab.A, lab["alpha"]);
                if (observed == LocalStability.Undecided)
                {
                    return Evidence.Undecided("the computed solution neither grows nor decays");
                }

                return Agrees(lab.Subject.Stability(lab.A, lab["alpha"]), observed, "the solutions");
            },
        };

    private static Law UnequalOrders =>
        new(
            "argument-principle",
            "The test for unequal orders agrees with Matignon's on a system with orders α and α/2, "
                + "rewritten with one order.",
            "the zero count of det(diag(s^αᵢ) − A) gives the verdict of the enlarged system of order α/2"
        )
        {
            Over = [new("alpha", 0.2, 1)],
            Matrix = RandomMatrices.General(2, 4),
            Cases = 200,
            Check = lab =>
            {
                double alpha = lab["alpha"];
                double[] orders = [alpha, .. Enumerable.Repeat(alpha / 2, lab.A.RowCount - 1)];
                LocalStability byZeroCount = MatignonSector.Test(lab.A, orders);
                LocalStability byOneOrder = MatignonSector.Test(Enlarged(lab.A), alpha / 2);
                return Agrees(byZeroCount, byOneOrder, "Matignon's test");
            },
        };

    /// <summary>D^α x₀ = (Ax)₀ becomes D^(α/2) x₀ = u and D^(α/2) u = (Ax)₀, with u as a new last state.</summary>
    private static Matrix Enlarged(Matrix a)
    {
        int n = a.RowCount;
        int u = n;
        Matrix enlarged = Matrix.Build.Dense(n + 1, n + 1);
        enlarged[0, u] = 1;
        foreach ((int i, int j, double entry) in a.EnumerateIndexed())
        {
            int row = i == 0 ? u : i;
            enlarged[row, j] = entry;
        }

        return enlarged;
    }

    private static Law RouthHurwitzCases =>
        new(
            "routh-hurwitz",
            "Where a fractional Routh-Hurwitz case applies, it gives the verdict of Matignon's test.",
            "the case's conclusion from a₁, …, aₙ is that from the eigenvalues"
        )
        {
            Source = $"{Sources.SidiAmmi}, the cases (i) to (iv) after Theorem 10",
            Over = [new("alpha", 0.1, 1)],
            Matrix = RandomMatrices.General(1, 3),
            Given =
            [
                new("a-case-applies", "one of the cases applies", lab =>
                    Evidence.Exactly(ByCoefficients(lab) != LocalStability.Undecided)
                ),
            ],
            Cases = 1000,
            Check = lab => Agrees(ByCoefficients(lab), MatignonSector.Test(lab.A, lab["alpha"]), "Matignon's test"),
        };

    private static LocalStability ByCoefficients(Lab lab) =>
        RouthHurwitz.Classify(CharacteristicPolynomial.Coefficients(lab.A), lab["alpha"]).Stability;

    private static Law SpectrumIgnoresUnits =>
        new(
            "spectrum-ignores-units",
            "Changing the units of the states does not move the spectrum.",
            "ρ(DAD⁻¹) = ρ(A) for D = diag(1, 10^step, 10^(2·step), …), within the enclosure of the eigenvalues"
        )
        {
            Over = [new("step", 1, 8) { IsWhole = true }],
            Matrix = RandomMatrices.General(2, 5),
            Check = lab =>
            {
                Real radius = RadiusUnderRounding(lab.A);
                Matrix scaled = lab.A.MapIndexed((i, j, entry) => entry * Math.Pow(10, lab["step"] * (i - j)));
                return Judge.Equal("ρ(DAD⁻¹)", Spectrum.Radius(scaled), "ρ(A)", radius, scale: lab.A.LargestEntry());
            },
        };

    /// <summary>Encloses the spectral radius of the matrices that rounding can make of A. Zeros stay zeros.</summary>
    private static Real RadiusUnderRounding(Matrix a)
    {
        // Rounding the scaled entries and the QR iteration together perturb A by some tens of ulps.
        const double RelativePerturbation = 1e-14;

        double perturbation = RelativePerturbation * a.LargestEntry();
        Real Perturbed(int i, int j) => a[i, j] == 0 ? 0 : ((Real)a[i, j]).Widen(perturbation);
        EigenvalueDisk[] disks = EigenvalueDisk.Of(IntervalMatrix<BigFloat>.Build(a.RowCount, Perturbed));
        return disks
            .Select(disk => Real.Around(new Estimate<double>(disk.Centre.Magnitude, disk.Radius)))
            .Aggregate(Real.Max);
    }

    private static Evidence Agrees(LocalStability found, LocalStability expected, string expectedFrom)
    {
        if (found == LocalStability.Undecided || expected == LocalStability.Undecided)
        {
            return Evidence.Undecided("the spectrum touches the boundary of stability");
        }

        string detail = $"the verdict is {found}, and that of {expectedFrom} is {expected}".ToLowerInvariant();
        return Evidence.Exactly(found == expected) with { Detail = detail };
    }
}
