namespace FractionalEpi.Arithmetic;

/// <summary>Constants of double precision that error bounds are written in.</summary>
internal static class Rounding
{
    /// <summary>2^-52, the spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Below this, results are subnormal or about to be, and only absolute accuracy is possible.</summary>
    public const double Underflow = 1e-300;

    public const double Ln2 = 0.6931471805599453;

    /// <summary>Beyond this |x|, subtracting 1 from e^x loses less than two bits.</summary>
    private const double CancellationRange = 0.5;

    /// <summary>
    /// e^x − 1 without cancellation, as 2t/(1 − t) with t = tanh(x/2); <see cref="double.ExpM1"/> just subtracts.
    /// </summary>
    public static double ExpM1(double x)
    {
        if (Math.Abs(x) > CancellationRange)
        {
            return Math.Exp(x) - 1;
        }

        double tanh = Math.Tanh(x / 2);
        return 2 * tanh / (1 - tanh);
    }

    /// <summary>log(1 + x) without cancellation: the rounding of 1 + x is divided out again (Goldberg 1991).</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }
}
