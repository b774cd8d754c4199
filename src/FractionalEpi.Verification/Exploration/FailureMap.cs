using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Search;

namespace FractionalEpi.Verification.Exploration;

internal enum Standing
{
    Holds,
    Fails,
    Outside,
    Undecided,
}

/// <summary>A stretch of one variable over which a claim has one standing.</summary>
internal sealed record Stretch(double From, double To, Standing Standing);

/// <summary>Where a claim holds and fails as one or two variables move and the rest stay fixed.</summary>
internal sealed class FailureMap(
    CheckableClaim claim,
    Case anchor,
    IReadOnlyList<string> dropped,
    CancellationToken cancellation
)
{
    private readonly Examiner examiner = new(claim, dropped, cancellation);
    private readonly SortedDictionary<(double X, double Y), (Standing Standing, double Margin)> points = [];

    /// <summary>Every point evaluated so far. Y is 0 for one variable.</summary>
    public IEnumerable<(double X, double Y, Standing Standing, double Margin)> Points =>
        points.Select(p => (p.Key.X, p.Key.Y, p.Value.Standing, p.Value.Margin));

    private bool IsQuick => claim.DefaultCases >= 1000;

    public static string Name(Standing standing) => standing.ToString().ToLowerInvariant();

    /// <summary>The witness if there is one, so that the map cuts through a failure; else the nominal values or the closest call.</summary>
    public static Case AnchorFor(ClaimResult result)
    {
        Case fallback = result.ClosestCall?.Case ?? result.Claim.Space.Stream(RunSettings.DefaultSeed).First();
        return result.Witness?.Case
            ?? fallback with
            {
                Values =
                [
                    .. result.Claim.Space.Variables.Zip(fallback.Values, (variable, value) =>
                        variable.Nominal is { } nominal && variable.Contains(nominal) ? nominal : value
                    ),
                ],
            };
    }

    /// <summary>Scans one variable, and bisects each change of standing.</summary>
    public List<Stretch> Along(int index)
    {
        Variable variable = claim.Space.Variables[index];
        Standing At(double x) => Evaluate((x, 0), anchor.With(index, x));
        int count = IsQuick ? 400 : 40;
        double[] grid =
        [
            .. Enumerable
                .Range(0, count + 1)
                .SelectMany(k =>
                    new[]
                    {
                        variable.FromUnit((double)k / count, logScale: false),
                        variable.FromUnit((double)k / count, logScale: true),
                    }
                )
                .Append(anchor.Values[index])
                .Distinct()
                .Order(),
        ];
        List<Stretch> stretches = [new(grid[0], grid[^1], At(grid[0]))];
        void Split(double low, double high)
        {
            double middle = variable.IsWhole ? Math.Floor((low + high) / 2) : (low + high) / 2;
            if (
                At(low) != At(high)
                && (
                    middle <= low
                    || high - low <= 1e-10 * Math.Max(Math.Abs(middle), 1e-6 * (variable.High - variable.Low))
                )
            )
            {
                stretches[^1] = stretches[^1] with { To = middle };
                stretches.Add(new(variable.IsWhole ? high : middle, grid[^1], At(high)));
            }
            else if (At(low) != At(high))
            {
                Split(low, middle);
                Split(middle, high);
            }
        }

        grid.Zip(grid.Skip(1)).ToList().ForEach(pair => Split(pair.First, pair.Second));

        // At a boundary itself the numerics cannot decide; that sliver is the boundary, not a stretch.
        stretches.RemoveAll(s =>
            s.Standing == Standing.Undecided
            && s.From > grid[0]
            && s.To < grid[^1]
            && s.To - s.From < 1e-8 * Math.Abs(s.To)
        );
        return stretches;
    }

    /// <summary>A grid over two variables, whose cells are quartered where their corners disagree or the anchor lies.</summary>
    public Figure Over(int first, int second)
    {
        (Variable x, Variable y) = (claim.Space.Variables[first], claim.Space.Variables[second]);
        (int cells, int depth) = IsQuick ? (24, 3) : (10, 2);
        double X(double u) => x.FromUnit(u, x.IsLogarithmic);
        double Y(double v) => y.FromUnit(v, y.IsLogarithmic);
        Standing At(double u, double v) => Evaluate((X(u), Y(v)), anchor.With(first, X(u)).With(second, Y(v)));
        (double ax, double ay) = (anchor.Values[first], anchor.Values[second]);
        List<(Standing Standing, (double, double, double, double) Cell)> leaves = [];
        void Fill(int i, int j, int level)
        {
            double size = 1.0 / (cells << level),
                u = i * size,
                v = j * size;
            Standing centre = At(u + (size / 2), v + (size / 2));
            bool mixed =
                Enumerable.Range(0, 4).Any(k => At((i + (k % 2)) * size, (j + (k / 2)) * size) != centre)
                || (ax >= X(u) && ax <= X(u + size) && ay >= Y(v) && ay <= Y(v + size));
            if (level < depth && mixed)
            {
                Enumerable.Range(0, 4).ToList().ForEach(k => Fill((2 * i) + (k % 2), (2 * j) + (k / 2), level + 1));
            }
            else
            {
                leaves.Add((centre, (X(u), X(u + size), Y(v), Y(v + size))));
            }
        }

        Enumerable.Range(0, cells * cells).ToList().ForEach(k => Fill(k % cells, k / cells, 0));
        (Standing Standing, string Label, Shade Shade)[] classes =
        [
            (Standing.Holds, "holds", Shade.Good),
            (Standing.Fails, "fails", Shade.Bad),
            (Standing.Outside, "outside the hypotheses", Shade.Neutral),
            (Standing.Undecided, "undecided", Shade.Fair),
        ];
        return new(
            $"Where the claim holds and fails over {x.Name} and {y.Name}.",
            new(x.Name, x.IsLogarithmic),
            new(y.Name, y.IsLogarithmic),
            Evaluate((ax, ay), anchor) == Standing.Fails ? [new("witness", [(ax, ay)], Stroke.Witness)] : []
        )
        {
            Regions =
            [
                .. classes.Select(c => new Region(
                    c.Label,
                    c.Shade,
                    [.. leaves.Where(leaf => leaf.Standing == c.Standing).Select(leaf => leaf.Cell)]
                )),
            ],
        };
    }

    private Standing Evaluate((double X, double Y) point, Case sample)
    {
        if (!points.TryGetValue(point, out (Standing Standing, double Margin) known))
        {
            Observation observation = examiner.Observe(sample);
            points[point] = known =
                (observation.Conclusion ?? observation.Admission).Truth == Truth.Unknown
                    ? (Standing.Undecided, double.NaN)
                : observation.Conclusion is not { } conclusion ? (Standing.Outside, double.NaN)
                : (conclusion.IsMet ? Standing.Holds : Standing.Fails, conclusion.Margin);
        }

        return known.Standing;
    }
}
