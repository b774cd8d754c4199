using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions.Algebra;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Checking;

namespace FractionalEpi.Verification.Proof;

/// <summary>Tries to prove an algebraic claim on all of its ranges: first by exact algebra, then by interval branch and bound.</summary>
internal sealed class Prover
{
    /// <summary>Products of terms, about a second.</summary>
    private const long AlgebraOperations = 3_000_000;

    private readonly (Rational Low, Rational High)[] box;
    private readonly Dictionary<Goal.Sign, bool> shown = [];
    private readonly ExactAlgebra algebra;
    private bool outOfBudget;

    private Prover(IReadOnlyList<Variable> variables)
    {
        box =
        [
            .. variables.Select(variable =>
                variable.Stated ?? (Rational.FromDecimal(variable.Low), Rational.FromDecimal(variable.High))
            ),
        ];
        algebra = new(box, new(AlgebraOperations));
    }

    /// <param name="claim">The conditions.</param>
    /// <param name="variables">The ranges.</param>
    /// <param name="hypotheses">The indices of the hypotheses in force.</param>
    /// <param name="isUntested">Whether no case met them, in which case what is tried is to prove that none can.</param>
    /// <param name="cancellation">Stops the attempt.</param>
    public static ProofAttempt Try(
        BoundClaim claim,
        IReadOnlyList<Variable> variables,
        IEnumerable<int> hypotheses,
        bool isUntested,
        CancellationToken cancellation
    )
    {
        if (!isUntested && Obstacle(claim.Conditions[^1], claim) is { } obstacle)
        {
            return new(ProofOutcome.Open, $"no proof is tried for a check that uses {obstacle}");
        }

        // Leaving a hypothesis out only makes the claim harder to prove.
        var prover = new Prover(variables);
        var atCase = new CaseAlgebra(claim.Model, variables);
        Goal[] given =
        [
            .. hypotheses
                .Select(k => claim.Conditions[k])
                .Where(condition => Obstacle(condition, claim) is null)
                .Select(condition => Goal.Of(condition, atCase.Of)),
        ];
        return isUntested && given.Length == 0
            ? new(ProofOutcome.Open, "no proof is tried for hypotheses that are not plain algebra")
            : prover.Attempt(
                new(IsAll: true, given),
                isUntested ? new Goal.Join(IsAll: false, []) : Goal.Of(claim.Conditions[^1], atCase.Of),
                isUntested ? ProofOutcome.Unsatisfiable : ProofOutcome.Proved,
                cancellation
            );
    }

    private static string? Obstacle(Condition condition, BoundClaim claim) =>
        condition.UsesTrajectory ? "a trajectory"
        : condition.UsesEquilibria ? "a computed equilibrium"
        : claim.RestsOnEstimates(condition) ? "ml or Gamma, whose errors are estimated and not bounded"
        : null;

    private ProofAttempt Attempt(
        Goal.Join hypotheses,
        Goal conclusion,
        ProofOutcome success,
        CancellationToken cancellation
    )
    {
        // Each hypothesis may be contradicted by those before it, and is then assumed for those after.
        foreach (Goal part in Conjuncts(hypotheses))
        {
            if (success == ProofOutcome.Unsatisfiable && part.Negated().Follows(ShowExactly))
            {
                return new(success, "exact algebra on the signs of coefficients");
            }

            WithinBudget(() =>
            {
                if (part is Goal.Sign leaf)
                {
                    algebra.Assume(leaf.Difference, leaf.Allowed);
                }

                return true;
            });
        }

        if (conclusion.Follows(ShowExactly))
        {
            return new(success, ExactMethods(conclusion));
        }

        var search = new BranchAndBound(hypotheses, conclusion, [.. box.Select(ExactAlgebra.Enclose)], ShowExactly);
        List<double[]> suspects = search.Run(cancellation);
        string exact = ExactMethods(conclusion);
        if (suspects.Count == 0)
        {
            return new(
                success,
                $"{(exact.Length > 0 ? $"{exact}, and " : "")}outward-rounded interval arithmetic on {search.Boxes} box{(search.Boxes == 1 ? "" : "es")}"
            );
        }

        string cause =
            search.MetSingularity ? "a pole, a domain error or an overflow could not be ruled out"
            : outOfBudget ? "the exact expansion is too large"
            : conclusion.Leaves.Any(leaf => leaf.Allowed == Signs.Zero && !ShowExactly(leaf))
                ? "the identity is not one of rational functions"
            : "the budget ran out";
        return new(
            ProofOutcome.Open,
            $"interval arithmetic settled {Math.Floor(Math.Min(search.Settled, 0.99999) * 1e4) / 100} % of the ranges by volume, and {cause}"
        )
        {
            Suspects = suspects,
        };
    }

    private static IEnumerable<Goal> Conjuncts(Goal goal) =>
        goal is Goal.Join { IsAll: true } join ? join.Parts.SelectMany(Conjuncts) : [goal];

    private string ExactMethods(Goal conclusion) =>
        string.Join(
            ", and ",
            conclusion
                .Leaves.Where(leaf => shown.GetValueOrDefault(leaf))
                .Select(leaf =>
                    leaf.Allowed == Signs.Zero
                        ? "exact expansion, in which the difference of the sides cancels and no denominator vanishes"
                        : "exact expansion into factors whose coefficients have one sign on the ranges"
                )
                .Distinct()
        );

    private bool ShowExactly(Goal.Sign leaf) =>
        shown.TryGetValue(leaf, out bool known)
            ? known
            : shown[leaf] = WithinBudget(() => algebra.Shows(leaf.Difference, leaf.Allowed));

    private bool WithinBudget(Func<bool> attempt)
    {
        try
        {
            return !outOfBudget && attempt();
        }
        catch (AlgebraBudgetException)
        {
            outOfBudget = true;
            return false;
        }
    }
}
