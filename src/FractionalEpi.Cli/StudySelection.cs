using System.IO.Enumeration;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Properties;
using FractionalEpi.Verification;
using FractionalEpi.Verification.Runs;

namespace FractionalEpi.Cli;

/// <summary>Finds the studies and the claims that a command line names.</summary>
internal static class StudySelection
{
    /// <summary>The text of a file, or of the built-in study with that id.</summary>
    public static string Text(string path) =>
        !File.Exists(path) && Catalogue.PaperIds.Contains(path)
            ? Catalogue.PaperText(path)
            : StudyLoader.ReadFile(path);

    /// <summary>The suites of some files and folders, or everything built in if there are none. Mistakes in all files are reported together.</summary>
    public static Suite[] Load(IReadOnlyList<string> paths)
    {
        if (paths.Count == 0)
        {
            return [.. Catalogue.All()];
        }

        string[] files = [.. paths.SelectMany(Expand).DistinctBy(RealPath.Of)];
        List<Diagnostic> errors = [];
        List<Suite> suites = [];
        foreach (string file in files)
        {
            try
            {
                suites.Add(StudyLoader.LoadSuite(Id(file, files), file, Text(file)));
            }
            catch (InputException failure)
            {
                errors.AddRange(failure.Diagnostics);
            }
        }

        return errors.Count > 0 ? throw new InputException(errors)
            : suites.All(suite => suite.Claims.Count == 0)
                ? throw new InputException(paths[0], "There is no claim to check. Add some under 'claims'.")
            : [.. suites];
    }

    /// <summary>A glob matches a whole id, or what follows any '/' in it.</summary>
    public static bool Matches(IReadOnlyList<string> globs, string id) =>
        globs.Count == 0
        || globs.Any(glob =>
            id == glob
            || id.EndsWith($"/{glob}", StringComparison.Ordinal)
            || FileSystemName.MatchesSimpleExpression(glob, id, ignoreCase: false)
            || FileSystemName.MatchesSimpleExpression($"*/{glob}", id, ignoreCase: false)
        );

    public static Suite[] Select(Suite[] suites, IReadOnlyList<string> globs)
    {
        string[] ids = [.. suites.SelectMany(suite => suite.Claims).Select(claim => claim.Info.Id)];
        if (globs.FirstOrDefault(glob => !ids.Any(id => Matches([glob], id))) is { } unmatched)
        {
            string hint = ids.Any(id => Matches([$"{unmatched}/*"], id))
                ? $" For everything under it, write '{unmatched}/*'."
                : Names.Suggestion(unmatched, ids.Concat(ids.Select(id => id.Split('/')[^1])));
            throw new UsageException($"No claim matches '{unmatched}'.{hint}");
        }

        // A study's simulations belong to the whole of it.
        return
        [
            .. suites
                .Select(suite =>
                    suite.Claims.Where(claim => Matches(globs, claim.Info.Id)).ToArray() is var chosen
                    && chosen.Length < suite.Claims.Count
                        ? suite with
                        {
                            Claims = chosen,
                            Simulations = [],
                        }
                        : suite
                )
                .Where(suite => suite.Claims.Count > 0 || globs.Count == 0),
        ];
    }

    private static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)
                ? throw new UsageException($"Unknown option '{path}'.")
                : [path];
        }

        return StudyFolder.Find(path);
    }

    /// <summary>The file's name, with as many of its folders, and its extension, as tell it from the others.</summary>
    private static string Id(string file, string[] all)
    {
        static string Tail(string path, int parts, bool extension) =>
            string.Join(
                '/',
                (extension ? Path.GetFullPath(path) : Path.ChangeExtension(Path.GetFullPath(path), null))
                    .Split(Path.DirectorySeparatorChar)
                    .TakeLast(parts)
            );
        bool extension = all.Count(other => Tail(other, int.MaxValue, false) == Tail(file, int.MaxValue, false)) > 1;
        return Enumerable
            .Range(1, Path.GetFullPath(file).Length)
            .Select(parts => (parts, Id: Tail(file, parts, extension)))
            .First(entry => all.Count(other => Tail(other, entry.parts, extension) == entry.Id) == 1)
            .Id;
    }
}
