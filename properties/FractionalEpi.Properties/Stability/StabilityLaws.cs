using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Harness;
using FractionalEpi.Properties.Matrices;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Spectra;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Stability;

internal static class StabilityLaws
{
    /// <summary>How far in order a spectrum must be from the boundary for growth or decay to show at the times used.</summary>
    private const double Clearance = 0.02;

    private static readonly Premise Clear = new(
        "clear",
        $"A is well conditioned, and its critical order is not within {Clearance} of α",
        lab =>
            Evidence.Exactly(
                lab.A.ConditionNumber() < 1e4
                    && Math.Abs(MatignonSector.CriticalOrder(lab.A) - lab["alpha"]) > Clearance
            )
    );

    public static IEnumerable<Law> All =>
        [
            new(
                "threshold",
                "For A = M − D with M ≥ 0 and D positive diagonal, the spectral bound of A is negative exactly when ρ(MD⁻¹) < 1.",
                "the sign of m(A), found exactly, is that of ρ(MD⁻¹) − 1 and of the computed m(A)"
            )
            {
                Source = $"{Sources.Almeida}, section 3",
                Note = "D is the negated diagonal of A. Within 1e-9 of the threshold a case is undecided.",
                Over = [new("gain", 0.1, 10) { Generator = _ => Draw.LogUniform(0.1, 10) }],
                Matrix = RandomMatrices.Metzler(1, 8, stiffest: 1e3),
                Given =
                [
                    MatrixPremises.Metzler,
                    new("losses", "the diagonal of A is negative", lab =>
                        Evidence.Exactly(lab.A.Diagonal().All(entry => entry < 0))
                    ),
                ],
                Check = lab =>
                {
                    Matrix a = lab.A.MapIndexed((i, j, entry) => i == j ? entry : entry * lab["gain"]);
                    double radius = Spectrum.Radius(a.MapIndexed((i, j, entry) => i == j ? 0 : -entry / a[j, j])),
                        sign = PerronRoot.Sign(PerronRoot.Exact(a));
                    lab.Method = "exact rational pivots for the sign of m(A)";
                    return Math.Abs(radius - 1) < 1e-9
                        ? Evidence.Undecided("ρ(MD⁻¹) is within 1e-9 of 1")
                        : Evidence.All(
                            Judge.NonNegative("sign m(A) · (ρ(MD⁻¹) − 1)", sign * (radius - 1)),
                            Judge.NonNegative("sign m(A) · the computed m(A)", sign * Spectrum.Bound(a))
                        );
                },
            },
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
                    Real[,] late = lab.Ml(lab["alpha"], 1, lab.A * (1e9 * lab.A.Inverse().InfinityNorm()));
                    return Judge.EveryEntry(lab.A.RowCount, (i, j, at) =>
                        Judge.Within($"E_α(At^α){at}", late[i, j], 1e-8)
                    );
                },
            },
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
                    return observed == LocalStability.Undecided
                        ? Evidence.Undecided("the computed solution neither grows nor decays")
                        : Agrees(lab.Subject.Stability(lab.A, lab["alpha"]), observed, "the solutions");
                },
            },
            new(
                "argument-principle",
                "The test for unequal orders agrees with Matignon's on a system with orders α and α/2, rewritten with one order.",
                "the zero count of det(diag(s^αᵢ) − A) gives the verdict of the enlarged system of order α/2"
            )
            {
                Over = [new("alpha", 0.2, 1)],
                Matrix = RandomMatrices.General(2, 4),
                Cases = 200,
                Check = lab =>
                {
                    // D^α x₀ = (Ax)₀ becomes D^(α/2) x₀ = u and D^(α/2) u = (Ax)₀.
                    int n = lab.A.RowCount;
                    Matrix enlarged = Matrix.Build.Dense(n + 1, n + 1, (i, j) => i == 0 ? (j == n ? 1 : 0)
                        : j == n ? 0
                        : lab.A[i % n, j]);
                    return Agrees(
                        MatignonSector.Test(lab.A, [lab["alpha"], .. Enumerable.Repeat(lab["alpha"] / 2, n - 1)]),
                        MatignonSector.Test(enlarged, lab["alpha"] / 2),
                        "Matignon's test"
                    );
                },
            },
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
            },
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
                    // Rounding the scaled entries and the QR iteration together perturb A by some tens of ulps.
                    double size = lab.A.LargestEntry();
                    EigenvalueDisk[] disks = EigenvalueDisk.Of(
                        IntervalMatrix<BigFloat>.Build(lab.A.RowCount, (i, j) =>
                            lab.A[i, j] == 0 ? 0 : ((Real)lab.A[i, j]).Widen(1e-14 * size)
                        )
                    );
                    double scaled = Spectrum.Radius(
                        lab.A.MapIndexed((i, j, entry) => entry * Math.Pow(10, lab["step"] * (i - j)))
                    );
                    Real radius = disks
                        .Select(disk => Real.Around(new Estimate<double>(disk.Centre.Magnitude, disk.Radius)))
                        .Aggregate(Real.Max);
                    return Judge.Equal("ρ(DAD⁻¹)", scaled, "ρ(A)", radius, size);
                },
            },
        ];

    private static LocalStability ByCoefficients(Lab lab) =>
        RouthHurwitz.Classify(CharacteristicPolynomial.Coefficients(lab.A), lab["alpha"]).Stability;

    private static Evidence Agrees(LocalStability found, LocalStability expected, string witness) =>
        found == LocalStability.Undecided || expected == LocalStability.Undecided
            ? Evidence.Undecided("the spectrum touches the boundary of stability")
            : Evidence.Exactly(found == expected) with
            {
                Detail = $"the verdict is {found}, and that of {witness} is {expected}".ToLowerInvariant(),
            };
}
