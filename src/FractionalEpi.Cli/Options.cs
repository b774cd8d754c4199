using System.CommandLine;
using FractionalEpi.Expressions;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Cli;

/// <summary>Options and values that several commands share.</summary>
internal static class Options
{
    public static Argument<string> StudyFile() =>
        new("FILE") { Description = "A study file, or the id of a built-in study such as almeida-2021/seir" };

    public static Option<string> Out() =>
        NotEmpty(
            new("--out")
            {
                Description = "The folder to write to",
                HelpName = "DIR",
                DefaultValueFactory = _ => Path.Join("reports", "latest"),
            }
        );

    public static Option<string[]> Set() =>
        new("--set")
        {
            Description = "Overrides a parameter or an initial value; may be repeated",
            HelpName = "NAME=VALUE",
        };

    public static Option<string> Text(string name, string help, string description) =>
        NotEmpty(new(name) { Description = description, HelpName = help });

    /// <summary>A number, or arithmetic on numbers such as 2^-6 or 1/3.</summary>
    public static double Number(string option, string text)
    {
        try
        {
            var scope = new Scope(new(SourceText.Argument(option, "")), []);
            Expression e = scope.Constant(SourceText.Argument(option, text), option);
            return
                scope.Errors.Count == 0
                && new Tape([e]).Evaluate<double, DoubleArithmetic>([])[0] is var value
                && double.IsFinite(value)
                ? value
                : throw new UsageException(
                    $"{option} needs a finite number, not '{text}'.{(text.Contains(',', StringComparison.Ordinal) ? " Write decimals with a point." : "")}"
                );
        }
        catch (InputException)
        {
            throw new UsageException($"The value of {option} is too long.");
        }
    }

    public static double Positive(string option, string text) =>
        Number(option, text) is > 0 and var value
            ? value
            : throw new UsageException($"{option} must be positive, not {text}.");

    public static int Whole(string option, string text, int least, int most) =>
        Number(option, text) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new UsageException($"{option} must be a whole number from {least} to {most}, not {text}.");

    /// <summary>An empty value most often comes from a shell variable that is not set.</summary>
    private static Option<string> NotEmpty(Option<string> option)
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
            {
                result.AddError($"The value of {option.Name} is empty.");
            }
        });
        return option;
    }
}
