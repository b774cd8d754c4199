using FractionalEpi.Arithmetic;

namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// Chooses and takes steps. Time is measured from the latest singular point (the start, or a jump in f), after which the
/// solution behaves like a power and the steps grow geometrically.
/// </summary>
internal sealed class CollocationStepper
{
    private const double Overflow = 1e250;

    /// <summary>A singular point takes some hundred steps below 1e-7 of the age; many more mean that the solution is stuck on it.</summary>
    private const int MaxShortSteps = 1500;

    private readonly CaputoProblem problem;
    private readonly RadauScheme scheme;
    private readonly LocalTolerance tolerance;
    private readonly CompressedMemory memory;
    private readonly StageEquations equations;
    private readonly ForcingWatch? watch;
    private readonly UnderflowWatch underflow;
    private readonly SortedSet<double> stops;
    private readonly double[] allowed;
    private readonly double[] weights;
    private readonly double[] derivative;
    private readonly double[] lastDerivative;
    private readonly double[] headShare;
    private readonly int maxSteps;
    private double[] y;
    private DoubleDouble time;
    private DoubleDouble origin;
    private double shortestFirstStep;
    private double unresolvedAge;
    private double step;
    private double sizeWhenStepsWereLong;
    private int attempts;
    private int shortSteps;
    private bool metNonFinite;

    public CollocationStepper(CaputoProblem problem, double end, LocalTolerance tolerance, int stages, int maxSteps)
    {
        (this.problem, this.tolerance, this.maxSteps) = (
            problem,
            tolerance with
            {
                Small = problem.SmallShare,
            },
            maxSteps
        );
        scheme = RadauScheme.WithStages(stages);
        (memory, equations) = (new(scheme, problem.Orders), new(problem, scheme));
        watch = problem.IsAutonomous ? null : new(problem, scheme);
        underflow = new(problem, Math.Max(tolerance.Relative / 1000, 1e-13));
        stops = [.. problem.Breakpoints.Where(t => t > 0 && t < end), end];
        (y, allowed, weights) = ([.. problem.Initial], new double[problem.Dimension], new double[problem.Dimension]);
        (derivative, lastDerivative) = (new double[stages], new double[problem.Dimension]);
        headShare = [.. problem.Orders.Select(alpha => Math.Pow(scheme.Nodes[0], alpha) / 8)];

        // From y = 0 the solution is self-similar, and no first step is short enough relative to it.
        shortestFirstStep = MaxNorm.Of(y) == 0 ? 1e-40 * Math.Min(end, 1) : 1e-280;
        step = 1e-3 * Math.Min(end, 1);
    }

    /// <summary>Why there is no next step.</summary>
    public (SolverStatus Status, string Message) Outcome { get; private set; } = (SolverStatus.Completed, "");

    public int Modes => memory.Modes;

    private double Age => (time - origin).Hi;

    /// <summary>The next accepted step; null at the end or on failure.</summary>
    public Segment? Next()
    {
        for (int rejections = 0; stops.Count > 0; rejections++)
        {
            if (++attempts > maxSteps)
            {
                return Fail(
                    SolverStatus.StepBudget,
                    $"The budget of {maxSteps} steps ran out at t = {time.Hi}, with steps of {step:G2}."
                );
            }

            bool first = Age == 0;
            double remaining = (stops.Min - time).Hi,
                shortest = first ? shortestFirstStep : 1e-13 * Age;
            bool lands = remaining <= 1.25 * step,
                forced = step <= shortest;
            double logStep = lands
                ? Math.Log(remaining)
                : Math.Round(Math.Log(Math.Max(step, shortest)) / CompressedMemory.Spacing) * CompressedMemory.Spacing;
            double h = Math.Exp(logStep);
            bool solved = Collocate(h, logStep, singular: first || rejections >= 4);
            metNonFinite |= equations.MetNonFinite;
            double[] coefficients = Coefficients();
            double error = solved ? Error(coefficients, first) : double.PositiveInfinity;
            if (watch is not null)
            {
                error = Math.Max(error, Mismatch(watch, h, solved));
                if (
                    error > 1
                    && watch.FindJump(y, weights) is { } jump
                    && jump > time.Hi
                    && jump < stops.Min
                    && stops.Add(jump)
                )
                {
                    continue;
                }
            }

            if (shortSteps > MaxShortSteps)
            {
                return Diagnose();
            }

            if (error <= 1 || (forced && (first ? solved : CanStepOver())))
            {
                unresolvedAge = first && error > 1 ? 1e14 * h : unresolvedAge;
                double[] final =
                [
                    .. y.Select((value, i) => value + equations.Increments[((i + 1) * scheme.Stages) - 1]),
                ];
                var segment = new Segment(
                    scheme,
                    time,
                    lands ? stops.Min : time + h,
                    y,
                    final,
                    coefficients,
                    [.. equations.Noise],
                    Age >= unresolvedAge
                );
                if (MaxNorm.Of(final) > Overflow)
                {
                    return Fail(SolverStatus.BlowUp, $"The solution passes {Overflow:G1} near t = {time.Hi}.");
                }

                if (underflow.Admit(segment))
                {
                    return Accept(segment, logStep, error);
                }

                if (underflow.Lost is { } lost)
                {
                    return Fail(
                        SolverStatus.Underflow,
                        $"{problem.Names?[lost] ?? $"y[{lost}]"} has fallen below {UnderflowWatch.Floor:G1}, where doubles lose it, and would grow again after t = {time.Hi:G6}. Choose other units, or solve for its logarithm."
                    );
                }

                stops.Add(underflow.RevivalTime!.Value);
                continue;
            }

            if (forced)
            {
                return Diagnose();
            }

            // In a first step the error goes like h^α, later like h^s.
            step =
                h
                * (
                    !solved ? (first ? 1e-3 : 0.25)
                    : first ? Math.Clamp(Math.Pow(0.3 / error, 1 / problem.Orders.Min()), 1e-30, 0.5)
                    : Math.Clamp(0.8 * Math.Pow(error, -1.0 / scheme.Stages), 0.05, rejections == 0 ? 0.7 : 0.4)
                );
        }

        return null;
    }

    private double Mismatch(ForcingWatch forcing, double h, bool solved)
    {
        for (int i = 0; i < y.Length; i++)
        {
            weights[i] = solved ? equations.Gain[i] / (8 * allowed[i]) : 1;
        }

        return forcing.Mismatch(fraction => TimeAt(fraction * h), y, weights);
    }

    /// <summary>The time to give f, kept strictly between the jumps on either side.</summary>
    private double TimeAt(double offset)
    {
        double latest = stops.Count > 1 || watch is not null ? Math.BitDecrement(stops.Min) : stops.Min;
        return Math.Max(Math.Min((time + offset).Hi, latest), Math.BitIncrement(origin.Hi));
    }

    private bool Collocate(double h, double logStep, bool singular)
    {
        int s = scheme.Stages;
        for (int m = 0; m < s; m++)
        {
            equations.Times[m] = TimeAt(scheme.Nodes[m] * h);
        }

        memory.Evaluate(logStep, equations.Memory);
        return equations.Solve(y, logStep, tolerance, singular, allowed);
    }

    private double[] Coefficients()
    {
        int s = scheme.Stages;
        double[] coefficients = new double[y.Length * s];
        for (int start = 0; start < coefficients.Length; start += s)
        {
            for (int k = 0; k < s; k++)
            {
                coefficients[start + k] = Simd.Dot(
                    scheme.ToCoefficients.AsSpan(k * s, s),
                    equations.Increments.AsSpan(start)
                );
            }
        }

        return coefficients;
    }

    /// <summary>The two highest Legendre coefficients of y, over their allowance: the error of a polynomial of lower degree.</summary>
    private double Error(double[] coefficients, bool first)
    {
        int s = scheme.Stages;
        double error = 0;
        for (int i = 0; i < y.Length; i++)
        {
            double top =
                Math.Max(Math.Abs(coefficients[((i + 1) * s) - 1]), Math.Abs(coefficients[((i + 1) * s) - 2]) / 16)
                / ((4 * s) - 2);

            // No polynomial follows t^α before the first node, so all that happens there counts as error.
            double start = first ? Math.Abs(equations.Increments[i * s]) * (1 - problem.Orders[i]) : 0;

            // Later, a switch before the first node shows only as a break in D^α y between two steps.
            for (int m = 0; m < s; m++)
            {
                derivative[m] = equations.Derivative(i, m);
            }

            double gap = first
                ? 0
                : Math.Abs(Simd.Dot(scheme.ToStart, derivative) - lastDerivative[i]) * equations.Gain[i] * headShare[i];
            error = Math.Max(error, Math.Max(top, Math.Max(start, gap)) / allowed[i]);
        }

        return error;
    }

    private Segment Accept(Segment segment, double logStep, double error)
    {
        double h = Math.Exp(logStep),
            age = Age;

        // The last step has a length off the table of responses, and nothing follows it.
        if (segment.EndsBefore(stops.Max))
        {
            memory.Advance(logStep, segment.Coefficients);
        }

        (time, y) = (segment.End, segment.Final);
        (sizeWhenStepsWereLong, shortSteps) =
            h > 1e-7 * age ? (MaxNorm.Of(y), 0) : (sizeWhenStepsWereLong, shortSteps + 1);
        metNonFinite &= shortSteps > 0;
        for (int i = 0; i < y.Length; i++)
        {
            lastDerivative[i] = equations.Derivative(i, scheme.Stages - 1);
        }

        // While the solution is a power of the age, the same error allows the same ratio of step to age.
        double factor = Math.Clamp(0.8 * Math.Pow(error, -1.0 / scheme.Stages), 0.5, 4);
        step = age == 0 ? h : Math.Min(h * factor * Math.Min(Age / age, 2), 8 * Age);
        if (!segment.EndsBefore(stops.Min))
        {
            y = underflow.Revive(stops.Min, y);
            stops.Remove(stops.Min);
            (origin, shortestFirstStep, unresolvedAge) = (time, 1e-30 * time.Hi, 0);
        }

        return segment;
    }

    /// <summary>
    /// At a switch that depends on the state no step is accurate, and Newton's method may not settle on one side. The
    /// shortest step is then taken as it is, provided that it hardly moves the state; the twin run measures the harm.
    /// </summary>
    private bool CanStepOver() =>
        !equations.MetNonFinite && !IsBlowingUp() && MaxNorm.Of(equations.Increments) <= 1e-3 * MaxNorm.Of(y);

    private bool IsBlowingUp() => Age > 0 && MaxNorm.Of(y) > 1.5 * sizeWhenStepsWereLong;

    private Segment? Diagnose() =>
        IsBlowingUp()
            ? Fail(
                SolverStatus.BlowUp,
                $"The solution blows up near t = {time.Hi:G10}, where it has reached {MaxNorm.Of(y):G3}."
            )
        : metNonFinite
            ? Fail(
                SolverStatus.NotFinite,
                $"The right-hand side is not finite just after t = {time.Hi:G10}, at the state ({string.Join(", ", y.Select(value => $"{value:G6}"))})."
            )
        : Fail(
            SolverStatus.Stalled,
            $"No step is short enough at t = {time.Hi:G10}. The right-hand side may be singular there, or switch back and forth with the state."
        );

    private Segment? Fail(SolverStatus status, string message)
    {
        Outcome = (status, message);
        stops.Clear();
        return null;
    }
}
