using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Verification.Cases;

/// <summary>The cases that a claim ranges over, as an FsCheck generator and shrinker.</summary>
internal sealed class CaseSpace
{
    private const int MaxCorners = 32;

    public CaseSpace(IReadOnlyList<Variable> variables, MatrixVariable? matrix = null)
    {
        (Variables, Matrix) = (variables, matrix);
        Gen<Case> Numbers(int logWeight) => variables.Aggregate(Gen.Constant(Case.Empty), (earlier, variable) =>
            {
                // Without a dependence on earlier values, the generator is built once.
                Gen<double>? independent = variable.Generator is null ? variable.Values(Case.Empty, logWeight) : null;
                return earlier.SelectMany(
                    sample => independent ?? variable.Values(sample),
                    (sample, value) => sample.Add(variable.Name, value)
                );
            });

        // Some failures need many values to be small at once, which independent choices of scale would seldom give.
        Gen<Case> numbers = Gen.OneOf(Numbers(8), Numbers(35), Numbers(70));
        Arbitrary = Arb.From(
            matrix is null
                ? numbers
                : numbers.SelectMany(matrix.Generator, (sample, value) => sample with { Matrix = value }),
            Shrink
        );
    }

    public IReadOnlyList<Variable> Variables { get; }

    public MatrixVariable? Matrix { get; }

    public Arbitrary<Case> Arbitrary { get; }

    /// <summary>Whether there is nothing to vary.</summary>
    public bool IsSingle => Matrix is null && Variables.All(variable => variable.IsFixed);

    /// <summary>The indices of the variables that can move continuously.</summary>
    public int[] Free =>
        [.. Enumerable.Range(0, Variables.Count).Where(i => !Variables[i].IsFixed && !Variables[i].IsWhole)];

    /// <summary>
    /// Whether a value stands at an end of its range, where formulas are often undefined. An end that a variable's own
    /// generator draws, such as the rate 0 of an absent flow, is an ordinary case.
    /// </summary>
    public bool IsOnEdge(Case sample) =>
        Variables
            .Zip(sample.Values)
            .Any(pair =>
                pair.First is { IsFixed: false, IsWhole: false, Generator: null } v
                && (pair.Second == v.Low || pair.Second == v.High)
            );

    /// <summary>A stored case in this space's order; null if it no longer fits the names or the ranges.</summary>
    public Case? Adopt(Case stored)
    {
        bool Fits(Variable variable)
        {
            int index = stored.Names.IndexOf(variable.Name);
            return index >= 0
                && (
                    stored.FractionAt(index) is { } fraction
                        ? variable.Contains(fraction)
                        : variable.Contains(stored.Values[index])
                );
        }

        bool matrixFits = Matrix is null ? stored.Matrix is null : stored.Matrix?.RowCount >= Matrix.MinSize;
        return stored.Names.Length == Variables.Count && Variables.All(Fits) && matrixFits
            ? stored with
            {
                Names = [.. Variables.Select(variable => variable.Name)],
                Values = [.. Variables.Select(variable => stored[variable.Name])],
            }
            : null;
    }

    /// <summary>The same for a claim that has since been edited: names no longer varied are left out, and new ones take their usual values.</summary>
    public Case? Refit(Case stored) =>
        IsSingle
            ? null
            : Adopt(
                new(
                    [.. Variables.Select(variable => variable.Name)],
                    [
                        .. Variables.Select(v =>
                            stored.Names.Contains(v.Name) ? stored[v.Name]
                            : v.Nominal is { } usual && v.Contains(usual) ? usual
                            : v.FromUnit(0.5, logScale: false)
                        ),
                    ],
                    stored.Matrix
                )
                {
                    Fractions = stored.Fractions,
                }
            );

    /// <summary>An endless, repeatable stream of cases: the nominal one, then random ones with the corners of the box among the first.</summary>
    public IEnumerable<Case> Stream(ulong seed)
    {
        const int Batch = 64;
        int[] free = Free;

        // A space with generators of its own has put its hard cases there, and its corners may mean nothing.
        bool isBox = Matrix is null && Variables.All(variable => variable.Generator is null);
        int corners = !isBox || free.Length == 0 ? 0 : (int)Math.Min(MaxCorners, Math.Pow(2, free.Length));
        var random = new Random((int)(seed >> 33));
        for (ulong batch = 0; ; batch++)
        {
            foreach (
                (int k, Case sample) in Arbitrary.Generator.Sample(Batch, new Rnd(Seeds.Mix(seed, batch)), 100).Index()
            )
            {
                if (batch == 0 && k == 0 && isBox)
                {
                    yield return sample with
                    {
                        Values =
                        [
                            .. Variables.Zip(sample.Values, (variable, value) =>
                                variable.Nominal is { } nominal && variable.Contains(nominal) ? nominal : value
                            ),
                        ],
                    };
                }

                yield return sample;
                if (batch == 0 && k < corners)
                {
                    yield return free.Index()
                        .Aggregate(sample, (corner, entry) =>
                            corner.With(
                                entry.Item,
                                Variables[entry.Item]
                                    .FromUnit(
                                        free.Length <= 5 ? (k >> entry.Index) & 1 : random.Next(2),
                                        logScale: false
                                    )
                            )
                        );
                }
            }
        }
    }

    private IEnumerable<Case> Shrink(Case sample) =>
        (
            sample.Matrix is null ? [] : Matrix!.Shrink(sample.Matrix).Select(matrix => sample with { Matrix = matrix })
        ).Concat(
            Variables
                .Index()
                .SelectMany(entry =>
                    RoundNumbers
                        .SimplerThan(sample.Values[entry.Index], entry.Item.Nominal, entry.Item.Low, entry.Item.High)
                        .Where(entry.Item.Contains)
                        .Select(value => sample.With(entry.Index, value))
                )
        );
}
