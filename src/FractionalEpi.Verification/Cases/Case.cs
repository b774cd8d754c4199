using System.Collections.Immutable;
using FractionalEpi.Arithmetic;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Verification;

/// <summary>Values for the varied names of a claim: numbers, and for some laws a matrix. A number stands for the decimal that it prints as.</summary>
internal sealed record Case(ImmutableArray<string> Names, ImmutableArray<double> Values, Matrix<double>? Matrix = null)
{
    /// <summary>The name under which the matrix is shown and stored.</summary>
    public const string MatrixName = "A";

    public static Case Empty { get; } = new([], []);

    public double this[string name] => Values[Names.IndexOf(name)];

    public Case Add(string name, double value) => this with { Names = Names.Add(name), Values = Values.Add(value) };

    public Case With(int index, double value) => this with { Values = Values.SetItem(index, value) };

    /// <summary>Each name with its value as text.</summary>
    public IEnumerable<(string Name, string Value)> Entries() => Names.Zip(Values, (name, value) => (name, DecimalText.Of(value)))
        .Concat(Matrix is null ? [] : [(MatrixName, $"[{string.Join(", ", Matrix.ToRowArrays().Select(row => $"[{string.Join(", ", row.Select(entry => DecimalText.Of(entry)))}]"))}]")]);

    public override string ToString() => string.Join(", ", Entries().Select(entry => $"{entry.Name} = {entry.Value}"));
}
