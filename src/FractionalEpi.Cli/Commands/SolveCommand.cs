using System.CommandLine;
using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Reports;
using FractionalEpi.Reports.Plots;
using FractionalEpi.Solvers;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Cli.Commands;

internal static class SolveCommand
{
    private const string Adaptive = "adaptive";

    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Options.StudyFile();
        Option<string> to = Options.Text("--to", "T", "The end time"),
            at = Options.Text("--at", "T1,T2,...", "Print just these times");
        Option<string> method = new("--method") { Description = "The solver", DefaultValueFactory = _ => Adaptive };
        Option<string> tolerance = Options.Text(
            "--tol",
            "X",
            "The adaptive solver's error, relative to the largest state [default: 1e-8]"
        );
        Option<string> step = Options.Text("--step", "H", "The step of a fixed-step method, such as 2^-6");
        Option<string> budget = Options.Text("--max-steps", "N", "The adaptive solver's budget [default: 100000]"),
            plot = Options.Text("--plot", "FILE.svg", "Also draw the trajectory");
        Option<string[]> set = Options.Set();
        method.AcceptOnlyFromAmong([Adaptive, .. FixedStepMethod.All.Select(candidate => candidate.Name)]);
        Command command = new(
            "solve",
            "Solves a study's equations, and prints CSV: t, then the states.\nExample: fracepi solve sir.yaml --at 1,100,1e9 --set alpha=0.7"
        )
        {
            file,
            to,
            at,
            method,
            tolerance,
            step,
            budget,
            set,
            plot,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(to) is null == parsed.GetValue(at) is null)
            {
                throw new UsageException("Give either --to T or --at T1,T2,...");
            }

            double[]? times = parsed
                .GetValue(at)
                ?.Split(',')
                .Select(text =>
                    Options.Number("--at", text) is >= 0 and var t
                        ? t
                        : throw new UsageException($"Times cannot be negative, and --at has {text}.")
                )
                .ToArray();
            double end = times?.Max() ?? Options.Positive("--to", parsed.GetValue(to)!);
            FixedStepMethod? scheme = FixedStepMethod.All.FirstOrDefault(candidate =>
                candidate.Name == parsed.GetValue(method)
            );
            if (
                scheme is null != parsed.GetValue(step) is null
                || (scheme is not null && (parsed.GetValue(tolerance) ?? parsed.GetValue(budget)) is not null)
            )
            {
                throw new UsageException(
                    scheme is null
                        ? "The adaptive solver chooses its own steps. Give --tol, or a fixed-step --method."
                        : $"The method {scheme} needs --step H, and takes no --tol or --max-steps."
                );
            }

            string path = parsed.GetValue(file)!;
            ModelCase model = StudySelection.LoadModel(path, parsed.GetValue(set)).Trajectory();
            CaputoProblem problem = model.Problem(end = Math.Max(end, Rounding.Underflow));
            Solution solution = scheme is null
                ? AdaptiveSolver.Solve(
                    problem,
                    end,
                    Settings(parsed.GetValue(tolerance), parsed.GetValue(budget)) with
                    {
                        OutputTimes = parsed.GetValue(plot) is null ? times : null,
                    },
                    terminal.Cancellation
                )
                : FixedStepSolver.Solve(
                    problem,
                    scheme,
                    end,
                    Step(parsed.GetValue(step)!, end, model.Dimension),
                    terminal.Cancellation
                );

            // The adaptive solver's own steps are too few to draw a curve through, and its first ones too short to be of use.
            IEnumerable<double> rows = times?.Where(t => t <= solution.End)
                ?? (
                    scheme is not null
                        ? solution.Times
                        : solution
                            .Times.Where(t => t > 1e-6 * Math.Min(1, solution.End))
                            .Concat(Enumerable.Range(0, 100).Select(k => DecimalText.Round(solution.End * k / 100, 12)))
                            .Distinct()
                            .Order()
                );
            terminal.Print(
                rows.Select(t => string.Join(',', solution.At(t).Prepend(t).Select(value => DecimalText.Of(value))))
                    .Prepend(string.Join(',', model.Model.States.Prepend("t")))
            );
            if (parsed.GetValue(plot) is { } picture && solution.End > 0)
            {
                Output.Write(
                    (
                        picture,
                        SvgPlot.Document(Figure.Trajectory($"The solution of {path}.", solution, model.Model.States))
                    )
                );
            }

            if (scheme is not null && Undershoot.Find(problem, solution, terminal.Cancellation) is { } undershoot)
            {
                terminal.Tell(
                    $"note: {model.Model.States[undershoot.State]} is negative at t = {undershoot.Time}. "
                        + undershoot.Blame switch
                        {
                            Undershoot.Cause.Scheme =>
                                $"That is the scheme's own undershoot: the true value is {DecimalText.Of(undershoot.TrueValue, 4)}, and the model stays nonnegative. Take a smaller step.",
                            Undershoot.Cause.Model =>
                                "The model itself leaves the orthant: the adaptive solver goes negative too.",
                            _ => "The adaptive solver cannot tell whether the model or the scheme is the cause.",
                        }
                );
            }

            if (solution.Status != SolverStatus.Completed)
            {
                terminal.Tell(
                    $"error: {solution.Message}{(solution.Status == SolverStatus.StepBudget ? " Raise --max-steps or --tol." : "")}"
                );
            }

            return solution.Status switch
            {
                SolverStatus.Completed => ExitCode.Success,
                SolverStatus.Cancelled => ExitCode.Interrupted,
                _ => ExitCode.Failure,
            };
        });
        return command;
    }

    private static AdaptiveOptions Settings(string? tolerance, string? budget)
    {
        AdaptiveOptions options = budget is null
            ? new()
            : new() { MaxSteps = Options.Whole("--max-steps", budget, 1, 100_000_000) };
        return tolerance is null ? options
            : Options.Number("--tol", tolerance)
                is >= AdaptiveOptions.MinTolerance
                    and <= AdaptiveOptions.MaxTolerance
                    and var value
                ? options with
                {
                    Tolerance = value,
                }
            : throw new UsageException(
                $"--tol must be between {DecimalText.Of(AdaptiveOptions.MinTolerance)} and {AdaptiveOptions.MaxTolerance}, not {tolerance}."
            );
    }

    private static double Step(string text, double end, int states) =>
        Options.Positive("--step", text) is var step && Math.Ceiling(end / step) * states <= FixedStepSolver.MaxValues
            ? step
            : throw new UsageException(
                $"That takes {DecimalText.Of(end / step, 3)} steps, and the limit for {Report.Plural(states, "state")} is {FixedStepSolver.MaxValues / states}. Take a larger --step, or the adaptive solver."
            );
}
