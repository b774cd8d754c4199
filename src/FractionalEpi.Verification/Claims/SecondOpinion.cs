namespace FractionalEpi.Verification.Claims;

internal enum SecondOpinionKind
{
    /// <summary>The check could not be evaluated a second way at this case, and nothing else differs.</summary>
    None,
    Agrees,

    /// <summary>The two readings differ, so one of them is a bug.</summary>
    Disagrees,

    /// <summary>
    /// The claim has a value only because a derivative's formula is defined where its function is not.
    /// </summary>
    FindsItUndefined,
}

/// <summary>What a separate evaluation of a claim's text says about one case.</summary>
/// <param name="Kind">The outcome.</param>
/// <param name="Difference">Where the readings differ, as a clause.</param>
internal sealed record SecondOpinion(SecondOpinionKind Kind, string Difference = "");
