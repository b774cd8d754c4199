using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Verification.Search;

/// <summary>Plots both sides of the failed comparison along the variable that changes the outcome most.</summary>
internal static class WitnessSlice
{
    public static IEnumerable<Figure> Through(Witness witness, CheckableClaim claim, CancellationToken cancellation)
    {
        if (witness.Conclusion.Sides is not { } sides || !double.IsFinite(sides.Scale))
        {
            yield break;
        }

        if (claim.Space.Free.Length == 0)
        {
            yield return new(
                "The two sides of the comparison that fails.",
                new("value"),
                new(""),
                [
                    .. new[] { sides.Left, sides.Right }.Select(
                        (side, k) => new Series(side.Label, [(side.Value, 0)], k == 0 ? Stroke.Witness : Stroke.Points)
                    ),
                ]
            );
            yield break;
        }

        // Hypotheses are left aside here, so that the curves do not break off where they fail.
        var examiner = new Examiner(claim, [.. claim.Hypotheses.Select(hypothesis => hypothesis.Name)], cancellation);
        (double X, Evidence Evidence)[] Sweep(int index, int points) =>
            [
                .. Window(claim.Space.Variables[index], witness.Case.Values[index], points)
                    .Select(x => (x, examiner.Observe(witness.Case.With(index, x)).Conclusion!)),
            ];
        double Interest(int index) =>
            Sweep(index, 8).Select(point => point.Evidence).ToArray() is var all
                ? (all.Any(e => e.IsMet) ? 100 : 0)
                    + all.Select(e => Arithmetic.DecimalText.Of(e.Margin, 6)).Distinct().Count()
                : 0;

        int chosen = claim.Space.Free.MaxBy(Interest);
        Variable variable = claim.Space.Variables[chosen];
        (double X, Evidence Evidence)[] sweep = Sweep(chosen, claim.IsCheap ? 160 : 40);
        Series Curve(string label, Func<Sides, Side> pick, Stroke stroke) =>
            new(
                label,
                [
                    .. sweep.Select(point =>
                        (
                            point.X,
                            point.Evidence.Sides is { } found && pick(found).Label == label
                                ? pick(found).Value
                                : double.NaN
                        )
                    ),
                ],
                stroke
            );
        yield return new(
            $"Both sides as {variable.Name} varies{(witness.Case.Entries().Count() > 1 ? ", with the rest as in the witness" : "")}.",
            new(variable.Name, variable.IsLogarithmic),
            new("value"),
            [
                Curve(sides.Left.Label, s => s.Left, Stroke.Line),
                Curve(sides.Right.Label, s => s.Right, Stroke.Dashed),
                new("witness", [(witness.Case.Values[chosen], sides.Left.Value)], Stroke.Witness),
            ]
        );
    }

    /// <summary>The whole range, unless the witness would vanish in it.</summary>
    private static IEnumerable<double> Window(Variable variable, double centre, int points)
    {
        double reach = centre == 0 ? 3 : 3 * Math.Abs(centre);
        Variable window =
            variable.IsLogarithmic
                ? variable with
                {
                    Low = Math.Max(variable.Low, centre / 100),
                    High = Math.Min(variable.High, centre * 100),
                }
            : variable.High - variable.Low > 8 * reach
                ? variable with
                {
                    Low = Math.Max(variable.Low, centre - reach),
                    High = Math.Min(variable.High, centre + reach),
                }
            : variable;
        return Enumerable
            .Range(0, points + 1)
            .Select(k => window.FromUnit((double)k / points, variable.IsLogarithmic))
            .Append(centre)
            .Order();
    }
}
