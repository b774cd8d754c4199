using FractionalEpi.Arithmetic;
using FractionalEpi.Models;
using FractionalEpi.Stability;

namespace FractionalEpi.Verification;

/// <summary>One case of a study's claim. Its conditions share the equilibria and the trajectories.</summary>
internal sealed class StudyTrial(BoundClaim claim, Case sample, Rigor rigor, CancellationToken cancellation) : ITrial
{
    public const double SearchTolerance = 1e-8;
    private const double TightTolerance = 1e-11;

    private readonly Dictionary<double, AdaptiveTrajectory> trajectories = [];

    public BoundClaim Claim => claim;

    public Rigor Rigor => rigor;

    public CancellationToken Cancellation => cancellation;

    public ModelCase Model { get; } = new(claim.Model, sample.Values)
    {
        Fractions = sample.Fractions.IsEmpty ? [] : [.. sample.Names.Select((_, index) => sample.FractionAt(index))],
    };

    /// <summary>Which variable is t, whose value it has outside at() and always(); −1 if the claim does not vary it.</summary>
    public int TimeIndex => sample.Names.IndexOf("t");

    /// <summary>Whether always() is to stop at its first violation, because the second solver could not reach the worst.</summary>
    public bool WantsEarlyWitness { get; private set; }

    public Epidemic Epidemic => field ??= new(claim.Epidemic!, Model, thorough: rigor == Rigor.Confirm || sample.Names.IsEmpty);

    /// <summary>The endemic equilibria that the claim speaks of.</summary>
    public IReadOnlyList<Equilibrium> AllEndemic => field ??=
        [.. Epidemic.AllEndemic.Where(candidate => claim.EndemicWhere is not { } filter || new EquilibriumPoint(new(this, null), candidate).Meets(filter))];

    public Equilibrium Equilibrium(bool endemic) => endemic ? Epidemic.Only(AllEndemic) : Epidemic.DiseaseFree;

    public AdaptiveTrajectory Adaptive(double tolerance) => trajectories.GetValueOrDefault(tolerance) ?? (trajectories[tolerance] = new(Model, tolerance, cancellation));

    public Evidence Hypothesis(int index) => Evaluate(claim.Conditions[index]);

    public Evidence Conclusion() => Evaluate(claim.Conditions[^1]);

    private Evidence Evaluate(Condition condition)
    {
        Evidence On(ITrajectory? trajectory) => condition.Evaluate(new CasePoint(this, trajectory));
        if (!condition.UsesTrajectory)
        {
            return On(null);
        }

        if (rigor == Rigor.Search)
        {
            // A tighter tolerance may settle what the error bound left open, or expose a violation that hides in it and that it could resolve.
            Evidence quick = On(Adaptive(SearchTolerance));
            // Every tie of an equality is on the wrong side, so there it takes sides that are small beside the error.
            bool open = quick.Truth == Truth.Unknown ? double.IsFinite(quick.Error)
                : quick is { Truth: Truth.Tie, Sides: { } sides } && -quick.Margin > (sides.Relation == Relation.Equal ? 100 * SearchTolerance : 10 * TightTolerance) * sides.Scale;
            return open ? On(Adaptive(TightTolerance)) : quick;
        }

        Evidence first = On(Adaptive(TightTolerance)), second = first;
        MeshTrajectory? mesh = null;
        for (int pieces = 2; first.Truth != Truth.Unknown && (pieces <= 64 || mesh!.CanBeFiner); pieces *= 2)
        {
            mesh = new MeshTrajectory(Adaptive(TightTolerance), pieces);
            second = On(mesh);
            if (second.Truth != Truth.Unknown && second.IsMet == first.IsMet && !Contradict(first, second))
            {
                return mesh.Steps == 0 ? first : first with
                {
                    Method = $"two unrelated solvers: collocation at tolerance {DecimalText.Of(TightTolerance)} gives the margin {Margin(first)}, "
                        + $"and the product trapezoidal rule on {mesh.Steps} steps gives {Margin(second)}",
                };
            }
        }

        if (first.Time > 0 && !WantsEarlyWitness && condition.Parts.Any(part => part is Always))
        {
            WantsEarlyWitness = true;
            return Evaluate(condition);
        }

        return first.Truth == Truth.Unknown ? first : Evidence.Undecided("a second solver could not confirm it", second.Truth == Truth.Unknown ? second.Detail : $"It gives the margin {Margin(second)}.");
    }

    /// <summary>Margins of one comparison that are far apart show that a solver is wrong, even if their signs agree.</summary>
    private static bool Contradict(Evidence first, Evidence second) => first.Sides is { } sides && sides.Left.Label == second.Sides?.Left.Label && sides.Right.Label == second.Sides.Right.Label
        && Math.Abs(first.Margin - second.Margin) > first.Error + second.Error + (Math.Abs(first.Margin) / 2);

    private static string Margin(Evidence evidence) => $"{DecimalText.Of(evidence.Margin, 6)} ± {DecimalText.Of(evidence.Error, 2)}";
}
