using System.ComponentModel;
using FractionalEpi.Verification;
using Xunit.Abstractions;

namespace FractionalEpi.Testing;

/// <summary>One claim of a study file, as the argument of a theory. See <see cref="StudyFolderAttribute"/>.</summary>
public sealed class ClaimTest : IXunitSerializable
{
    private string studyId = "";
    private string claimId = "";

    /// <summary>For xunit, which needs it to list each claim as a test of its own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ClaimTest() { }

    internal ClaimTest(Study study, Claim claim)
    {
        File = study.Path!;
        studyId = study.Id;
        claimId = claim.Id;
    }

    /// <summary>The study's id and the claim's, as <c>fracepi verify</c> gives them.</summary>
    public string Id => $"{studyId}/{claimId}";

    /// <summary>The study file.</summary>
    public string File { get; private set; } = "";

    /// <summary>Checks the claim, on the cases that <c>fracepi verify</c> would take.</summary>
    /// <exception cref="UnexpectedVerdictException">The verdict is not the one that the claim expects.</exception>
    public ClaimOutcome AssertAsExpected(VerifyOptions? options = null)
    {
        VerifyOptions thisClaim = (options ?? new()) with { Only = [Id] };
        ClaimOutcome outcome = Study.Load(File, studyId).Verify(thisClaim)[Id];
        if (!outcome.IsExpected)
        {
            throw new UnexpectedVerdictException(outcome, File);
        }

        return outcome;
    }

    /// <summary>The id, which names the test.</summary>
    public override string ToString() => Id;

    void IXunitSerializable.Serialize(IXunitSerializationInfo info)
    {
        info.AddValue(nameof(File), File);
        info.AddValue(nameof(studyId), studyId);
        info.AddValue(nameof(claimId), claimId);
    }

    void IXunitSerializable.Deserialize(IXunitSerializationInfo info)
    {
        File = info.GetValue<string>(nameof(File));
        studyId = info.GetValue<string>(nameof(studyId));
        claimId = info.GetValue<string>(nameof(claimId));
    }
}
