namespace FractionalEpi.Verification.Runs;

/// <summary>
/// Finds the study files under a folder, at any depth and each once, however many links lead to it. What cannot be
/// read is an error: a run that skipped it would pass without having checked its claims.
/// </summary>
/// <param name="list">Gives the paths of a folder's entries.</param>
internal sealed class StudyFolder(Func<string, string[]> list)
{
    /// <summary>Hidden entries are still passed over, since they hold CI workflows.</summary>
    private static readonly EnumerationOptions Strict = new() { IgnoreInaccessible = false };

    private readonly HashSet<string> seen = [];
    private readonly Queue<string> plainEntries = [];
    private readonly Queue<string> links = [];
    private readonly List<string> studies = [];
    private readonly List<Diagnostic> errors = [];

    /// <exception cref="InputException">Something under the folder cannot be read, or it holds no study.</exception>
    public static string[] Find(string folder) =>
        new StudyFolder(path => Directory.GetFileSystemEntries(path, "*", Strict)).Walk(folder);

    public string[] Walk(string folder)
    {
        // Links come last, so that a study goes by its own path and adding a link renames no claim.
        plainEntries.Enqueue(folder);
        while (plainEntries.TryDequeue(out string? path) || links.TryDequeue(out path))
        {
            try
            {
                Visit(path);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                string message = $"This cannot be read, so studies in it would be missed: {failure.Message}";
                errors.Add(new(path, 0, 0, message));
            }
        }

        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }

        return studies.Count > 0
            ? [.. studies.Order(StringComparer.Ordinal)]
            : throw new InputException(folder, "The folder holds no .yaml or .yml file.");
    }

    private static bool IsStudy(string file)
    {
        // A witness is one of the user's studies once it has been moved out of its report.
        bool isInReport =
            Path.GetFileName(file).StartsWith("witness.laws.", StringComparison.Ordinal)
            && File.Exists(Path.Join(Path.GetDirectoryName(file), "index.html"));
        return Path.GetExtension(file).ToLowerInvariant() is ".yaml" or ".yml" && !isInReport;
    }

    /// <summary>Unlike Directory.Exists, this throws if it is not allowed to find out.</summary>
    private static bool IsFolder(string realPath)
    {
        try
        {
            return File.GetAttributes(realPath).HasFlag(FileAttributes.Directory);
        }
        catch (IOException failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            // A dangling link. If it is named like a study, reading it reports that.
            return false;
        }
    }

    private void Visit(string path)
    {
        string realPath = RealPath.Of(path);
        bool isFolder = IsFolder(realPath);
        if (!(isFolder || IsStudy(path)) || !seen.Add(realPath))
        {
            return;
        }

        if (!isFolder)
        {
            studies.Add(path);
            return;
        }

        foreach (string entry in list(path).Order(StringComparer.Ordinal))
        {
            bool isLink = new FileInfo(entry).LinkTarget is not null;
            (isLink ? links : plainEntries).Enqueue(entry);
        }
    }
}
