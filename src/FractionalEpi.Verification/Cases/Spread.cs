using FractionalEpi.Arithmetic;

namespace FractionalEpi.Verification.Cases;

/// <summary>How many cases fell into each class of one variable.</summary>
internal sealed record Histogram(string Name, IReadOnlyList<(string Label, int Count)> Classes);

/// <summary>Counts where the tested cases lay, so that a reader can see whether the hard places were visited.</summary>
internal sealed class Spread(CaseSpace space)
{
    private const int DefaultClasses = 6;

    private readonly (double[] Limits, int[] Counts)[] numbers =
    [
        .. space.Variables.Select(Limits).Select(limits => (limits, new int[limits.Length - 1])),
    ];
    private readonly SortedDictionary<string, int> features = new(StringComparer.Ordinal);

    public void Add(Case sample)
    {
        foreach (((double[] limits, int[] counts), double value) in numbers.Zip(sample.Values))
        {
            int found = Array.BinarySearch(limits, value);
            counts[Math.Clamp(found >= 0 ? found : ~found - 1, 0, counts.Length - 1)]++;
        }

        foreach (string feature in sample.Matrix is null ? [] : MatrixVariable.Features(sample.Matrix))
        {
            features[feature] = features.GetValueOrDefault(feature) + 1;
        }
    }

    public Histogram[] Histograms() =>
        [
            .. space
                .Variables.Zip(numbers)
                .Where(pair => !pair.First.IsFixed)
                .Select(pair => new Histogram(
                    pair.First.Name,
                    [
                        .. pair.Second.Counts.Select(
                            (count, k) =>
                                (
                                    $"{DecimalText.Of(pair.Second.Limits[k], 10)} to {DecimalText.Of(pair.Second.Limits[k + 1], 10)}",
                                    count
                                )
                        ),
                    ]
                )),
            .. features.Count == 0
                ? []
                : (Histogram[])[new(Case.MatrixName, [.. features.Select(feature => (feature.Key, feature.Value))])],
        ];

    private static double[] Limits(Variable variable)
    {
        int digits = variable.IsFixed
            ? 1
            : (int)
                Math.Clamp(
                    2 + Math.Log10(Math.Max(-variable.Low, variable.High) / (variable.High - variable.Low)),
                    2,
                    15
                );
        IEnumerable<double> inner = variable.Classes
            ?? Enumerable
                .Range(1, DefaultClasses - 1)
                .Select(k =>
                    DecimalText.Round(variable.FromUnit((double)k / DefaultClasses, variable.IsLogarithmic), digits)
                );
        return
        [
            variable.Low,
            .. inner.Where(limit => limit > variable.Low && limit < variable.High).Distinct(),
            variable.High,
        ];
    }
}
