using System.CommandLine;
using System.Numerics;
using FractionalEpi.Arithmetic;
using FractionalEpi.Matrices;
using FractionalEpi.SpecialFunctions;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Cli.Commands;

/// <summary>fracepi ml: evaluates the Mittag-Leffler function at points, at a matrix, or over a table.</summary>
internal sealed class MlCommand(Terminal terminal)
{
    private const string Description =
        "Evaluates the Mittag-Leffler function E_{α,β}.\n" + "Example: fracepi ml --alpha 0.9 --beta 0.9 -1e15 2+3i";

    /// <summary>The k-th derivative has a factor k!, and 170! is the last factorial that fits a double.</summary>
    private const int MaxDerivative = 170;

    private readonly Argument<string[]> points = new("Z")
    {
        Description = "Real or complex arguments, such as -1e15 or -2+0.5i",
    };

    private readonly Option<string> alphaOption = Options.Text("--alpha", "A", "α > 0");
    private readonly Option<string> betaOption = Options.Text("--beta", "B", "β [default: 1]");
    private readonly Option<string> gammaOption = Options.Text("--gamma", "G", "γ of the three-parameter function");
    private readonly Option<string> derivative = Options.Text(
        "--derivative",
        "K",
        "The order of the derivative to take"
    );
    private readonly Option<string> matrixFile = Options.Text(
        "--matrix",
        "FILE.csv",
        "A square matrix as the argument"
    );

    private readonly Option<string> tableFile = Options.Text(
        "--input",
        "FILE.csv",
        "A table with the columns alpha, beta, re and im"
    );

    public static Command Create(Terminal terminal) => new MlCommand(terminal).Define();

    private Command Define()
    {
        Command command = new("ml", Description)
        {
            points,
            alphaOption,
            betaOption,
            gammaOption,
            derivative,
            matrixFile,
            tableFile,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string[] arguments = parsed.GetValue(points) ?? [];
        CheckCombination(parsed, hasPoints: arguments.Length > 0);
        if (parsed.GetValue(tableFile) is { } tablePath)
        {
            return EvaluateTable(tablePath);
        }

        double alpha = Options.Positive("--alpha", parsed.GetValue(alphaOption)!);
        double beta = Options.Number("--beta", parsed.GetValue(betaOption) ?? "1");
        if (parsed.GetValue(matrixFile) is { } matrixPath)
        {
            Matrix<double> value = MatrixMittagLeffler.Evaluate(alpha, beta, MlInput.ReadMatrix(matrixPath));
            terminal.Print(value.ToRowArrays().Select(Csv));
            return ExitCode.Success;
        }

        return EvaluatePoints(parsed, alpha, beta, arguments);
    }

    private void CheckCombination(ParseResult parsed, bool hasPoints)
    {
        int Given(params Option<string>[] options) => options.Count(option => parsed.GetValue(option) is not null);

        int sources = (hasPoints ? 1 : 0) + Given(matrixFile, tableFile);
        int variants = Given(gammaOption, derivative, matrixFile, tableFile);

        // A table brings its own α and β.
        bool hasTable = Given(tableFile) == 1;
        bool parametersFit = hasTable ? Given(alphaOption, betaOption) == 0 : Given(alphaOption) == 1;
        if (sources != 1 || variants > 1 || !parametersFit)
        {
            throw new UsageException(
                "Give --alpha with either arguments or --matrix; or --input alone. "
                    + "One of --gamma and --derivative may go with arguments."
            );
        }
    }

    private int EvaluatePoints(ParseResult parsed, double alpha, double beta, string[] arguments)
    {
        double gamma = Options.Number("--gamma", parsed.GetValue(gammaOption) ?? "1");
        int order = Options.Whole("--derivative", parsed.GetValue(derivative) ?? "0", 0, MaxDerivative);
        List<(Complex Z, Complex Value)> results = [];
        foreach (string argument in arguments)
        {
            Complex z = MlInput.ReadPoint(argument);
            Complex value =
                order > 0
                    ? MittagLeffler.Derivative(alpha, beta, z, order)
                    : MittagLeffler.ThreeParameter(alpha, beta, gamma, z);
            results.Add((z, value));
        }

        terminal.Print(results.Select(result => Describe(result.Value, isReal: result.Z.Imaginary == 0)));
        return Conclude(results.Select(result => result.Value));
    }

    private int EvaluateTable(string path)
    {
        MlInput.Row[] rows = MlInput.ReadTable(path, terminal);
        Complex[] values =
        [
            .. rows.AsParallel()
                .AsOrdered()
                .WithCancellation(terminal.Cancellation)
                .Select(row => MittagLeffler.Evaluate(row.Alpha, row.Beta, row.Z)),
        ];
        terminal.Print(rows.Zip(values, TableLine).Prepend("alpha,beta,re,im,value_re,value_im"));
        return Conclude(values);
    }

    private static string TableLine(MlInput.Row row, Complex value) =>
        Csv([row.Alpha, row.Beta, row.Z.Real, row.Z.Imaginary, value.Real, value.Imaginary]);

    private static string Csv(double[] row) => string.Join(',', row.Select(value => DecimalText.Of(value)));

    private static string Describe(Complex value, bool isReal)
    {
        if (isReal)
        {
            return DecimalText.Of(value.Real);
        }

        string plus = value.Imaginary < 0 ? "" : "+";
        return $"{DecimalText.Of(value.Real)}{plus}{DecimalText.Of(value.Imaginary)}i";
    }

    /// <summary>Says how many values are not finite, if any, and returns the exit code.</summary>
    private int Conclude(IEnumerable<Complex> values)
    {
        int failed = values.Count(value => !Complex.IsFinite(value));
        if (failed == 0)
        {
            return ExitCode.Success;
        }

        terminal.Tell($"error: {failed} of the values overflow (Infinity) or could not be determined (NaN).");
        return ExitCode.Failure;
    }
}
