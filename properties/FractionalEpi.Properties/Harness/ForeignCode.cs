using FractionalEpi.Models;

namespace FractionalEpi.Properties.Harness;

/// <summary>
/// An exception from a user's function leaves its case undecided. One from ours is a bug, and fails the run.
/// </summary>
internal static class ForeignCode
{
    /// <summary>The implementation with every part that is not the library's guarded.</summary>
    public static Implementation Guarded(Implementation given)
    {
        Subject replaced = given.ReplacedParts();
        Implementation guarded = given;
        if (replaced.HasFlag(Subject.Gamma))
        {
            guarded = guarded with { Gamma = x => Call(() => given.Gamma(x)) };
        }

        if (replaced.HasFlag(Subject.MittagLeffler))
        {
            guarded = guarded with
            {
                MittagLeffler = (alpha, beta, z) => Call(() => given.MittagLeffler(alpha, beta, z)),
            };
        }

        if (replaced.HasFlag(Subject.MatrixFunction))
        {
            guarded = guarded with
            {
                MatrixFunction = (alpha, beta, matrix) => Call(() => given.MatrixFunction(alpha, beta, matrix)),
            };
        }

        if (replaced.HasFlag(Subject.Schemes))
        {
            guarded = guarded with { Schemes = [.. given.Schemes.Select(Guarded)] };
        }

        if (replaced.HasFlag(Subject.Solver))
        {
            guarded = guarded with
            {
                Solver = (problem, end, tolerance) => GuardedSolution(() => given.Solver(problem, end, tolerance)),
            };
        }

        if (replaced.HasFlag(Subject.Stability))
        {
            guarded = guarded with { Stability = (matrix, alpha) => Call(() => given.Stability(matrix, alpha)) };
        }

        return guarded;
    }

    /// <summary>The solution that a solver returns is the user's code too.</summary>
    private static Func<double, double[]> GuardedSolution(Func<Func<double, double[]>> solve)
    {
        Func<double, double[]> solution = Call(solve);
        return time => Call(() => solution(time));
    }

    private static FixedStepScheme Guarded(FixedStepScheme scheme) =>
        new(
            scheme.Name,
            (alpha, smooth) => Call(() => scheme.Order(alpha, smooth)),
            (problem, end, steps) => Call(() => scheme.Solve(problem, end, steps))
        );

    private static T Call<T>(Func<T> function)
    {
        try
        {
            return function() ?? throw new InvalidOperationException("It returned null.");
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new UndecidedException(
                "the function on trial failed",
                $"{failure.GetType().Name}: {failure.Message}"
            );
        }
    }
}
