using FractionalEpi.Expressions;

namespace FractionalEpi.Models;

/// <summary>
/// How some expressions depend on the time: when they switch, how they recur, and when they stop changing.
/// </summary>
internal sealed class TimeDependence
{
    /// <summary>The end of the first search for switches, in the model's unit of time.</summary>
    private const double NearReach = 1e9;

    /// <summary>The end of the second. One grid cannot resolve both early switches and such late ones.</summary>
    private const double FarReach = 1e15;

    /// <summary>The time at which a rate is taken to have its final value.</summary>
    private const double FarFuture = 1e30;

    /// <summary>The latest time at which rates may settle: so far before that one that a slow drift shows.</summary>
    private const double LatestSettling = 1e24;

    /// <summary>A relative difference of about two units in the last place of a double.</summary>
    private const double LastDigit = 4e-16;

    private readonly SwitchTimes singleEvents;
    private readonly Tape phases;
    private readonly Tape rates;

    public TimeDependence(IEnumerable<Expression> expressions)
    {
        List<Expression> nodes = Expression.InOrder(expressions);
        Expression[] ofTimeAlone = [.. nodes.Where(e => e is { UsesTime: true, UsesState: false, UsesQuery: false })];
        Expression[] waves = [.. ofTimeAlone.Where(e => e.Operation is Operation.Sin or Operation.Cos)];
        singleEvents = new([.. ofTimeAlone.Where(e => !Expression.Oscillate([e]))]);
        phases = new([.. waves.Select(wave => wave.Operands[0])]);
        IsPeriodic = waves.Length > 0;

        // The largest parts that hold no state are the rates of the model.
        Expression[] largest =
        [
            .. nodes.Where(e => e.UsesState).SelectMany(e => e.Operands).Concat(expressions).Intersect(ofTimeAlone),
        ];
        rates = new(largest);
        Example = largest.FirstOrDefault(rate => !OnlySwitches(rate)) ?? largest.FirstOrDefault();
        IsPiecewiseConstant = !IsPeriodic && largest.All(OnlySwitches);
    }

    /// <summary>Whether the time enters through a sine or cosine.</summary>
    public bool IsPeriodic { get; }

    /// <summary>
    /// Whether the time enters only through conditions such as (t > 20), which stop switching in the end.
    /// </summary>
    public bool IsPiecewiseConstant { get; }

    /// <summary>
    /// A rate that depends on the time, to name in messages; one that does more than switch if there is any.
    /// </summary>
    public Expression? Example { get; }

    /// <summary>The times at which something happens that does not recur, such as the end of a lockdown.</summary>
    public double[] Switches(IReadOnlyList<double> variables)
    {
        double[] values = [.. variables];
        IEnumerable<double> late = singleEvents.Before(FarReach, values).Where(t => t > NearReach);
        return [.. singleEvents.Before(NearReach, values).Concat(late).Where(t => t > 0)];
    }

    public double LastSwitch(IReadOnlyList<double> variables) => Switches(variables).DefaultIfEmpty(0).Max();

    /// <summary>A time inside each stretch between switches: 0, then the midpoints, then one after the last.</summary>
    public double[] Stretches(IReadOnlyList<double> variables)
    {
        double[] switches = Switches(variables);
        return
        [
            0,
            .. switches.Zip(switches.Skip(1), (from, to) => (from + to) / 2),
            (2 * switches.LastOrDefault()) + 1,
        ];
    }

    /// <summary>
    /// The period of the slowest sine or cosine, from how fast its argument turns; 0 if there is none.
    /// </summary>
    public double LongestPeriod(IReadOnlyList<double> variables)
    {
        var bound = phases.Bind<double, DoubleArithmetic>(variables);
        double[] atOne = bound.At(1, []);
        double[] atTwo = bound.At(2, []);
        IEnumerable<double> periods = atOne.Zip(atTwo, (earlier, later) => Math.Tau / Math.Abs(later - earlier));
        return periods.Where(double.IsFinite).DefaultIfEmpty(0).Max();
    }

    /// <summary>
    /// A time from which every rate has its final value, to the last digit of a double; null if there is none.
    /// </summary>
    public double? Settled(IReadOnlyList<double> variables)
    {
        var bound = rates.Bind<double, DoubleArithmetic>(variables);
        double[] first = bound.At(0, []);
        double[] final = bound.At(FarFuture, []);

        // A rate that decays to zero is measured against what it was at the start.
        double[] allowed = [.. final.Select((rate, k) => LastDigit * Math.Abs(rate == 0 ? first[k] : rate))];
        bool IsFinal(double t)
        {
            double[] now = bound.At(t, []);
            return Enumerable.Range(0, now.Length).All(k => Math.Abs(now[k] - final[k]) <= allowed[k]);
        }

        double afterLastSwitch = Stretches(variables)[^1];
        if (IsPeriodic)
        {
            return null;
        }

        for (double t = afterLastSwitch; t < LatestSettling; t *= 2)
        {
            if (IsFinal(t) && IsFinal(2 * t))
            {
                return t;
            }
        }

        return null;
    }

    /// <summary>Whether every path from the time to the rate leads through a condition.</summary>
    private static bool OnlySwitches(Expression rate)
    {
        HashSet<Expression> drifting = [Expression.Time];
        foreach (Expression e in Expression.InOrder([rate]))
        {
            if (e.Operation != Operation.Positive && e.Operands.Any(drifting.Contains))
            {
                drifting.Add(e);
            }
        }

        return !drifting.Contains(rate);
    }
}
