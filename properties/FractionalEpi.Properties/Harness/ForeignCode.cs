using FractionalEpi.Models;

namespace FractionalEpi.Properties.Harness;

/// <summary>An exception from a user's function leaves its case undecided. One from ours is a bug, and fails the run.</summary>
internal static class ForeignCode
{
    /// <summary>The implementation with every part that is not the library's guarded.</summary>
    public static Implementation Guarded(Implementation given)
    {
        Implementation ours = Implementation.Library;
        return given with
        {
            Gamma = given.Gamma == ours.Gamma ? ours.Gamma : x => Call(() => given.Gamma(x)),
            MittagLeffler =
                given.MittagLeffler == ours.MittagLeffler
                    ? ours.MittagLeffler
                    : (alpha, beta, z) => Call(() => given.MittagLeffler(alpha, beta, z)),
            MatrixFunction =
                given.MatrixFunction == ours.MatrixFunction
                    ? ours.MatrixFunction
                    : (alpha, beta, matrix) => Call(() => given.MatrixFunction(alpha, beta, matrix)),
            Schemes = given.Schemes == ours.Schemes ? ours.Schemes : [.. given.Schemes.Select(Guarded)],
            Solver =
                given.Solver == ours.Solver
                    ? ours.Solver
                    : (problem, end, tolerance) =>
                    {
                        Func<double, double[]> solution = Call(() => given.Solver(problem, end, tolerance));
                        return time => Call(() => solution(time));
                    },
            Stability =
                given.Stability == ours.Stability
                    ? ours.Stability
                    : (matrix, alpha) => Call(() => given.Stability(matrix, alpha)),
        };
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
