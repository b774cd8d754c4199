namespace FractionalEpi.Properties;

/// <summary>What one law found.</summary>
/// <param name="Id">The law, as the command line names it.</param>
/// <param name="Verdict">Its verdict.</param>
/// <param name="Passed">Whether that is the verdict of a correct implementation.</param>
/// <param name="Reason">The witness or the counts, in words.</param>
public sealed record LawResult(string Id, Verdict Verdict, bool Passed, string Reason);

/// <summary>Runs the built-in laws against your own Mittag-Leffler function, solver or stability test.</summary>
public static class Laws
{
    /// <summary>Runs the laws that exercise the parts of <paramref name="implementation"/> that differ from the library's.</summary>
    /// <param name="implementation">Usually <see cref="Implementation.Library"/> with some parts replaced.</param>
    /// <param name="seed">The same seed gives the same results.</param>
    /// <param name="cases">Cases for each law, in place of its own number.</param>
    /// <exception cref="ArgumentException">Nothing is replaced, so there would be nothing to check.</exception>
    public static IReadOnlyList<LawResult> Check(Implementation implementation, ulong seed = RunSettings.DefaultSeed, int? cases = null)
    {
        ArgumentNullException.ThrowIfNull(implementation);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cases ?? 1, nameof(cases));
        Implementation ours = Implementation.Library;
        Subject replaced = (implementation.Gamma == ours.Gamma ? 0 : Subject.Gamma)
            | (implementation.MittagLeffler == ours.MittagLeffler ? 0 : Subject.MittagLeffler)
            | (implementation.MatrixFunction == ours.MatrixFunction ? 0 : Subject.MatrixFunction)
            | (implementation.Schemes == ours.Schemes ? 0 : Subject.Schemes)
            | (implementation.Solver == ours.Solver ? 0 : Subject.Solver)
            | (implementation.Stability == ours.Stability ? 0 : Subject.Stability);
        if (replaced == Subject.None)
        {
            throw new ArgumentException("Nothing differs from the library. Pass Implementation.Library with { MittagLeffler = yours }, or another part.", nameof(implementation));
        }

        Suite[] suites = [.. Catalogue.Families(implementation).Select(family =>
            new Suite(family.Id, family.Title, [.. family.Laws.Where(law => (law.Tests & replaced) != 0).Select(law => law.For(family.Id, implementation))]))];
        return [.. Verifier.Run(suites, new() { Seed = seed, Cases = cases, WithFigures = false }).Results.Select(result => new LawResult(result.Info.Id, result.Verdict, result.IsExpected, result.Reason))];
    }
}
