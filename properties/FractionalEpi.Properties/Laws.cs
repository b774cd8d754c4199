using FractionalEpi.Properties.Harness;
using FractionalEpi.Properties.Scalar;
using FractionalEpi.Verification.Runs;
using FractionalEpi.Verification.Search;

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
    /// <summary>Identities between values less accurate than this say nothing where their terms cancel.</summary>
    private const double LoosestForIdentities = 1e-10;

    /// <summary>Runs the laws that exercise the parts of <paramref name="implementation"/> that differ from the library's.</summary>
    /// <param name="implementation">Usually <see cref="Implementation.Library"/> with some parts replaced.</param>
    /// <param name="seed">The same seed gives the same results.</param>
    /// <param name="cases">Cases for each law, in place of its own number.</param>
    /// <exception cref="ArgumentException">Nothing is replaced, so there would be nothing to check.</exception>
    public static IReadOnlyList<LawResult> Check(
        Implementation implementation,
        ulong seed = RunSettings.DefaultSeed,
        int? cases = null
    )
    {
        ArgumentNullException.ThrowIfNull(implementation);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cases ?? 1, nameof(cases));
        Implementation ours = Implementation.Library;
        Subject replaced =
            (implementation.Gamma == ours.Gamma ? 0 : Subject.Gamma)
            | (implementation.MittagLeffler == ours.MittagLeffler ? 0 : Subject.MittagLeffler)
            | (implementation.MatrixFunction == ours.MatrixFunction ? 0 : Subject.MatrixFunction)
            | (implementation.Schemes == ours.Schemes ? 0 : Subject.Schemes)
            | (implementation.Solver == ours.Solver ? 0 : Subject.Solver)
            | (implementation.Stability == ours.Stability ? 0 : Subject.Stability);
        if (replaced == Subject.None)
        {
            throw new ArgumentException(
                "Nothing differs from the library. Pass Implementation.Library with { MittagLeffler = yours }, or another part.",
                nameof(implementation)
            );
        }

        bool Applies(Law law) =>
            (
                law.Tests
                & (
                    implementation.RelativeAccuracy > LoosestForIdentities && law.Name != AccuracyLaws.Relative
                        ? replaced & ~Subject.MittagLeffler
                        : replaced
                )
            ) != 0;
        static string Reason(ClaimResult result) =>
            result.Verdict == Verdict.Holds && result.Undecided is [var main, ..]
                ? $"{result.Reason} Undecided: {result.Undecided.Sum(group => group.Count)}, most often because {main.Reason}. {main.Detail}".TrimEnd()
                : result.Reason;
        Implementation guarded = ForeignCode.Guarded(implementation);
        Suite[] suites =
        [
            .. Catalogue
                .Families(guarded)
                .Select(family => new Suite(
                    family.Id,
                    family.Title,
                    [.. family.Laws.Where(Applies).Select(law => law.For(family.Id, guarded))]
                )),
        ];
        return
        [
            .. Verifier
                .Run(
                    suites,
                    new()
                    {
                        Seed = seed,
                        Cases = cases,
                        WithFigures = false,
                    }
                )
                .Results.Select(result => new LawResult(
                    result.Info.Id,
                    result.Verdict,
                    result.IsExpected,
                    Reason(result)
                )),
        ];
    }
}
