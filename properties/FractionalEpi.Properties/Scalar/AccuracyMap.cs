using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Scalar;

/// <summary>Maps of the true relative error of E_{α,α}(−x) over (α, x), for each method alone and for the front door.</summary>
internal static class AccuracyMap
{
    private const int Columns = 20;
    private const int Rows = 24;

    private static readonly (double Limit, string Label, Shade Shade)[] Bands =
    [
        (1e-15, "below 1e-15", Shade.Best),
        (1e-13, "below 1e-13", Shade.Good),
        (1e-8, "below 1e-8", Shade.Fair),
        (1e-2, "below 1e-2", Shade.Poor),
        (double.PositiveInfinity, "no digit, or no value", Shade.Neutral),
    ];

    private static readonly Lazy<(int Column, int Row, double Alpha, double Exact)[]> Cells = new(() =>
        [
            .. Enumerable
                .Range(0, Columns * Rows)
                .Select(k =>
                {
                    double alpha = ((k % Columns) + 0.5) / Columns;
                    return (
                        k % Columns,
                        k / Columns,
                        alpha,
                        MittagLeffler
                            .Estimate(alpha, alpha, -X((k / Columns) + 0.5), MittagLefflerMethod.HighPrecision)
                            .Value.Real
                    );
                }),
        ]
    );

    public static double WorstError(Implementation implementation) =>
        Cells.Value.Max(cell =>
            Math.Abs((implementation.MittagLeffler(cell.Alpha, cell.Alpha, -X(cell.Row + 0.5)).Real / cell.Exact) - 1)
        );

    public static IEnumerable<Figure> Draw(Implementation implementation)
    {
        Figure Map(string name, Func<double, double, double> evaluate)
        {
            ILookup<int, (double, double, double, double)> bands = Cells.Value.ToLookup(
                cell =>
                    Math.Abs((evaluate(cell.Alpha, -X(cell.Row + 0.5)) / cell.Exact) - 1) is var error && error < 1
                        ? Array.FindIndex(Bands, band => error < band.Limit)
                        : Bands.Length - 1,
                cell => ((double)cell.Column / Columns, (cell.Column + 1.0) / Columns, X(cell.Row), X(cell.Row + 1))
            );
            return new(
                $"Relative error of E_{{α,α}}(−x) against high precision: {name}.",
                new("α"),
                new("x", IsLogarithmic: true),
                []
            )
            {
                Regions = [.. Bands.Select((band, k) => new Region(band.Label, band.Shade, [.. bands[k]]))],
            };
        }

        yield return Map("the function as it is called", (alpha, x) =>
            implementation.MittagLeffler(alpha, alpha, x).Real
        );
        foreach (
            (MittagLefflerMethod method, string name) in new[]
            {
                (MittagLefflerMethod.Series, "the power series"),
                (MittagLefflerMethod.Integral, "the integral"),
                (MittagLefflerMethod.Asymptotic, "the asymptotic expansion"),
            }
        )
        {
            yield return Map($"{name} alone", (alpha, x) => MittagLeffler.Estimate(alpha, alpha, x, method).Value.Real);
        }
    }

    private static double X(double row) => Math.Pow(10, -1 + (row * 4 / Rows));
}
