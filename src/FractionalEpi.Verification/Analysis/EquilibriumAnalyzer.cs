using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using FractionalEpi.Stability.Equilibria;
using FractionalEpi.Stability.Spectra;

namespace FractionalEpi.Verification.Analysis;

/// <summary>Builds the <see cref="EquilibriumSummary"/> of each equilibrium.</summary>
internal sealed class EquilibriumAnalyzer(Epidemic epidemic, Remarks remarks)
{
    /// <summary><see cref="RouthHurwitz"/> has conditions for polynomials up to this degree.</summary>
    private const int MaxRouthHurwitzDegree = 3;

    public EquilibriumSummary[] SummarizeEndemic() => [.. epidemic.AllEndemic.Select(Summarize)];

    public EquilibriumSummary Summarize(Equilibrium equilibrium)
    {
        double[] state = StateWithTotals(equilibrium);
        Linearization<Float64>? quick = remarks.Attempt("The linearisation", () =>
            epidemic.Linearize<Float64>(equilibrium)
        );
        if (quick is null)
        {
            return new(
                state,
                equilibrium.Residual,
                Eigenvalues: [],
                LocalStability.Undecided,
                CriticalOrder: null,
                Coefficients: [],
                RouthHurwitz: null
            );
        }

        // A small Jacobian is analysed in high precision, and a large one in doubles.
        bool isSmall = quick.Jacobian.Size <= EigenvalueDisk.MaxEnclosedBlock;
        EigenvalueDisk[] disks = isSmall ? epidemic.Linearize<BigFloat>(equilibrium).Eigenvalues : quick.Eigenvalues;
        double[] coefficients =
            isSmall && quick.Jacobian.Size > 0 ? CharacteristicPolynomial.Coefficients(quick.Jacobian.Middle) : [];
        LocalStability stability = StabilityOf(equilibrium, quick, isSmall);
        bool hasRouthHurwitzCase =
            quick.HasOneOrder
            && coefficients.Length is > 0 and <= MaxRouthHurwitzDegree
            && stability != LocalStability.Undecided;
        return new(
            state,
            equilibrium.Residual,
            Eigenvalues: [.. disks.Select(Shown)],
            stability,
            CriticalOrder: quick.HasOneOrder ? MatignonSector.Order(disks) : null,
            coefficients,
            RouthHurwitz: hasRouthHurwitzCase ? RouthHurwitz.Classify(coefficients, quick.Order) : null
        );
    }

    /// <summary>The centre of a disk: as 0 if the disk holds 0, and as real if it meets the real axis.</summary>
    private static Complex Shown(EigenvalueDisk disk)
    {
        double real = disk.Centre.Magnitude <= disk.Radius ? 0 : disk.Centre.Real;
        double imaginary = Math.Abs(disk.Centre.Imaginary) <= disk.Radius ? 0 : disk.Centre.Imaginary;
        return new(real, imaginary);
    }

    private double[] StateWithTotals(Equilibrium equilibrium)
    {
        double Value(Interval<Float64> enclosure, int state) =>
            epidemic.Model.RunningTotals.Contains(state) ? enclosure.MiddleOrNaN : equilibrium.State[state];

        return [.. epidemic.EncloseWithTotals<Float64>(equilibrium).Select(Value)];
    }

    private LocalStability StabilityOf(Equilibrium equilibrium, Linearization<Float64> quick, bool isSmall)
    {
        try
        {
            return isSmall ? epidemic.Linearize<BigFloat>(equilibrium).Stability : quick.Stability;
        }
        catch (UndecidedException failure)
        {
            remarks.AddProblem("Stability", failure);
            return LocalStability.Undecided;
        }
    }
}
