using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Stability;
using FractionalEpi.Verification.Studies.Binding;

namespace FractionalEpi.Verification.Analysis;

/// <summary>
/// Builds the <see cref="ThresholdSummary"/>: R0 = ρ(FV⁻¹), which is defined under the conditions (A1) to (A5) of
/// van den Driessche and Watmough (2002), and its elasticities.
/// </summary>
internal sealed class ThresholdAnalyzer(Scope scope, Epidemic epidemic, Remarks remarks)
{
    /// <summary>Elasticities are ranked to one decimal fewer than is known, so equal ones keep their order.</summary>
    private const int RankDecimals = Elasticity.Decimals - 1;

    public static double R0(Epidemic epidemic) =>
        epidemic.NextGeneration<Float64>().ReproductionNumber().Middle.ToDouble();

    public ThresholdSummary Summarize(CancellationToken cancellation)
    {
        NextGenerationMatrix<Float64> matrices = epidemic.NextGeneration<Float64>();
        CheckedCondition[] conditions = Conditions(matrices);
        CheckedCondition? failed = conditions.FirstOrDefault(condition => condition.Verdict == Verdict.Refuted);
        double? r0 = null;
        double? splitR0 = null;
        if (failed is null)
        {
            r0 = R0(epidemic);
            splitR0 = matrices.SplitReproductionNumber().Middle.ToDouble();
        }
        else
        {
            remarks.Problems.Add($"R0 is not defined. {failed.Detail}");
        }

        return new(
            r0,
            splitR0,
            F: matrices.Rounded(matrices.F).ToRowArrays(),
            V: matrices.Rounded(matrices.V).ToRowArrays(),
            NewInfections(),
            epidemic.Model.IsInferred,
            conditions,
            Elasticities: r0 > 0 ? RankedElasticities(cancellation) : []
        )
        {
            R0InProportions = R0InProportions(),
        };
    }

    private static CheckedCondition Condition(string name, bool isMet, string otherwise) =>
        isMet ? new(name, Verdict.Holds, Detail: "") : new(name, Verdict.Refuted, otherwise);

    private CheckedCondition[] Conditions(NextGenerationMatrix<Float64> matrices) =>
        [
            Condition(
                "F has no negative entry (A1)",
                matrices.IsTransmissionNonNegative,
                otherwise: "A rate of new infections falls as infection rises."
            ),
            Condition(
                "no infected state drains another (A2)",
                matrices.HasTransitionSigns,
                otherwise: "V has a positive entry off its diagonal: "
                    + "'new-infections' claims more than the equations hold."
            ),
            new(
                "only infected states receive new infections, and none without infection (A3, A4)",
                Verdict.Holds,
                Detail: ""
            ),
            Condition(
                "without new infections, infection ends (A5)",
                matrices.DoesInfectionEnd,
                otherwise: $"V is not a nonsingular M-matrix. {matrices.WhyInfectionLasts}"
            ),
            AttractsWithoutInfection(),
        ];

    private CheckedCondition AttractsWithoutInfection()
    {
        const string Name = "without infection, the disease-free state attracts (A5)";
        LocalStability stability = epidemic.StabilityWithoutInfection;
        if (stability == LocalStability.Undecided)
        {
            return new(Name, Verdict.Inconclusive, "Its spectrum touches the boundary of stability.");
        }

        bool isStable = stability == LocalStability.Stable;
        return Condition(Name, isStable, otherwise: "It is unstable, so R0 is not a threshold.");
    }

    private List<(string State, string Rate)> NewInfections()
    {
        List<(string State, string Rate)> rates = [];
        foreach ((int state, Expression rate) in epidemic.Model.Infected.Zip(epidemic.Model.NewInfections))
        {
            rates.Add((scope.Study.States[state], ExpressionText.Of(rate)));
        }

        return rates;
    }

    private double? R0InProportions()
    {
        if (epidemic.Growth is not { } growth)
        {
            return null;
        }

        // Where a population shrinks faster than infections end, the share of the infected has no such threshold.
        Epidemic shares = growth.Shares;
        return shares.NextGeneration<Float64>().DoesInfectionEnd ? R0(shares) : null;
    }

    /// <summary>To each parameter of the equations and the initial values, the largest in size first.</summary>
    private Elasticity[] RankedElasticities(CancellationToken cancellation)
    {
        HashSet<string> used =
        [
            .. Expression.InOrder(scope.Field.Concat(scope.InitialValues)).Select(node => node.Name),
        ];
        List<Elasticity> elasticities = [];
        foreach (string name in scope.Study.Parameters.Select(parameter => parameter.Name).Where(used.Contains))
        {
            cancellation.ThrowIfCancellationRequested();
            if (ElasticityTo(name) is { } elasticity)
            {
                elasticities.Add(elasticity);
            }
        }

        return [.. elasticities.OrderByDescending(Size)];
    }

    private static double Size(Elasticity elasticity) =>
        Math.Round(Math.Max(Math.Abs(elasticity.Below), Math.Abs(elasticity.Above)), RankDecimals);

    /// <summary>
    /// Null if there is none. That a parameter cannot move without changing the kind of model is a fact about the
    /// model, so it is a note and not a problem.
    /// </summary>
    private Elasticity? ElasticityTo(string parameter)
    {
        double value = Analyzer.ValueOf(scope, parameter);
        if (double.IsNaN(value))
        {
            remarks.Notes.Add($"R0 has no elasticity to {parameter}, which has no one value.");
            return null;
        }

        try
        {
            return Elasticity.Of(parameter, Analyzer.Varying(scope, parameter, value), value);
        }
        catch (UndecidedException failure)
        {
            remarks.Notes.Add($"R0 has no elasticity to {parameter}: as soon as that moves, {failure.Reason}.");
            return null;
        }
    }
}
