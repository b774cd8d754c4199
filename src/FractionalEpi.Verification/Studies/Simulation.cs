using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Models;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies;

/// <summary>A figure of a study: expressions along trajectories, by the adaptive solver or by the scheme that a paper used.</summary>
internal sealed class Simulation(
    SimulationText text,
    double end,
    FixedStepMethod? method,
    double step,
    IReadOnlyList<(string Label, CompartmentModel Model, Tape Curves)> runs
)
{
    private const double MaxSteps = 1 << 20;

    public static Simulation Bind(StudyText study, SimulationText text, List<Diagnostic> errors)
    {
        var common = new Scope(study, errors, text.With);
        double end = common.PositiveConstant(text.End, "'to'"),
            step = text.Step is null ? 0 : common.PositiveConstant(text.Step, "'step'");
        FixedStepMethod? method = FixedStepMethod.All.FirstOrDefault(candidate => candidate.Name == text.Method?.Value);
        string? problem =
            method is null && text.Method is { Value: not "adaptive" }
                ? $"The methods are adaptive, {string.Join(", ", FixedStepMethod.All)}."
            : method is null != text.Step is null
                ? "'step' goes with a fixed-step 'method', and such a method needs it."
            : method is not null
            && end / step > Math.Min(MaxSteps, FixedStepSolver.MaxValues / Math.Max(1, study.Equations.Count))
                ? $"A figure may take at most {MaxSteps} steps."
            : null;
        errors.AddRange(problem is null ? [] : [(text.Method ?? text.Step!).Error(problem)]);
        return new(
            text,
            end,
            method,
            step,
            [
                .. text.Runs.Select(run =>
                {
                    var scope = new Scope(study, errors, text.With.Concat(run));
                    new Requirements(
                        scope,
                        text.End,
                        [
                            [],
                        ]
                    ).Trajectory();
                    Expression[] curves =
                    [
                        .. text.Plot.Select(curve =>
                            scope.Number(curve) is { UsesQuery: false } e
                                ? e
                                : scope.Mistake(
                                    curve.Error(
                                        "A figure can plot only expressions in the states, the parameters and t."
                                    )
                                )
                        ),
                    ];
                    errors.AddRange(
                        text.With.Concat(run)
                            .Where(d => !scope.IsDeclared(d.Name))
                            .Select(d =>
                                d.Key.Error(
                                    $"The study has no parameter or state '{d.Name}'.{Names.Suggestion(d.Name, common.KnownNames.Where(scope.IsDeclared))}"
                                )
                            )
                    );
                    bool isStart = run.Count > 1 && run.All(d => scope.IsState(d.Name));
                    return (
                        isStart
                            ? $"({string.Join(", ", run.Select(d => d.Body))})"
                            : string.Join(", ", run.Select(d => $"{d.Key} = {d.Body}")),
                        scope.Model,
                        new Tape(curves)
                    );
                }),
            ]
        );
    }

    public Figure Draw(CancellationToken cancellation)
    {
        List<Series> series = [];
        List<string> caption = [text.Says, method is null ? "" : $"Method {method}, step {DecimalText.Of(step)}."];
        bool logTime = method is null && end > 1e4;
        foreach ((string label, CompartmentModel model, Tape curves) in runs)
        {
            try
            {
                CaputoProblem problem = new ModelCase(model, []).Problem(end);
                Solution solution = method is null
                    ? AdaptiveSolver.Solve(problem, end, cancellation: cancellation)
                    : FixedStepSolver.Solve(problem, method, end, step, cancellation);
                var bound = curves.Bind<double, DoubleArithmetic>([]);
                (double Time, double[] Values)[] rows =
                [
                    .. Figure.PlotTimes(solution.Times, logTime).Select(t => (t, bound.At(t, solution.At(t)))),
                ];
                series.AddRange(
                    text.Plot.Select(
                        (curve, k) =>
                            new Series(
                                label.Length == 0 ? curve.Value
                                    : text.Plot.Count == 1 ? label
                                    : $"{curve}; {label}",
                                [.. rows.Select(row => (row.Time, row.Values[k]))]
                            )
                    )
                );
                bool namesRun = runs.Count > 1 && label.Length > 0 && solution.Message.Length > 0;
                caption.Add(namesRun ? $"Run {label}: {solution.Message}" : solution.Message);
            }
            catch (UndecidedException failure)
            {
                caption.Add(failure.Message);
            }
        }

        return new(
            string.Join(' ', caption.Where(part => part.Length > 0)),
            new("t", logTime),
            new(string.Join(", ", text.Plot)),
            series
        );
    }
}
