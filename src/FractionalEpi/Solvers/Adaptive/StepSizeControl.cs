namespace FractionalEpi.Solvers.Adaptive;

/// <summary>
/// The length of the next step, from the error of the last. Errors are in units of their allowance, so a step passes
/// at error ≤ 1. The error goes like h^α in the first step after a singular point and like h^s later, which gives the
/// usual rule h·safety·error^(−1/s) (Hairer, Nørsett and Wanner 1993).
/// </summary>
/// <param name="stages">s.</param>
/// <param name="lowestOrder">The least α of the problem.</param>
internal sealed class StepSizeControl(int stages, double lowestOrder)
{
    /// <summary>Steps are this share of the length predicted to just pass, so that few are rejected.</summary>
    private const double Safety = 0.8;

    /// <summary>The error that a repeated first step aims for, as a share of the allowance.</summary>
    private const double FirstStepTarget = 0.3;

    // Factors on a step that Newton's method failed on. A first step may have to shrink by many powers of ten.
    private const double UnsolvedFactor = 0.25;
    private const double UnsolvedFirstFactor = 1e-3;

    // Bounds of the factor on a rejected first step. For small α the prediction is a very high power of the error.
    private const double MinFirstFactor = 1e-30;
    private const double MaxFirstFactor = 0.5;

    // Bounds of the factor on any other rejected step. A second rejection shows that the prediction is too hopeful.
    private const double MinRejectedFactor = 0.05;
    private const double MaxRejectedFactor = 0.7;
    private const double MaxRejectedAgainFactor = 0.4;

    // Bounds of the factor on an accepted step, so that one odd estimate cannot move the step far.
    private const double MinAcceptedFactor = 0.5;
    private const double MaxAcceptedFactor = 4;

    /// <summary>The most that a step grows, as a factor, merely because the age has grown.</summary>
    private const double MaxAgeFactor = 2;

    /// <summary>The longest step, in ages. A polynomial follows a power badly over a wider range.</summary>
    private const double MaxStepInAges = 8;

    public static double AfterNewtonFailure(double h, bool isFirst) =>
        h * (isFirst ? UnsolvedFirstFactor : UnsolvedFactor);

    public double AfterRejectedFirstStep(double h, double error)
    {
        double factor = Math.Pow(FirstStepTarget / error, 1 / lowestOrder);
        return h * Math.Clamp(factor, MinFirstFactor, MaxFirstFactor);
    }

    public double AfterRejection(double h, double error, int earlierRejections)
    {
        double maxFactor = earlierRejections == 0 ? MaxRejectedFactor : MaxRejectedAgainFactor;
        return h * Math.Clamp(PredictedFactor(error), MinRejectedFactor, maxFactor);
    }

    /// <summary>An age is the time since the latest singular point.</summary>
    public double AfterAcceptance(double h, double error, double ageBefore, double ageAfter)
    {
        if (ageBefore == 0)
        {
            return h;
        }

        // While the solution is a power of the age, the same error allows the same ratio of step to age.
        double errorFactor = Math.Clamp(PredictedFactor(error), MinAcceptedFactor, MaxAcceptedFactor);
        double ageFactor = Math.Min(ageAfter / ageBefore, MaxAgeFactor);
        return Math.Min(h * errorFactor * ageFactor, MaxStepInAges * ageAfter);
    }

    private double PredictedFactor(double error) => Safety * Math.Pow(error, -1.0 / stages);
}
