namespace FractionalEpi.Arithmetic;

/// <summary>Constants of double precision that error bounds are written in.</summary>
internal static class Rounding
{
    /// <summary>2^-52, the spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Below this, results are subnormal or about to be, and only absolute accuracy is possible.</summary>
    public const double Underflow = 1e-300;

    public const double Ln2 = 0.6931471805599453;

    /// <summary>e^x − 1 without cancellation; <see cref="double.ExpM1"/> just subtracts.</summary>
    public static double ExpM1(double x)
    {
        if (Math.Abs(x) > 0.5)
        {
            return Math.Exp(x) - 1;
        }

        double tanh = Math.Tanh(x / 2);
        return 2 * tanh / (1 - tanh);
    }

    /// <summary>log(1 + x) without cancellation: the rounding of 1 + x is divided out again.</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }
}
