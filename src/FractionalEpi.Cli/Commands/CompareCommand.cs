using System.CommandLine;
using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Verification.Tables;

namespace FractionalEpi.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Options.StudyFile();
        Argument<string[]> paths = new("RUN.csv")
        {
            Description = "Tables of t and the states, from another program",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> tolerance = Options.Text(
            "--tol",
            "X",
            "Exit 1 if the error of any run, relative to the largest state at that time, exceeds this"
        );
        Option<string> steps = Options.Text(
            "--steps",
            "H1,H2,...",
            "The step of each run, if the files do not hold every step"
        );
        Option<string[]> set = Options.Set();
        Command command = new(
            "compare",
            "Measures the error of another program's runs, and the order at which they converge.\nExample: fracepi compare sir.yaml coarse.csv fine.csv --tol 1e-3"
        )
        {
            file,
            paths,
            tolerance,
            steps,
            set,
        };
        command.SetAction(parsed =>
        {
            double limit = parsed.GetValue(tolerance) is { } text ? Options.Positive("--tol", text) : double.NaN;
            double[]? given = parsed
                .GetValue(steps)
                ?.Split(',')
                .Select(step => Options.Positive("--steps", step))
                .ToArray();
            if (given is not null && given.Length != parsed.GetValue(paths)!.Length)
            {
                throw new UsageException("--steps needs one step for each run.");
            }

            ModelCase model = StudySelection.LoadModel(parsed.GetValue(file)!, parsed.GetValue(set)).Trajectory();
            ForeignRun[] runs = [.. parsed.GetValue(paths)!.Select(path => ForeignRun.Read(path, model.Model.States))];
            foreach (ForeignRun run in runs.Where(run => run.Note.Length > 0))
            {
                terminal.Tell($"note: in {run.Path}, {run.Note}.");
            }

            var comparison = RunComparison.Of(model, runs, given, limit, terminal.Cancellation);
            static string Cell(double value, int digits) =>
                (double.IsNaN(value) ? "-" : DecimalText.Of(value, digits)).PadRight(12);
            terminal.Print([
                "step        max error   at t        late error  order       run",
                .. comparison.Runs.Select(e =>
                    $"{Cell(e.Step, 6)}{Cell(e.Worst, 4)}{Cell(e.WorstTime, 5)}{Cell(e.Late, 4)}{Cell(e.Order, 3)}{e.Run.Path}"
                ),
                "",
                $"Errors are relative to the largest state at that time; the reference's own is below "
                    + $"{DecimalText.Of(Math.Max(comparison.ReferenceError, 1e-14), 1)}. "
                    + "The late error, and the order, are for the second half of the run.",
                comparison.Diverges
                    ? "The runs are not converging to the solution: the error does not fall with the step. Check the parameters and the order. A scheme without memory, such as y + h^α f(y)/Γ(1 + α), does this."
                : comparison.Order is { } order ? $"The runs converge at order {DecimalText.Of(order, 3)}."
                : "No order can be measured. That takes runs with different steps (see --steps), and errors well above the reference's.",
            ]);

            foreach (
                RunError e in comparison.Runs.Where(e =>
                    e.Hidden.Error > Math.Max(100 * e.Worst, double.MaxNumber(limit, 1e-3))
                )
            )
            {
                terminal.Tell(
                    $"warning: in {e.Run.Path}, {model.Model.States[e.Hidden.State]} is off by {DecimalText.Of(e.Hidden.Error, 3)} times its own peak. Larger states hide that from the errors above, and from --tol."
                );
            }

            TellOfLostTolerance(comparison, terminal);
            RunError[] past = [.. comparison.Runs.Where(e => e.Worst > limit)];
            Array.ForEach(past, e =>
                terminal.Tell(
                    $"{e.Run.Path}: the error {DecimalText.Of(e.Worst, 4)} is past the tolerance {DecimalText.Of(limit)}."
                )
            );
            return past.Length > 0 || comparison.IsCutShort ? ExitCode.Failure : ExitCode.Success;
        });
        return command;
    }

    private static void TellOfLostTolerance(RunComparison comparison, Terminal terminal)
    {
        string loss = comparison.Reference.Message;
        if (comparison.IsCutShort)
        {
            terminal.Tell($"error: the reference cannot judge the later rows, and they are not compared. {loss}");
        }
        else if (comparison.Reference.ToleranceLostAt is not null)
        {
            terminal.Tell($"note: the reference misses its tolerance, but is accurate enough for these runs. {loss}");
        }
    }
}
