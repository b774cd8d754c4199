using FractionalEpi.Matrices;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Properties.Models;

/// <summary>
/// The groups and stages of a random model, and its R0 from that structure. The formula shares no code with the
/// library's next-generation matrix, so each checks the other.
/// </summary>
internal sealed class ModelShape(Case sample)
{
    /// <summary>How susceptible the vaccinated are, as a share of the unvaccinated.</summary>
    public const double VaccineLeak = 0.3;

    /// <summary>Computed weights get this many digits, so that no rounding noise shows in a witness.</summary>
    public const int WeightDigits = 12;

    private readonly int groupCount = (int)sample["groups"];

    /// <summary>Counted from 1.</summary>
    public IEnumerable<int> Groups => Enumerable.Range(1, groupCount);

    /// <summary>
    /// The infected stages of one group. Off the diagonal stands the rate from stage j to stage i, for progression,
    /// treatment and relapse, and on it how infectious each stage is.
    /// </summary>
    public Matrix Stages => sample.Matrix!;

    public int StageCount => Stages.RowCount;

    public Incidence Incidence => (Incidence)sample["incidence"];

    /// <summary>The share of one group's contacts that it has with another.</summary>
    public double Contact(int group, int other)
    {
        if (groupCount == 1)
        {
            return 1;
        }

        double mixing = sample["mixing"];
        return DecimalText.Round(group == other ? 1 - mixing : mixing / (groupCount - 1), WeightDigits);
    }

    /// <summary>The spectral radius of the matrix of cases that one case in group h causes in group g.</summary>
    public double ReproductionNumberAtUnitBeta()
    {
        double Cases(int group, int source) => Exposure(group) * Contact(group, source) * Infectiousness(source);
        return Spectrum.Radius(Matrix.Build.Dense(groupCount, groupCount, (g, h) => Cases(g + 1, h + 1)));
    }

    /// <summary>
    /// The pressure that one case exerts in all: each stage's infectiousness times the time spent in it.
    /// </summary>
    private double Infectiousness(int group)
    {
        Matrix transitions = Matrix.Build.Dense(StageCount, StageCount, (i, j) =>
            i == j ? ExitRate(group, j) : -Stages[i, j]
        );
        return Stages.Diagonal() * transitions.Inverse().Column(0);
    }

    private double ExitRate(int group, int stage)
    {
        double toOtherStages = Stages.Column(stage).Sum() - Stages[stage, stage];
        double recovery = stage == StageCount - 1 ? sample["recovery"] : 0;
        double treatment = stage == 0 ? sample["treatment"] : 0;
        return toOtherStages + DeathRate(group) + sample["death"] + recovery + treatment;
    }

    /// <summary>The new cases in a disease-free group for each unit of pressure.</summary>
    private double Exposure(int group)
    {
        double size = group;
        double vaccinated = sample["vaccination"] / (sample["vaccination"] + DeathRate(group) + sample["waning"]);
        double Slope(double share) =>
            Incidences.SlopeWithoutInfection(Incidence, size * share, size, sample["saturation"]);
        return Slope(1 - vaccinated) + (VaccineLeak * Slope(vaccinated));
    }

    private double DeathRate(int group) => sample["mu"] * group;
}
