using System.Globalization;
using System.Text.Json;

namespace FractionalEpi.Tests;

/// <summary>The reference values under Data, all from outside the library: see the README there.</summary>
internal static class Reference
{
    /// <summary>Makes FsCheck's properties repeatable.</summary>
    public const string Replay = "2026,1221";

    /// <summary>The folder of the solution file.</summary>
    public static string Root { get; } =
        Ancestors(new(AppContext.BaseDirectory))
            .First(folder => folder.GetFiles("FractionalEpi.Verify.sln").Length > 0)
            .FullName;

    public static double[][] Table(string name) =>
        [.. File.ReadLines(Path.Join(AppContext.BaseDirectory, "Data", name)).Skip(1).Select(Numbers)];

    public static double[] Numbers(string line) =>
        [.. line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    public static JsonElement[] Json(string name) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Data", name)))!;

    public static T Get<T>(this JsonElement element, string name) => element.GetProperty(name).Deserialize<T>()!;

    public static void ShouldBeNear(this double actual, double expected, double relative, string? context = null) =>
        actual.ShouldBe(expected, relative * Math.Abs(expected), context);

    private static IEnumerable<DirectoryInfo> Ancestors(DirectoryInfo folder) =>
        folder.Parent is null ? [folder] : Ancestors(folder.Parent).Prepend(folder);
}
