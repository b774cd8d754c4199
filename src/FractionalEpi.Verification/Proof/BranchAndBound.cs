using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Algebra;
using Box = FractionalEpi.Arithmetic.Interval<FractionalEpi.Arithmetic.Float64>;

namespace FractionalEpi.Verification.Proof;

/// <summary>Splits a box until on each part the conclusion is certain or the hypotheses are certainly false.</summary>
internal sealed class BranchAndBound(
    Goal hypotheses,
    Goal conclusion,
    Box[] whole,
    Func<Goal.Sign, bool> holdsEverywhere
)
{
    /// <summary>Interval operations, about a quarter of a second. Counting them and not the time keeps verdicts repeatable.</summary>
    private const long Budget = 8_000_000;

    private const int MaxBoxes = 60_000;
    private const int MaxSuspects = 100;

    private readonly Goal excluded = hypotheses.Negated();
    private readonly Dictionary<Expression, Enclosure> enclosures = [];
    private long spent;

    public int Boxes { get; private set; }

    /// <summary>The share of the volume that is settled.</summary>
    public double Settled { get; private set; }

    /// <summary>Whether the conclusion could be undefined on a part that is left.</summary>
    public bool MetSingularity { get; private set; }

    /// <summary>The centres of the parts that are left, by rising lower bound of the margin; none if all is settled.</summary>
    public List<double[]> Run(CancellationToken cancellation)
    {
        Queue<(Box[] Box, double Share, double Doubt, bool Singular)> open = new([(whole, 1, 0, false)]);
        List<(Box[] Box, double Share, double Doubt, bool Singular)> stuck = [];
        while (spent < Budget && Boxes < MaxBoxes && stuck.Count < MaxSuspects && open.TryDequeue(out var part))
        {
            cancellation.ThrowIfCancellationRequested();
            Boxes++;
            double[] blame = new double[whole.Length];
            (double doubt, bool singular) = (0, false);
            bool IsShown(Goal.Sign leaf, bool concludes)
            {
                Box range = Enclose(leaf.Difference, part.Box, blame);
                bool shown = (PolynomialSign.Of(range) & ~leaf.Allowed) == 0;
                (doubt, singular) =
                    shown || !concludes
                        ? (doubt, singular)
                        : (
                            range.IsDefined
                                ? (leaf.Allowed.HasFlag(Signs.Positive) ? range.Low : -range.High).ToDouble()
                                : 0,
                            singular || !range.IsDefined
                        );
                return shown;
            }

            if (
                excluded.Follows(leaf => IsShown(leaf, concludes: false))
                || conclusion.Follows(leaf => holdsEverywhere(leaf) || IsShown(leaf, concludes: true))
            )
            {
                Settled += part.Share;
            }
            else if (Split(part.Box, blame) is var (first, second, share))
            {
                open.Enqueue((first, part.Share * share, doubt, singular));
                open.Enqueue((second, part.Share * (1 - share), doubt, singular));
            }
            else
            {
                stuck.Add((part.Box, part.Share, doubt, singular));
            }
        }

        stuck.AddRange(open);
        MetSingularity = stuck.Any(part => part.Singular);
        return
        [
            .. stuck
                .OrderBy(part => part.Doubt)
                .Take(MaxSuspects)
                .Select(part => part.Box.Select(x => x.Middle.ToDouble()).ToArray()),
        ];
    }

    private Box Enclose(Expression e, Box[] box, double[] blame)
    {
        Enclosure enclosure = enclosures.GetValueOrDefault(e) ?? (enclosures[e] = new(e, box.Length));
        spent += enclosure.Cost;
        return enclosure.Over(box, blame);
    }

    /// <summary>Cuts the variable most to blame, or else the least cut: at zero, where claims are often tight, or by ratio if it spans decades.</summary>
    private (Box[] First, Box[] Second, double Share)? Split(Box[] box, double[] blame)
    {
        double Cut(Box x) =>
            (x.Low.ToDouble(), x.High.ToDouble()) switch
            {
                (< 0, > 0) => 0,
                (> 0 and var low, var high) when high > 16 * low => Math.Sqrt(low) * Math.Sqrt(high),
                _ => x.Middle.ToDouble(),
            };

        int[] candidates =
        [
            .. Enumerable
                .Range(0, box.Length)
                .Where(k => Cut(box[k]) > box[k].Low.ToDouble() && Cut(box[k]) < box[k].High.ToDouble()),
        ];
        if (candidates.Length == 0)
        {
            return null;
        }

        int chosen = candidates.MaxBy(k =>
            (double.IsFinite(blame[k]) ? blame[k] : 0) + (1e-3 * box[k].Radius.ToDouble() / whole[k].Radius.ToDouble())
        );
        (Box x, double cut) = (box[chosen], Cut(box[chosen]));
        return (
            [.. box[..chosen], new(x.Low, cut), .. box[(chosen + 1)..]],
            [.. box[..chosen], new(cut, x.High), .. box[(chosen + 1)..]],
            (cut - x.Low.ToDouble()) / (2 * x.Radius.ToDouble())
        );
    }
}
