using FractionalEpi.Expressions.Parsing;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace FractionalEpi.Tests.Library;

public class FormulaTests
{
    private static readonly Formula A = Formula.Name("a");
    private static readonly Formula B = Formula.Name("b");

    private static readonly Func<Formula, Formula, Formula>[] Operations =
    [
        (x, y) => x + y,
        (x, y) => x - y,
        (x, y) => x * y,
        (x, y) => x / y,
        (x, y) => x.Pow(y),
        (x, y) => x < y,
        (x, y) => x >= y,
        (x, y) => x.EqualTo(y),
        (x, y) => x & y,
        (x, y) => x | y,
        (x, _) => -x,
        (x, _) => !x,
        (x, y) => Formula.Call("max", x, y),
    ];

    [Fact]
    public void ParenthesesStandOnlyWhereTheMeaningNeedsThem()
    {
        (A - (B - 1)).ToString().ShouldBe("a - (b - 1)");
        (A - B - 1).ToString().ShouldBe("a - b - 1");
        (A / (B * 2)).ToString().ShouldBe("a/(b*2)");
        (-(A * B)).ToString().ShouldBe("-a*b");
        (-A).Pow(2).ToString().ShouldBe("(-a)^2");
        A.Pow(B).Pow(2).ToString().ShouldBe("(a^b)^2");
        ((Formula)"a + b" * 2).ToString().ShouldBe("(a + b)*2");
        ((A < 1 | A > 2) & !(B <= 0)).ToString().ShouldBe("(a < 1 or a > 2) and not b <= 0");
        Formula.Sum([]).ToString().ShouldBe("0");
    }

    [Property(Replay = "1,3", MaxTest = 3000)]
    public Property TheBuiltSyntaxIsWhatTheParserMakesOfTheText() =>
        Prop.ForAll(Arb.From(Formulas(depth: 4)), formula =>
            Describe(formula.At("test").Syntax!).ShouldBe(Describe(Grammar.Read(formula.ToString())))
        );

    [Fact]
    public void AVeryLongFormulaGetsTheParsersLimitAndNoStackOverflow()
    {
        Formula nested = Enumerable.Range(0, 5000).Aggregate(A, (inner, _) => 1 / (1 + inner));
        var model = new Model { Parameters = [("a", 1), ("b", nested)] };
        Should.Throw<InputException>(() => new Study("deep", model)).Message.ShouldContain("more than 2000 symbols");
    }

    [Fact]
    public void BadNamesAndNumbersAreRefusedAtOnce()
    {
        Should.Throw<ArgumentException>(() => Formula.Name("a b")).Message.ShouldContain("'a b' is not a name");
        Should.Throw<ArgumentOutOfRangeException>(() => (Formula)double.NaN);
    }

    private static Gen<Formula> Formulas(int depth)
    {
        Gen<Formula> leaves = Gen.Elements(A, Formula.Name("β"), 2, -0.5, 1e-9, "a - b", " x²", "-a*b", "0 < a < 1");
        if (depth == 0)
        {
            return leaves;
        }

        Gen<Formula> compound =
            from operation in Gen.Elements(Operations)
            from operands in Formulas(depth - 1).Two()
            select operation(operands.Item1, operands.Item2);
        return Gen.Frequency((1, leaves), (3, compound));
    }

    /// <summary>The whole tree, with its offsets.</summary>
    private static string Describe(Syntax syntax)
    {
        string label = syntax switch
        {
            Syntax.Number number => number.Text,
            Syntax.Name name => name.Text,
            Syntax.Call call => call.Function,
            Syntax.Unary unary => $"{unary.Operator}",
            Syntax.Binary binary => $"{binary.Operator}",
            _ => "group",
        };
        return $"{label}@{syntax.Start}..{syntax.End}[{string.Join(' ', syntax.Children.Select(Describe))}]";
    }
}
