using FractionalEpi.Arithmetic;
using FractionalEpi.Expressions;
using FractionalEpi.Models;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Checking;

/// <summary>
/// Evaluates comparisons at the case itself, in ever wider arithmetic until one decides: double intervals, exact
/// fractions, then intervals of 77, 308 and 1233 digits.
/// </summary>
internal sealed class CasePoint(StudyTrial trial, ITrajectory? trajectory, bool atStart = false) : IPoint
{
    /// <summary>Where more digits take milliseconds, a tie this close is accepted from doubles.</summary>
    private const double CostlyTie = 1e-10;

    /// <summary>A tie that rests on a trajectory must be this close, relative to the sides or the states.</summary>
    public const double TrajectoryTie = 1e-4;

    public CasePoint Origin => this;

    public StudyTrial Trial => trial;

    public ITrajectory? Trajectory => trajectory;

    public static Evidence Guard(Func<Evidence> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (UndecidedException failure)
        {
            return Evidence.Undecided(failure.Reason, failure.Detail);
        }
    }

    public Evidence Compare(Comparison comparison)
    {
        if (trial.Rigor == Rigor.Search || comparison.UsesTrajectory)
        {
            Evidence quick = Judge<Float64>(comparison);
            if (comparison.UsesTrajectory)
            {
                return quick.RequireSharp(TrajectoryTie * Math.Max(quick.Sides?.Scale ?? 0, trial.Model.Scale));
            }

            if (
                quick.Truth is Truth.True or Truth.False
                || (quick.Truth == Truth.Tie && comparison.IsCostly && quick.Error <= CostlyTie * quick.Sides!.Scale)
            )
            {
                return quick;
            }
        }

        Evidence evidence = Exactly<ExactArithmetic>(comparison, _ => null)
            ?? Precisely(comparison, BigFloat.DefaultBits);

        // Sides with a finite enclosure are defined, and a factor of exactly zero or a rational equilibrium may settle their tie.
        bool isOpenTie = evidence.Truth == Truth.Unknown && double.IsFinite(evidence.Error);
        return isOpenTie
            ? Exactly<DefinedExactArithmetic>(comparison, query => ExactEquilibrium.Value(trial, query)) ?? evidence
            : evidence;
    }

    /// <summary>Expressions at the case: a state is its initial value.</summary>
    public Interval<T>[] Evaluate<T>(Tape tape)
        where T : struct, IReal<T>, IEndpoint<T> => Evaluate(tape, trial.Model.EncloseInitial<T>());

    public Interval<T>[] Evaluate<T>(Tape tape, Interval<T>[] state)
        where T : struct, IReal<T>, IEndpoint<T> =>
        trial.Model.Enclose<T>(tape, query => Queries.Evaluate<T>(this, query)).At(Time<T>(), state);

    private Interval<T> Time<T>()
        where T : struct, IReal<T>, IEndpoint<T>
    {
        if (atStart)
        {
            return 0;
        }

        int index = trial.TimeIndex;
        return index < 0 ? Interval<T>.Undefined : trial.Model.EncloseVariable<T>(trial.Model.Variables[index], index);
    }

    private Evidence Judge<T>(Comparison comparison)
        where T : struct, IReal<T>, IEndpoint<T> =>
        Guard(() =>
        {
            Interval<T>[] sides = Evaluate<T>(comparison.Tape);
            return comparison.Relation.Judge(comparison.LeftLabel, sides[0], comparison.RightLabel, sides[1]);
        });

    private Evidence? Exactly<TArithmetic>(Comparison comparison, Func<Expression, Rational?> query)
        where TArithmetic : IArithmetic<Rational?>
    {
        Rational?[] variables = [.. trial.Model.ExactVariables];
        Rational? time = atStart ? 0 : variables.ElementAtOrDefault(trial.TimeIndex);
        Rational?[] state = trial.Model.Model.InitialTape.Evaluate<Rational?, ExactArithmetic>(variables);
        return comparison.Tape.Bind<Rational?, TArithmetic>(variables, query).At(time, state) is [{ } left, { } right]
            ? comparison.Relation.Judge(comparison.LeftLabel, left, comparison.RightLabel, right)
            : null;
    }

    private Evidence Precisely(Comparison comparison, int bits)
    {
        using BigFloat.PrecisionScope scope = BigFloat.Precision(bits);
        Evidence evidence = Judge<BigFloat>(comparison);
        bool usesEstimates = trial.Rigor == Rigor.Confirm && trial.Claim.RestsOnEstimates(comparison);
        bool counts = comparison.Queries.Any(query => query.Name == Functions.EndemicCount);
        evidence = evidence with
        {
            Method =
                usesEstimates ? "arithmetic at 50 digits or more, with error estimates"
                : counts ? "a thorough search for equilibria, each one found being enclosed by Krawczyk's test"
                : $"interval arithmetic at {(int)(bits * Math.Log10(2))} digits{(comparison.UsesEquilibria ? ", with the equilibrium enclosed by Krawczyk's test" : "")}",
            IsRigorous = !usesEstimates && !counts,
            Detail = counts && evidence.Truth == Truth.False ? trial.Epidemic.WhyNoEndemic : evidence.Detail,
        };

        // With both sides near zero there is no scale to be relative to, so only many more digits make a tie convincing.
        double scale = evidence.Sides?.Scale ?? 0,
            limit = comparison.IsCostly
                ? 1e-10 * Math.Max(scale, 1e-20)
                : Math.Max(1e-50 * scale, bits > BigFloat.DefaultBits ? 1e-200 : 0);
        bool isLast =
            bits >= (comparison.IsCostly ? 1024 : 4096)
            || (
                evidence.Truth == Truth.Unknown
                && (comparison.IsCostly || bits > BigFloat.DefaultBits)
                && !(evidence.Error > limit)
            );
        evidence = evidence.RequireSharp(limit);
        return evidence.Truth == Truth.Unknown && !isLast ? Precisely(comparison, 4 * bits) : evidence;
    }
}
