namespace FractionalEpi.Verification.Runs;

/// <summary>The one name of a file or folder that all paths to it share, as realpath(3) gives it.</summary>
internal static class RealPath
{
    /// <summary>Links followed before a chain counts as a loop; Linux has the same limit.</summary>
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>
    /// The full path without symbolic links. What does not exist, or loops, is left as it is written.
    /// </summary>
    public static string Of(string path)
    {
        int linksLeft = MaxLinks;
        return Resolve("", Path.GetFullPath(path), ref linksLeft);
    }

    /// <summary>
    /// Walks from a folder one name at a time, because '..' after a link is the parent of its target.
    /// </summary>
    private static string Resolve(string folder, string path, ref int linksLeft)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string reached = root.Length > 0 ? root : folder;
        foreach (string name in path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Join(reached, name));
            if (linksLeft > 0 && new FileInfo(next).LinkTarget is { } target)
            {
                linksLeft--;
                next = Resolve(reached, target, ref linksLeft);
            }

            reached = next;
        }

        return reached;
    }
}
