using FractionalEpi.Matrices;
using FractionalEpi.Models;
using FractionalEpi.SpecialFunctions;
using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Harness;

/// <summary>
/// One case of a law, and the functions to check it with. In the search they are the implementation's, widened by the
/// error that it promises; in a confirmation they are the referee's. Values combine in 77-digit intervals either way.
/// </summary>
internal sealed class Lab(Case sample, Rigor rigor, Implementation subject, CancellationToken cancellation)
{
    private const int SearchBits = 64;
    private const int ConfirmBits = 180;

    private readonly Dictionary<string, object> shared = [];

    public Case Case => sample;

    public Matrix A => sample.Matrix!;

    public Rigor Rigor => rigor;

    public bool IsConfirming => rigor == Rigor.Confirm;

    public Implementation Subject => subject;

    public CancellationToken Cancellation => cancellation;

    /// <summary>How a confirmation was made, as far as this lab was asked.</summary>
    public string Method { get; set; } = "a second run of the same check";

    public double this[string name] => sample[name];

    /// <summary>A varied value: the double itself in the search, the decimal that it prints as in a confirmation.</summary>
    public Real Exact(string name) => Exact(sample[name]);

    public Real Exact(double value) => IsConfirming ? Real.OfDecimal(value) : value;

    /// <summary>Work that the hypotheses and the check have in common.</summary>
    public T Shared<T>(string key, Func<T> compute)
        where T : notnull => (T)(shared.GetValueOrDefault(key) ?? (shared[key] = compute()));

    /// <summary>The derivative of the given order of E_{α,β} at x.</summary>
    public Real Ml(Real alpha, Real beta, Real x, int order = 0)
    {
        if (IsConfirming)
        {
            Method = "the Mittag-Leffler function at 54 digits";
            return Enclosures.MittagLeffler(alpha, beta, x, order);
        }

        return Real.From(
            Enclosures.MittagLeffler(
                alpha.ToDoubles(),
                beta.ToDoubles(),
                x.ToDoubles(),
                order,
                order > 0
                    ? null
                    : (a, b, z) =>
                        subject.MittagLeffler(a, b, z).Real is var value
                            ? new(value, Allowance(Math.Abs(value)))
                            : default
            )
        );
    }

    /// <summary>E_{α,β}(z) at doubles.</summary>
    public ComplexReal Ml(double alpha, double beta, Complex z) =>
        IsConfirming ? Referee(MittagLefflerParameters.Of(alpha, beta), z)
        : subject.MittagLeffler(alpha, beta, z) is var value
            ? ComplexReal.Around(new(value, Allowance(value.Magnitude)))
        : default;

    /// <summary>The high-precision value, which is the defining series wherever that can be summed.</summary>
    public ComplexReal Referee(MittagLefflerParameters parameters, Complex z)
    {
        Method = "the Mittag-Leffler function at 54 digits";
        return MittagLefflerReferee.Evaluate(parameters, z, IsConfirming ? ConfirmBits : SearchBits) is { } precise
            ? new(precise.Enclose(precise.Value.Re), precise.Enclose(precise.Value.Im))
            : throw new UndecidedException("the referee cannot reach this point");
    }

    /// <summary>E_{α,β}(A).</summary>
    public Real[,] Ml(double alpha, double beta, Matrix matrix)
    {
        if (IsConfirming)
        {
            return Series(alpha, beta, matrix, asDecimals: true)
                ?? MatrixReferee.Contour(alpha, beta, matrix)
                ?? throw new UndecidedException("the referee cannot reach this matrix");
        }

        Matrix value = subject.MatrixFunction(alpha, beta, matrix);
        Func<double, double> error = MatrixAllowance(alpha, beta, matrix, value.LargestEntry());
        var result = new Real[matrix.RowCount, matrix.RowCount];
        foreach ((int i, int j, double entry) in value.EnumerateIndexed())
        {
            result[i, j] = Real.Around(new Estimate<double>(entry, error(entry)));
        }

        return result;
    }

    /// <summary>The defining series of a matrix; null where it would take too long.</summary>
    public Real[,]? Series(double alpha, double beta, Matrix matrix, bool asDecimals = false)
    {
        Method = "the matrix function at 54 digits";
        return MatrixReferee.Series(
            alpha,
            beta,
            matrix,
            IsConfirming ? ConfirmBits : SearchBits,
            IsConfirming ? 2e7 : 2e5,
            asDecimals
        );
    }

    /// <summary>The error that an entry may have, by its value: relative to itself for a Metzler matrix, and to the largest entry otherwise.</summary>
    public static Func<double, double> MatrixAllowance(double alpha, double beta, Matrix matrix, double largest)
    {
        bool entrywise = alpha <= 1 && beta >= alpha && SignPattern.IsMetzler(matrix);
        return entry =>
            Math.Min(
                MatrixMittagLeffler.NormAccuracy * largest,
                entrywise ? MatrixMittagLeffler.EntryAccuracy * Math.Abs(entry) : largest
            ) + Rounding.Underflow;
    }

    private double Allowance(double size) => (subject.RelativeAccuracy * size) + Rounding.Underflow;
}
