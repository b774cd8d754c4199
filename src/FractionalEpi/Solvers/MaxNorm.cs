namespace FractionalEpi.Solvers;

/// <summary>The largest absolute value; NaN if any value is.</summary>
internal static class MaxNorm
{
    public static double Of(ReadOnlySpan<double> values)
    {
        double norm = 0;
        foreach (double value in values)
        {
            norm = Math.Max(norm, Math.Abs(value));
        }

        return norm;
    }

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double norm = 0;
        for (int i = 0; i < a.Length; i++)
        {
            norm = Math.Max(norm, Math.Abs(a[i] - b[i]));
        }

        return norm;
    }

    public static double Distance(IEnumerable<double> a, IEnumerable<double> b) => Of([.. a.Zip(b, (x, y) => x - y)]);
}
