using FractionalEpi.Verification;

namespace FractionalEpi.Reports;

/// <summary>
/// Writes files so that a failure never damages what was there: all go to temporary names first, and are then renamed.
/// </summary>
internal static class OutputFiles
{
    public static void Write(IReadOnlyList<(string Path, string Text)> files)
    {
        string[] targets = [.. files.Select(file => Target(file.Path))];
        string suffix = $"{Environment.ProcessId}.{Environment.CurrentManagedThreadId}.tmp";
        string[] drafts = [.. targets.Select(target => $"{target}.{suffix}")];
        int current = 0;
        try
        {
            for (current = 0; current < files.Count; current++)
            {
                Prepare(targets[current]);
                File.WriteAllText(drafts[current], files[current].Text);
            }

            for (current = 0; current < files.Count; current++)
            {
                File.Move(drafts[current], targets[current], overwrite: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(targets[current], failure);
        }
        finally
        {
            foreach (string leftOver in drafts.Where(File.Exists))
            {
                File.Delete(leftOver);
            }
        }
    }

    /// <summary>Makes the file's folder. Before a long run, this finds a bad path while that is still cheap.</summary>
    public static void Prepare(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            if (Directory.Exists(path))
            {
                throw new IOException("a folder has that name.");
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, failure);
        }
    }

    /// <summary>The file that a symbolic link leads to, since a rename would replace the link itself.</summary>
    public static string Target(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return file.LinkTarget is null ? path : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, failure);
        }
    }

    private static InputException Refusal(string path, Exception failure) =>
        new(path, $"The file cannot be written: {failure.Message}");
}
