using FractionalEpi.Verification;

namespace FractionalEpi.Cli;

/// <summary>Writes files so that a failure never damages what was there: all go to temporary names first, and are then renamed.</summary>
internal static class OutputFiles
{
    public static void Write(params IReadOnlyList<(string Path, string Text)> files)
    {
        using IDisposable alive = Shutdown.Postpone();
        files = [.. files.Select(file => (Target(file.Path), file.Text))];
        string[] temporary = [.. files.Select(file => $"{file.Path}.{Environment.ProcessId}.tmp")];
        string current = files[0].Path;
        try
        {
            foreach (((string path, string text), string draft) in files.Zip(temporary))
            {
                Prepare(current = path);
                File.WriteAllText(draft, text);
            }

            foreach (((string path, _), string draft) in files.Zip(temporary))
            {
                File.Move(draft, current = path, overwrite: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(current, failure);
        }
        finally
        {
            temporary.Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }

    /// <summary>Makes the file's folder. Calling it before a long run finds a bad path while that is still cheap.</summary>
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
            return new FileInfo(path) is { LinkTarget: not null } link
                ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
                : path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(path, failure);
        }
    }

    private static InputException Refusal(string path, Exception failure) =>
        new(path, $"The file cannot be written: {failure.Message}");
}
