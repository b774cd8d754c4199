using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Verification.Studies.SpecialCases;

/// <summary>Finds where a function of one varied name changes its sign, or starts or stops being zero.</summary>
internal static class SignChanges
{
    /// <summary>
    /// Halvings that take any gap of the grid down to neighbouring doubles, unless the change is at zero.
    /// </summary>
    private const int MaxHalvings = 70;

    /// <summary>The changes between neighbours on a grid, each by bisection; the nearest to the start first.</summary>
    /// <param name="function">NaN where it has no value.</param>
    /// <param name="range">The name's range.</param>
    /// <param name="start">A value to look at besides the grid.</param>
    /// <param name="points">The size of the grid on the linear scale, and again on the logarithmic one.</param>
    public static IEnumerable<double> Find(Func<double, double> function, Variable range, double start, int points)
    {
        List<(double X, int Sign)> samples = [];
        foreach (double x in Grid(range, points).Append(start).Distinct().Order())
        {
            double value = function(x);
            if (!double.IsNaN(value))
            {
                samples.Add((x, Math.Sign(value)));
            }
        }

        return samples
            .Zip(samples.Skip(1))
            .Where(pair => pair.First.Sign != pair.Second.Sign)
            .OrderBy(pair => Math.Abs(pair.First.X - start))
            .Select(pair => Bisect(function, pair.First.X, pair.Second.X, pair.First.Sign))
            .Distinct();
    }

    private static IEnumerable<double> Grid(Variable range, int points)
    {
        for (int k = 0; k <= points; k++)
        {
            double share = (double)k / points;
            yield return range.FromUnit(share, logScale: false);
            yield return range.FromUnit(share, logScale: true);
        }
    }

    private static double Bisect(Func<double, double> function, double low, double high, int lowSign)
    {
        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            double middle = (low / 2) + (high / 2);
            if (middle <= low || middle >= high)
            {
                break;
            }

            double value = function(middle);
            if (double.IsNaN(value))
            {
                // A count of equilibria is undecided right at its jump.
                return middle;
            }

            if (Math.Sign(value) == lowSign)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        // Where the function is zero on one side, the result is on that side.
        return lowSign == 0 ? low : high;
    }
}
