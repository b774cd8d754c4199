using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FractionalEpi.Verification.Search;

/// <summary>Drives a claim's margin down.</summary>
/// <param name="examiner">Evaluates the cases.</param>
/// <param name="aim">Brings a case that left the hypotheses back; null where they are wide enough to be a mere wall.</param>
internal sealed class MarginDescent(Examiner examiner, HypothesisAim? aim)
{
    private const double Wall = 1e100;

    public int Evaluations { get; private set; }

    /// <summary>
    /// Redraws two values at a time, keeping what lowers the relative margin. With many variables this finds the few
    /// that must be extreme together, which a simplex, moving all of them a little, does not.
    /// </summary>
    public void Redraw(Func<Case> draw, Random random, int budget, Func<Observation, bool> isDone)
    {
        int[] free = examiner.Claim.Space.Free;
        (Case? Case, double Margin) best = (null, double.PositiveInfinity);
        for (int end = Evaluations + budget; Evaluations < end; Evaluations++)
        {
            Case fresh = draw(),
                sample = best.Case is null
                    ? fresh
                    : random.GetItems(free, 2).Aggregate(best.Case, (changed, k) => changed.With(k, fresh.Values[k]));
            if (examiner.Observe(sample) is { Conclusion: { } conclusion } observation)
            {
                end = isDone(observation) ? 0 : end;
                best = conclusion.RelativeMargin < best.Margin ? (sample, conclusion.RelativeMargin) : best;
            }
        }
    }

    /// <summary>The Nelder-Mead method, from one starting case.</summary>
    /// <param name="start">A case that meets the hypotheses.</param>
    /// <param name="variant">Odd ones use log scales. From 2 on the margin is taken relative to its terms, since they often vanish together.</param>
    /// <param name="budget">The most evaluations.</param>
    /// <param name="isDone">Sees every admitted case, and ends the descent by returning true.</param>
    public void Run(Case start, int variant, int budget, Func<Observation, bool> isDone)
    {
        bool logScale = variant % 2 == 1,
            relative = variant % 4 >= 2;
        var box = new UnitBox(examiner.Claim.Space, start, logScale);
        int end = Evaluations + budget;
        double Objective(Vector<double> point)
        {
            // Once finished, a constant makes the minimiser stop.
            if (Evaluations++ >= end)
            {
                Evaluations--;
                return -Wall;
            }

            Observation observation = examiner.Observe(box.At([.. point]));
            if (observation.Conclusion is null && aim?.Admit(observation.Case, logScale) is { } admitted)
            {
                observation = examiner.Observe(admitted);
            }

            end = observation.Conclusion is not null && isDone(observation) ? 0 : end;
            if (observation.Conclusion is not { Margin: > -Wall and < Wall } conclusion)
            {
                return Wall;
            }

            // Outside the box the margin is that on the face, so a slope is added to lead back in.
            double margin = relative ? conclusion.RelativeMargin : conclusion.Margin;
            return margin + (Math.Abs(margin) * point.Sum(u => Math.Abs(u - Math.Clamp(u, 0, 1))));
        }

        Vector<double> anchor = Vector<double>.Build.DenseOfArray(box.Anchor);
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Objective),
                anchor,
                anchor.Map(u => u < 0.5 ? 0.15 : -0.15, Zeros.Include),
                1e-12,
                budget
            );
        }
        catch (MaximumIterationsException)
        {
            // The budget is the usual end; what was found has gone to isDone.
        }
    }
}
