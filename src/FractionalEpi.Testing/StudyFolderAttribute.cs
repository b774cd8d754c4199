using System.Reflection;
using System.Runtime.CompilerServices;
using FractionalEpi.Verification;
using Xunit.Sdk;

namespace FractionalEpi.Testing;

/// <summary>
/// Gives a theory one <see cref="ClaimTest"/> for each claim in a folder of study files, at any depth. If a file has
/// mistakes, or the folder has no claim, the theory fails with the reason.
/// </summary>
/// <param name="folder">
/// A folder, or one file. A relative path starts at the test's source file. Where the sources are absent, it starts at
/// the test assembly.
/// </param>
/// <param name="sourceFile">Filled in by the compiler.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class StudyFolderAttribute(string folder, [CallerFilePath] string sourceFile = "") : DataAttribute
{
    /// <inheritdoc/>
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) =>
        from study in Study.LoadAll(Locate())
        from claim in study.Claims
        select new object[] { new ClaimTest(study, claim) };

    private string Locate()
    {
        string besideSource = Path.Combine(Path.GetDirectoryName(sourceFile) ?? "", folder);
        string besideAssembly = Path.Combine(AppContext.BaseDirectory, folder);
        bool useAssembly = !Path.Exists(besideSource) && Path.Exists(besideAssembly);
        return Path.GetFullPath(useAssembly ? besideAssembly : besideSource);
    }
}
