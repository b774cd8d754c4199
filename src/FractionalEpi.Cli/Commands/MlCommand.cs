using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Tables;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Cli.Commands;

internal static partial class MlCommand
{
    private const int MaxMatrixSize = 300;

    public static Command Create(Terminal terminal)
    {
        Argument<string[]> points = new("Z") { Description = "Real or complex arguments, such as -1e15 or -2+0.5i" };
        Option<string> alpha = Options.Text("--alpha", "A", "α > 0"),
            beta = Options.Text("--beta", "B", "β [default: 1]");
        Option<string> gamma = Options.Text("--gamma", "G", "γ of the three-parameter function"),
            derivative = Options.Text("--derivative", "K", "The order of the derivative to take");
        Option<string> matrix = Options.Text("--matrix", "FILE.csv", "A square matrix as the argument"),
            input = Options.Text("--input", "FILE.csv", "A table with the columns alpha, beta, re and im");
        Command command = new(
            "ml",
            "Evaluates the Mittag-Leffler function E_{α,β}.\nExample: fracepi ml --alpha 0.9 --beta 0.9 -1e15 2+3i"
        )
        {
            points,
            alpha,
            beta,
            gamma,
            derivative,
            matrix,
            input,
        };
        command.SetAction(parsed =>
        {
            string[] arguments = parsed.GetValue(points) ?? [];
            int Given(params Option<string>[] options) => options.Count(option => parsed.GetValue(option) is not null);
            if (
                Math.Sign(arguments.Length) + Given(matrix, input) != 1
                || Given(gamma, derivative, matrix, input) > 1
                || (Given(input) == 1 ? Given(alpha, beta) > 0 : Given(alpha) == 0)
            )
            {
                throw new UsageException(
                    "Give --alpha with either arguments or --matrix; or --input alone. One of --gamma and --derivative may go with arguments."
                );
            }

            if (parsed.GetValue(input) is { } table)
            {
                return Table(terminal, table);
            }

            (double a, double b) = (
                Options.Positive("--alpha", parsed.GetValue(alpha)!),
                Options.Number("--beta", parsed.GetValue(beta) ?? "1")
            );
            if (parsed.GetValue(matrix) is { } path)
            {
                terminal.Print(MatrixMittagLeffler.Evaluate(a, b, ReadMatrix(path)).ToRowArrays().Select(Csv));
                return ExitCode.Success;
            }

            (double g, int k) = (
                Options.Number("--gamma", parsed.GetValue(gamma) ?? "1"),
                Options.Whole("--derivative", parsed.GetValue(derivative) ?? "0", 0, 170)
            );
            (Complex Z, Complex Value)[] values =
            [
                .. arguments
                    .Select(Point)
                    .Select(z =>
                        (z, k > 0 ? MittagLeffler.Derivative(a, b, z, k) : MittagLeffler.ThreeParameter(a, b, g, z))
                    ),
            ];
            terminal.Print(
                values.Select(v =>
                    v.Z.Imaginary == 0
                        ? DecimalText.Of(v.Value.Real)
                        : $"{DecimalText.Of(v.Value.Real)}{(v.Value.Imaginary < 0 ? "" : "+")}{DecimalText.Of(v.Value.Imaginary)}i"
                )
            );
            return Outcome(terminal, values.Select(v => v.Value));
        });
        return command;
    }

    private static string Csv(double[] row) => string.Join(',', row.Select(value => DecimalText.Of(value)));

    private static int Outcome(Terminal terminal, IEnumerable<Complex> values)
    {
        int failed = values.Count(value => !Complex.IsFinite(value));
        if (failed > 0)
        {
            terminal.Tell($"error: {failed} of the values overflow (Infinity) or could not be determined (NaN).");
        }

        return failed > 0 ? ExitCode.Failure : ExitCode.Success;
    }

    private static Complex Point(string text)
    {
        if (
            ComplexPattern().Match(text.Replace(" ", "", StringComparison.Ordinal).Replace('−', '-'))
            is not { Success: true } match
        )
        {
            return Options.Number("Z", text);
        }

        string imaginary = match.Groups["im"].Value;
        return new(
            match.Groups["re"].Success ? double.Parse(match.Groups["re"].Value, CultureInfo.InvariantCulture) : 0,
            Options.Number("Z", imaginary is "" or "+" or "-" ? $"{imaginary}1" : imaginary)
        );
    }

    private static Matrix<double> ReadMatrix(string path)
    {
        var table = NumberTable.Read(path);
        return table.Count != table.Width || table.Count > MaxMatrixSize
            ? throw new InputException(
                path,
                $"The matrix must be square and at most {MaxMatrixSize}×{MaxMatrixSize}, but it has {table.Count} rows and {table.Width} columns."
            )
            : Matrix<double>.Build.Dense(table.Count, table.Count, (i, j) => Finite(table, i, j));
    }

    private static double Finite(NumberTable table, int row, int column) =>
        double.IsFinite(table[row, column])
            ? table[row, column]
            : throw table.Mistake(row, column, "The value must be finite.");

    /// <summary>beta and im may be left out of a table with a header.</summary>
    private static int Table(Terminal terminal, string path)
    {
        var table = NumberTable.Read(path);
        int[] columns = table.Header is null
            ? [0, 1, 2, 3]
            : [table.Column(["alpha"]), table.Column(["beta"]), table.Column(["re"]), table.Column(["im"])];
        bool misspelt = columns.Contains(-1) && table.Width > columns.Count(column => column >= 0);
        if (columns[0] < 0 || columns[2] < 0 || misspelt || (table.Header is null && table.Width < 4))
        {
            throw new InputException(
                path,
                $"The table needs the columns alpha, beta, re and im, but it has {(table.Header is null ? $"no header and {table.Width} columns" : string.Join(", ", table.Header))}."
            );
        }

        double[][] rows =
        [
            .. Enumerable
                .Range(0, table.Count)
                .Select(row =>
                    columns.Select((column, k) => column < 0 ? (k == 1 ? 1 : 0) : Finite(table, row, column)).ToArray()
                ),
        ];
        if (Array.FindIndex(rows, row => row[0] <= 0) is >= 0 and var bad)
        {
            throw table.Mistake(bad, columns[0], "alpha must be positive.");
        }

        if (columns.Contains(-1))
        {
            terminal.Tell(
                $"note: {path} leaves out a column, so {(columns[1] >= 0 ? "im is 0" : columns[3] >= 0 ? "beta is 1" : "beta is 1 and im is 0")}."
            );
        }

        Complex[] values =
        [
            .. rows.AsParallel()
                .AsOrdered()
                .WithCancellation(terminal.Cancellation)
                .Select(row => MittagLeffler.Evaluate(row[0], row[1], new Complex(row[2], row[3]))),
        ];
        terminal.Print(
            rows.Zip(values, (row, value) => Csv([.. row, value.Real, value.Imaginary]))
                .Prepend("alpha,beta,re,im,value_re,value_im")
        );
        return Outcome(terminal, values);
    }

    [GeneratedRegex(
        @"^(?:(?<re>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?=[-+]))?(?<im>[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?)\*?[ij]$",
        RegexOptions.ECMAScript
    )]
    private static partial Regex ComplexPattern();
}
