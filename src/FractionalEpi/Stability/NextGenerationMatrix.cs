using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.Stability.Equilibria;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Stability;

/// <summary>The matrices F and V of van den Driessche and Watmough (2002) at a disease-free equilibrium, and enclosures of the reproduction numbers.</summary>
internal sealed class NextGenerationMatrix<T>
    where T : struct, IReal<T>, IEndpoint<T>
{
    private readonly EpidemicModel epidemic;
    private readonly int n;

    public NextGenerationMatrix(EpidemicModel epidemic, Equilibrium diseaseFree)
    {
        this.epidemic = epidemic;
        n = epidemic.Infected.Length;
        (F, V) = (diseaseFree.Slopes<T>(epidemic.Transmission), diseaseFree.Slopes<T>(epidemic.Transition));
        if (!F.Concat(V).All(entry => entry.IsDefined))
        {
            throw new UndecidedException("the equations are not differentiable at the disease-free equilibrium");
        }
    }

    public Interval<T>[] F { get; }

    public Interval<T>[] V { get; }

    /// <summary>New infections never fall as infection rises.</summary>
    public bool IsTransmissionNonNegative => !F.Any(entry => entry.IsNegative);

    /// <summary>No infected state drains another.</summary>
    public bool HasTransitionSigns => !V.Where((entry, k) => k / n != k % n && entry.IsPositive).Any();

    /// <summary>Without new infections every infected state empties: V is a nonsingular M-matrix.</summary>
    public bool DoesInfectionEnd => HasTransitionSigns && IsNonsingularM(V) == true;

    /// <summary>What to look at if V is not a nonsingular M-matrix.</summary>
    public string WhyInfectionLasts
    {
        get
        {
            int[] trapped = [.. epidemic.Infected.Where((_, k) => !V[(k * n) + k].IsPositive)];
            return trapped.Length > 0
                ? $"On balance no one leaves {epidemic.Names(trapped)}, so an infection there never ends. If it breeds, name that under 'new-infections'."
                : "Check the lists 'infected' and 'new-infections'.";
        }
    }

    /// <summary>ρ(FV⁻¹).</summary>
    public Interval<T> ReproductionNumber() => Radius(F, V);

    /// <summary>ρ(MD⁻¹) with D = diag V and M = F − V + D, as Almeida, Martins and Silva (2021) define it.</summary>
    public Interval<T> SplitReproductionNumber() =>
        Radius(
            [.. F.Select((entry, k) => k / n == k % n ? entry : entry - V[k])],
            [.. V.Select((entry, k) => k / n == k % n ? entry : 0)]
        );

    public Matrix<double> Rounded(Interval<T>[] entries) =>
        Matrix<double>.Build.Dense(n, n, (i, j) =>
            entries[(i * n) + j] is var x && x.Contains(0) ? 0 : x.Middle.ToDouble()
        );

    /// <summary>ρ(gain · loss⁻¹) &lt; r exactly when r·loss − gain is a nonsingular M-matrix, so bisection encloses it, reducible or not.</summary>
    private Interval<T> Radius(Interval<T>[] gain, Interval<T>[] loss)
    {
        if (!IsTransmissionNonNegative || !DoesInfectionEnd)
        {
            throw new UndecidedException(
                IsTransmissionNonNegative
                    ? "V is not a nonsingular M-matrix, so R0 is not defined"
                    : "F has a negative entry, so R0 is not defined",
                WhyInfectionLasts
            );
        }

        double guess = Spectrum.Radius(Rounded(gain) * Rounded(loss).Inverse());
        bool? IsAbove(T r) => IsNonsingularM([.. loss.Zip(gain, (l, g) => (Interval<T>.Point(r) * l) - g)]);
        T Bound(bool above)
        {
            // Outward from the guess until the side is certain, then back by bisection.
            T sure = guess,
                unsure = guess;
            for (
                double gap = (4 * Rounding.Epsilon * guess) + 1e-200;
                IsAbove(sure = guess + (above ? gap : -gap)) != above;
                gap = Math.Max(gap * 8, 1e-100)
            )
            {
                if (gap > guess && (!above || gap > 1e6 * (guess + 1)))
                {
                    return above ? throw new UndecidedException("R0 is too ill-conditioned to enclose") : default;
                }
            }

            unsure -= (sure - guess) * 64;
            for (int k = 0; k < T.Bits - 44; k++)
            {
                T middle = (sure + unsure) * 0.5;
                (sure, unsure) = IsAbove(middle) == above ? (middle, unsure) : (sure, middle);
            }

            return sure;
        }

        return gain.All(entry => entry.Is(0)) ? 0 : Interval<T>.Max(0, new(Bound(above: false), Bound(above: true)));
    }

    /// <summary>A matrix with no positive entry off the diagonal is a nonsingular M-matrix when all its pivots are positive. Null if a pivot's sign is unknown.</summary>
    private bool? IsNonsingularM(Interval<T>[] matrix)
    {
        Interval<T>[] a = [.. matrix];
        for (int k = 0; k < n; k++)
        {
            Interval<T> pivot = a[(k * n) + k];
            if (!pivot.IsPositive)
            {
                return pivot.IsNonPositive ? false : null;
            }

            for (int i = k + 1; i < n; i++)
            {
                Interval<T> factor = a[(i * n) + k] / pivot;
                for (int j = k + 1; j < n && !factor.Is(0); j++)
                {
                    a[(i * n) + j] -= factor * a[(k * n) + j];
                }
            }
        }

        return true;
    }
}
