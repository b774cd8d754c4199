using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Binding;

namespace FractionalEpi.Verification.Analysis;

/// <summary>The plots of an analysis: trajectories at several orders, the spectrum in Matignon's sector, and a bifurcation diagram.</summary>
internal sealed class AnalysisFigures(Scope scope, Epidemic epidemic, CancellationToken cancellation)
{
    private static readonly double[] UsualOrders = [0.5, 0.7, 0.9, 1];

    private bool IsLarge => epidemic.Case.Dimension > 30;

    public IEnumerable<Figure> All(ModelAnalysis analysis, string? parameter)
    {
        if (epidemic.Case.Initial.All(double.IsFinite))
        {
            yield return Trajectories(analysis);
        }

        if (analysis.DiseaseFree!.CriticalOrder is not null)
        {
            yield return Sector(analysis);
        }

        if (parameter is not null && Analyzer.ValueOf(scope, parameter) is > 0 and var value)
        {
            yield return Bifurcation(parameter, value, analysis.Threshold?.R0 ?? 1);
        }
    }

    private double Infected(double[] state) => epidemic.Model.Infected.Sum(i => state[i]);

    private Figure Trajectories(ModelAnalysis analysis)
    {
        double[] own = analysis.Orders;
        double[] rates =
        [
            .. analysis
                .DiseaseFree!.Eigenvalues.Select(value => value.Magnitude)
                .Where(rate => rate > 0)
                .DefaultIfEmpty(1),
        ];
        double end = DecimalText.Round(Math.Clamp(100 / rates.Min(), 1e4 / rates.Max(), 1e7 / rates.Max()), 1),
            start = 0.01 / rates.Max();
        IEnumerable<double[]> orders = (IsLarge ? [1] : UsualOrders)
            .Select(alpha => own.Select(_ => alpha).ToArray())
            .Append(own)
            .DistinctBy(all => string.Join(' ', all))
            .OrderBy(all => all.Average());
        return new(
            "All infected states together, at several orders with the rates unchanged.",
            new("t", IsLogarithmic: true),
            new("infected"),
            [
                .. orders
                    .AsParallel()
                    .AsOrdered()
                    .Select(all =>
                    {
                        AdaptiveSolution run = AdaptiveSolver.Solve(
                            new ModelCase(epidemic.Model.Moving, []).Problem(end, all),
                            end,
                            new() { Tolerance = 1e-4, MaxSteps = IsLarge ? 200 : 3000 },
                            cancellation
                        );
                        return new Series(
                            all.Distinct().Count() == 1 ? $"α = {DecimalText.Of(all[0], 4)}" : "the study's orders",
                            run.End == 0
                                ? []
                                :
                                [
                                    .. Figure
                                        .PlotTimes(run.Times, logTime: true, start)
                                        .TakeWhile(t => !(t > run.ToleranceLostAt))
                                        .Select(t => (t, Infected(run.At(t)))),
                                ]
                        );
                    }),
            ]
        );
    }

    private static Figure Sector(ModelAnalysis analysis)
    {
        (string Label, EquilibriumSummary Summary)[] all =
        [
            ("disease-free", analysis.DiseaseFree!),
            .. (analysis.Endemic ?? []).Select((e, k) => ($"endemic {k + 1}", e)),
        ];
        double[] sizes =
        [
            .. all.SelectMany(entry => entry.Summary.Eigenvalues)
                .Select(value => value.Magnitude)
                .Where(size => size > 0)
                .DefaultIfEmpty(1),
        ];
        (double low, double high, double edge) = (sizes.Min() / 3, sizes.Max() * 3, 90 * analysis.Orders[0]);

        // In polar form the sector is a band, and eigenvalues of very different sizes stay apart.
        return new(
            $"The eigenvalues in polar form. Those inside the shaded sector |arg λ| < {DecimalText.Of(edge, 4)}° are unstable at this order. A zero eigenvalue is drawn at the left edge.",
            new("|λ|", IsLogarithmic: true),
            new("|arg λ| in degrees"),
            [
                .. all.Select(entry => new Series(
                    entry.Label,
                    [
                        .. entry.Summary.Eigenvalues.Select(value =>
                            (Math.Max(value.Magnitude, low), Math.Abs(value.Phase) * 180 / Math.PI)
                        ),
                    ],
                    Stroke.Points
                )),
            ]
        )
        {
            Regions =
            [
                new("unstable sector", Shade.Poor, [(low, high, -6, edge)]),
                new("stable", Shade.Clear, [(low, high, edge, 186)]),
            ],
        };
    }

    private Figure Bifurcation(string parameter, double value, double r0)
    {
        EpidemicModel model = Analyzer.Varying(scope, parameter, value);
        double top = value * Math.Max(1.5, 2.5 / Math.Max(r0, 1e-3));
        int count = IsLarge ? 12 : 120;
        bool logScale = r0 > 10;
        var range = new Variable(parameter, logScale ? value / r0 / 10 : top / count, top);
        (double X, double Y, bool Stable)[] points =
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(k => range.FromUnit((double)k / count, logScale))
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancellation)
                .SelectMany(x =>
                {
                    try
                    {
                        var sample = new Epidemic(model, new(model.Stated, [x]), thorough: false);
                        return sample
                            .AllEndemic.Prepend(sample.DiseaseFree)
                            .Select(e => (Equilibrium: e, Stability: sample.StabilityOf(e)))
                            .Where(e => e.Stability != LocalStability.Undecided)
                            .Select(e => (x, Infected(e.Equilibrium.State), e.Stability == LocalStability.Stable))
                            .ToArray();
                    }
                    catch (UndecidedException)
                    {
                        // The diagram has a gap there.
                        return [];
                    }
                }),
        ];
        Series Branches(string label, bool stable) =>
            new(
                label,
                [.. points.Where(point => point.Stable == stable).Select(point => (point.X, point.Y))],
                Stroke.Points
            );
        return new(
            $"The equilibria as {parameter} varies, and their stability at this order.",
            new(parameter, logScale),
            new("infected at the equilibrium"),
            [
                Branches("stable", true),
                Branches("unstable", false),
                new(
                    "the study's value",
                    [(value, 0), (value, points.Select(point => point.Y).DefaultIfEmpty(1).Max())],
                    Stroke.Dashed
                ),
            ]
        );
    }
}
