using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>
/// Moves a case into the set where the hypotheses hold, by Newton steps on the margin of the one that fails. That
/// reaches sets far too thin to hit by sampling.
/// </summary>
internal sealed class HypothesisAim(Examiner examiner, Tally tally)
{
    private const int MaxSteps = 40;
    private const double Difference = 1e-8;

    public int Evaluations { get; private set; }

    /// <summary>A nearby case that meets the hypotheses, or null.</summary>
    public Case? Admit(Case sample, bool logScale)
    {
        CaseSpace space = examiner.Claim.Space;
        Observation current = Observe(sample);
        double best = double.NegativeInfinity;
        for (int step = 0, idle = 0; step < MaxSteps && idle < 6 && current.Admission.Truth == Truth.False; step++)
        {
            var box = new UnitBox(space, current.Case, logScale);
            double[] point = box.Anchor,
                slope = Gradient(box, current);
            double norm = slope.Sum(g => g * g),
                margin = current.Admission.Margin;
            if (!(norm > 0 && double.IsFinite(norm)))
            {
                break;
            }

            if (current.Admission.Sides?.Relation == Relation.Equal)
            {
                // The solution for one name may be a short decimal where that for another is not, so they take turns.
                int[] order =
                [
                    .. slope
                        .Index()
                        .Where(entry => entry.Item != 0)
                        .OrderByDescending(entry => Math.Abs(entry.Item))
                        .Select(entry => entry.Index),
                ];
                current = SolveEquality(current, space.Free[order[step % order.Length]]);
            }
            else
            {
                // A slight overshoot lands inside a thin band; an occasional large one escapes a narrow corner.
                double length = Math.Max(-margin * (step % 3 == 2 ? 1.3 : 1.001), 1e-14 * Math.Sqrt(norm)) / norm;
                current = Observe(box.At([.. point.Zip(slope, (u, g) => u + (length * g))]));
            }

            (best, idle) = margin > best * 0.9 ? (margin, 0) : (best, idle + 1);
        }

        tally.Unreached += current.Admission.JustMissesEquality ? 1 : 0;
        return current.Admission.IsMet ? current.Case : null;
    }

    private Observation Observe(Case sample)
    {
        Evaluations++;
        Observation observation = examiner.Observe(sample, conclude: false);
        tally.Note(observation);
        return observation;
    }

    /// <summary>The margin of the hypothesis that <paramref name="failing"/> stopped at, for another case.</summary>
    private double MarginAt(Case sample, Observation failing) =>
        Observe(sample).Hypotheses.ElementAtOrDefault(failing.Hypotheses.Count - 1)?.Margin ?? double.NaN;

    /// <summary>Components that point out of the box at a face are dropped.</summary>
    private double[] Gradient(UnitBox box, Observation failing)
    {
        double[] point = box.Anchor;
        return
        [
            .. point.Select(
                (u, k) =>
                {
                    double step = u < 0.5 ? Difference : -Difference;
                    double slope =
                        (
                            MarginAt(box.At([.. point[..k], u + step, .. point[(k + 1)..]]), failing)
                            - failing.Admission.Margin
                        ) / step;
                    return !double.IsFinite(slope) || (u <= 0 && slope < 0) || (u >= 1 && slope > 0) ? 0 : slope;
                }
            ),
        ];
    }

    /// <summary>An equality holds only exactly, so the other values are made short decimals and one is solved for and rounded.</summary>
    private Observation SolveEquality(Observation failing, int index)
    {
        IReadOnlyList<Variable> variables = examiner.Claim.Space.Variables;
        Variable variable = variables[index];
        Case sample = failing.Case with
        {
            Values =
            [
                .. failing.Case.Values.Zip(variables, (value, range) =>
                    Math.Clamp(DecimalText.Round(value, 3), range.Low, range.High)
                ),
            ],
        };
        double Gap(double x) =>
            Observe(sample.With(index, x)).Hypotheses.ElementAtOrDefault(failing.Hypotheses.Count - 1)?.Sides
                is { } sides
                ? sides.Left.Value - sides.Right.Value
                : double.NaN;

        double a = sample.Values[index],
            b = double.Lerp(a, a == variable.High ? variable.Low : variable.High, 1e-3),
            gapA = Gap(a);
        for (int k = 0; k < 12 && Gap(b) is var gapB && double.IsFinite(gapB - gapA) && gapB != gapA; k++)
        {
            (a, gapA, b) = (b, gapB, Math.Clamp(b - (gapB * (b - a) / (gapB - gapA)), variable.Low, variable.High));
        }

        return Observe(sample.With(index, Math.Clamp(DecimalText.Round(b, 13), variable.Low, variable.High)));
    }
}
