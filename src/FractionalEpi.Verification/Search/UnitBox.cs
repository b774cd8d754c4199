using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Verification.Search;

/// <summary>The free variables of a case as a point of [0, 1]ⁿ, on linear or on log scales.</summary>
internal sealed class UnitBox(CaseSpace space, Case anchor, bool logScale)
{
    private readonly int[] free = space.Free;

    public double[] Anchor => [.. free.Select(i => space.Variables[i].ToUnit(anchor.Values[i], logScale))];

    /// <summary>The anchor moved to a point; coordinates outside the box land on its faces.</summary>
    public Case At(IReadOnlyList<double> point)
    {
        double[] values = [.. anchor.Values];
        for (int k = 0; k < free.Length; k++)
        {
            values[free[k]] = space.Variables[free[k]].FromUnit(point[k], logScale);
        }

        return anchor with
        {
            Values = [.. values],
        };
    }
}
