using FractionalEpi.Expressions;
using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>A run for always() to look at.</summary>
/// <param name="Solution">The run.</param>
/// <param name="End">How far to look.</param>
/// <param name="IsFarEnough">Whether that is the stated horizon, or past all that the model's own time scales can bring.</param>
internal sealed record Outlook(AdaptiveSolution Solution, double End, bool IsFarEnough)
{
    /// <summary>Whether the motion goes on after the end, as a cycle does, so that not all of it has been seen.</summary>
    public bool IsCut { get; init; }

    /// <summary>How much further a tail can be followed, if a condition is still heading for a violation; 0 if no further.</summary>
    public double Furthest { get; init; }
}

/// <summary>How far always() looks when a claim does not say: the model's own time scales decide.</summary>
internal sealed class Horizon(AdaptiveTrajectory trajectory, IEnumerable<Expression> condition)
{
    /// <summary>Tails decay like t^−α, so even a fast model is followed this far.</summary>
    private const double Usual = 1e9;

    /// <summary>A slow model is followed until t^α is this many of its slowest time scales, when 1 % of a tail is left.</summary>
    private const double TailScales = 100;

    /// <summary>But not past this many of its fastest, where rounding in a conserved total has built up to 1e-6.</summary>
    private const double MostFastScales = 1e10;

    private const double Latest = 1e100;

    /// <summary>The solver goes on to this many times the last switch.</summary>
    private const double PastSwitch = 1e3;

    /// <summary>A forced model is followed for at least this long, this many periods and this many steps.</summary>
    private const double LeastForced = 1e3;
    private const double LeastPeriods = 12;
    private const int LeastForcedSteps = 500;

    /// <summary>Enough for a hundred turns of a cycle. Only a run that has not settled into one gets the full budget.</summary>
    private const int FirstBudget = 2500;

    /// <summary>A lasting motion has shown all that it will after this many of its slowest time scales…</summary>
    private const double CycleScales = 5;

    /// <summary>…if its last third widens no state's range by more than this share.</summary>
    private const double Widening = 0.01;

    /// <summary>A rate below this share of the fastest is the rounding of a zero eigenvalue.</summary>
    private const double ZeroRate = 1e-13;

    private readonly ModelCase model = trajectory.Model;

    private double Order => model.RequireOrders().Min();

    private double LastSwitch =>
        Math.Max(
            model.Model.TimeDependence.LastSwitch(model.Variables),
            condition.Any(e => e.UsesTime) ? new TimeDependence(condition).LastSwitch(model.Variables) : 0
        );

    public static Outlook Stated(AdaptiveTrajectory trajectory, double horizon)
    {
        AdaptiveSolution solution = trajectory.Until(horizon);
        return new(solution, Math.Min(horizon, solution.End), solution.End >= horizon);
    }

    public Outlook Find() => model.Model.TimeDependence.IsPeriodic ? Forced() : Free();

    /// <summary>Steps grow geometrically unless the model cycles, so a distant horizon is cheap.</summary>
    private Outlook Free()
    {
        double lastSwitch = model.Model.IsAutonomous && !condition.Any(e => e.UsesTime) ? 0 : LastSwitch;
        double end = Math.Max(Usual, PastSwitch * lastSwitch);
        AdaptiveSolution solution = trajectory.Until(end, FirstBudget);
        if (solution.Status == SolverStatus.StepBudget && !(solution.End > 2 * lastSwitch && HasShownAll(solution)))
        {
            solution = trajectory.Until(end);
        }

        if (solution.End < end)
        {
            return Cut(solution, lastSwitch);
        }

        return ToSlowestScale(solution, end, lastSwitch);
    }

    /// <summary>From a run that has reached its end: on to the slowest time scale, or back to where rounding is still small.</summary>
    private Outlook ToSlowestScale(AdaptiveSolution solution, double end, double lastSwitch)
    {
        (double needed, double furthest) = Limits(solution, end);
        if (needed > end)
        {
            solution = trajectory.Until(needed);
            return new(solution, Math.Min(needed, solution.End), solution.End >= end) { Furthest = furthest };
        }

        // In a fast closed model, rounding in the total keeps building up long after all motion has ended.
        const double SharpEnough = 1e-5;
        bool IsSharp(double t) =>
            MaxNorm.Of(solution.ErrorAt(t)) <= SharpEnough * Math.Max(model.Scale, MaxNorm.Of(solution.At(t)));
        double sharp = IsSharp(end) ? end : solution.Times.Last(IsSharp);
        return new(solution, sharp >= Math.Max(needed, PastSwitch * lastSwitch) ? sharp : end, true)
        {
            Furthest = furthest,
        };
    }

    /// <summary>Forcing keeps the steps short for ever, so the horizon grows only until the motion repeats.</summary>
    private Outlook Forced()
    {
        const double Growth = 4;
        double lastSwitch = LastSwitch;
        double period = model.Model.TimeDependence.LongestPeriod(model.Variables);
        double end = Math.Max(LeastForced, Math.Max(2 * lastSwitch, LeastPeriods * period));
        while (true)
        {
            AdaptiveSolution solution = trajectory.Until(end);
            if (solution.End < end)
            {
                return Cut(solution, Math.Max(lastSwitch, LeastPeriods * period / 2));
            }

            if (end >= Usual)
            {
                return ToSlowestScale(solution, end, lastSwitch);
            }

            if (solution.Steps >= LeastForcedSteps && HasShownAll(solution))
            {
                return new(solution, end, true) { IsCut = true };
            }
            end = Math.Min(Growth * end, Usual);
        }
    }

    private Outlook Cut(AdaptiveSolution solution, double lastEvent)
    {
        bool isPastEvents = solution.Status == SolverStatus.StepBudget && solution.End > 2 * lastEvent;
        return new(solution, solution.End, isPastEvents && HasShownAll(solution)) { IsCut = isPastEvents };
    }

    /// <summary>The time that the slowest scale needs, and the latest that the fastest allows.</summary>
    private (double Needed, double Furthest) Limits(AdaptiveSolution solution, double end)
    {
        double[] rates = Rates(solution, [end]);
        if (rates.Length == 0)
        {
            // Nothing restores or drives the state, so its own drift sets the time scale.
            double[] field = new double[model.Dimension];
            model.Field(end, solution.At(end), field);
            rates = [MaxNorm.Of(field) / Math.Max(model.Scale, MaxNorm.Of(solution.At(end)))];
        }

        double TimeFor(double power) =>
            double.IsFinite(power)
                ? Arithmetic.DecimalText.Round(Math.Min(Math.Pow(power, 1 / Order), Latest), 1)
                : end;
        double furthest = TimeFor(MostFastScales / rates.Max());
        return (Math.Min(TimeFor(TailScales / rates.Min()), furthest), furthest);
    }

    /// <summary>Whether a run that keeps moving has settled into ranges that it no longer leaves.</summary>
    private bool HasShownAll(AdaptiveSolution solution)
    {
        // A state whose troughs still deepen by this factor is on its way down, however small it is beside its peaks.
        const double Deepening = 0.9;

        double[] lateTimes = [.. solution.Times.Where(t => t >= solution.End * 2 / 3)];
        double[][] early = [.. solution.Times.Where(t => t < solution.End * 2 / 3).Select(solution.At)];
        double[][] late = [.. lateTimes.Select(solution.At)];
        bool troughsDeepen = false;
        foreach (int i in Expression.StatesIn(model.Model.Field.Concat(condition)))
        {
            (double low, double high) = (early.Min(x => x[i]), early.Max(x => x[i]));
            (double lateLow, double lateHigh) = (late.Min(x => x[i]), late.Max(x => x[i]));
            if (
                Math.Max(lateHigh - high, low - lateLow)
                > (Widening * (high - low)) + solution.ErrorAt(solution.End)[i]
            )
            {
                return false;
            }

            double middleLow = early.Skip(early.Length / 2).Min(x => x[i]);
            double middleHigh = early.Skip(early.Length / 2).Max(x => x[i]);
            if (lateLow >= 0 && lateHigh > middleHigh / Deepening)
            {
                // It grows from far below its earlier values, as an infection does before it returns.
                return false;
            }

            troughsDeepen |= lateLow >= 0 && lateLow < Deepening * middleLow;
        }

        double slowest = Rates(solution, lateTimes).DefaultIfEmpty(0).Min();
        return slowest * Math.Pow(solution.End, Order) >= CycleScales || (!troughsDeepen && !Drifts(early, late));
    }

    /// <summary>Whether some state's late range has moved clear of its range in the middle of the run.</summary>
    private bool Drifts(double[][] early, double[][] late)
    {
        // A range that repeats overlaps the one before by much more than this share.
        const double Overlap = 0.8;
        foreach (int i in Expression.StatesIn(model.Model.Field))
        {
            double[] before = [.. early.Skip(early.Length / 2).Select(x => x[i])];
            double[] after = [.. late.Select(x => x[i])];
            double shared = Math.Min(before.Max(), after.Max()) - Math.Max(before.Min(), after.Min());
            if (shared < Overlap * (after.Max() - after.Min()))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The sizes of the eigenvalues of the Jacobian averaged over some times, without those that are zero.</summary>
    private double[] Rates(AdaptiveSolution solution, double[] times)
    {
        int n = model.Dimension;
        if (model.Jacobian is null)
        {
            return [];
        }

        var mean = Matrix<double>.Build.Dense(n, n);
        double[] jacobian = new double[n * n];
        double span = times[^1] - times[0];
        foreach ((int k, double t) in times.Index())
        {
            double weight = span == 0 ? 1 : (t - times[Math.Max(k - 1, 0)]) / span;
            model.Jacobian(t, solution.At(t), jacobian);
            mean.MapIndexedInplace((i, j, entry) => entry + (weight * jacobian[(i * n) + j]), Zeros.Include);
        }

        if (!mean.ForAll(double.IsFinite))
        {
            return [];
        }

        double[] sizes = [.. Spectrum.Eigenvalues(mean).Select(value => value.Magnitude)];
        return [.. sizes.Where(size => size > ZeroRate * sizes.Max())];
    }
}
