using FractionalEpi.Verification.Cases;
using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Tests.Engine;

internal static class RandomFormulas
{
    /// <summary>A random expression in x and y, and a point of [0.1, 2] × [−1, 1].</summary>
    public static Arbitrary<(string Text, double X, double Y)> Samples() =>
        (
            from text in Formula(3)
            from x in Draw.Uniform(0.1, 2)
            from y in Draw.Uniform(-1, 1)
            select (text, x, y)
        ).ToArbitrary();

    private static Gen<string> Formula(int depth) =>
        depth == 0
            ? Gen.Elements("x", "y", "x", "y", "0.1", "3", "pi")
            : Gen.OneOf(
                from a in Formula(depth - 1)
                from b in Formula(depth - 1)
                from form in Gen.Elements(
                    "(a + b)",
                    "(a - b)",
                    "a*b",
                    "a*b",
                    "a/(b)",
                    "(a)^(b)",
                    "min(a, b)",
                    "max(a, b)"
                )
                select Fill(form, a, b),
                from a in Formula(depth - 1)
                from name in Gen.Elements("exp", "log", "sqrt", "abs", "sin", "cos", "-")
                select $"({name}({a}))",
                Formula(depth - 1).Zip(Gen.Elements(2, 3, -1), (a, power) => $"({a})^{power}")
            );

    /// <summary>Puts operands in place of the letters a and b. The a of "max" is hidden meanwhile.</summary>
    private static string Fill(string form, string a, string b)
    {
        string masked = form.Replace("max", "M", StringComparison.Ordinal);
        return string.Concat(
            masked.Select(letter =>
                letter switch
                {
                    'a' => a,
                    'b' => b,
                    'M' => "max",
                    _ => $"{letter}",
                }
            )
        );
    }
}
