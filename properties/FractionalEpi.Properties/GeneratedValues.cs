using FractionalEpi.Properties.Models;
using FractionalEpi.Verification.Cases;

namespace FractionalEpi.Properties;

/// <summary>An order of a derivative, from <see cref="Arbitraries.Orders"/>.</summary>
public sealed class FractionalOrder
{
    internal FractionalOrder(double value) => Value = value;

    /// <summary>α, in (0, 1].</summary>
    public double Value { get; }

    /// <summary>The number, with all its digits.</summary>
    public override string ToString() => DecimalText.Of(Value);
}

/// <summary>A matrix with no negative entry off its diagonal, from <see cref="Arbitraries.MetzlerMatrices"/>.</summary>
public sealed class MetzlerMatrix
{
    private readonly Matrix drawn;

    internal MetzlerMatrix(Matrix value) => drawn = value;

    /// <summary>A new copy of the matrix, so that a property that changes it does not disturb shrinking.</summary>
    public Matrix Value => drawn.Clone();

    /// <summary>Its rows, with all their digits.</summary>
    public override string ToString() => (Case.Empty with { Matrix = Value }).ToString();
}

/// <summary>A nonsingular M-matrix, from <see cref="Arbitraries.MMatrices"/>.</summary>
public sealed class MMatrix
{
    private readonly Matrix drawn;

    internal MMatrix(Matrix value) => drawn = value;

    /// <summary>
    /// A new copy of the matrix. No entry off its diagonal is positive, and none of its inverse negative.
    /// </summary>
    public Matrix Value => drawn.Clone();

    /// <summary>Its rows, with all their digits.</summary>
    public override string ToString() => (Case.Empty with { Matrix = Value }).ToString();
}

/// <summary>An epidemic model, from <see cref="Arbitraries.Models"/>.</summary>
public sealed class GeneratedModel
{
    internal GeneratedModel(Case sample) => Case = sample;

    /// <summary>The model, with an order, infected states and initial values.</summary>
    public Model Value => field ??= new RandomModel(Case).Build();

    /// <summary>
    /// The R0 that it was built to have. Its β has four digits, so its own R0 is within 0.05 % of this.
    /// </summary>
    public double TargetR0 => Case["r0"];

    internal Case Case { get; }

    /// <summary>The model as a study file, which <c>fracepi analyze</c> reads.</summary>
    public override string ToString() => Value.ToString();
}
