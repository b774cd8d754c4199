using System.Text.Json;
using FractionalEpi.Matrices;
using FractionalEpi.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace FractionalEpi.Tests.Numerics;

public class MatrixTests
{
    [Theory]
    [InlineData("matrix-mittag-leffler.json", 0)]
    [InlineData("hard-matrices.json", 1e-69)]
    public void TheMatrixFunctionMeetsItsNormAndEntryAccuracy(string file, double referenceFloor)
    {
        foreach (JsonElement entry in Reference.Json(file))
        {
            Matrix<double> expected = Of(entry.Get<double[][]>("value")),
                actual = MatrixMittagLeffler.Evaluate(
                    entry.Get<double>("alpha"),
                    entry.Get<double>("beta"),
                    Of(entry.Get<double[][]>("matrix"))
                );
            foreach ((int i, int j, double value) in expected.EnumerateIndexed())
            {
                actual[i, j]
                    .ShouldBe(
                        value,
                        Math.Min(
                            1e-11 * expected.LargestEntry(),
                            entry.Get<bool>("metzler") ? (1e-10 * Math.Abs(value)) + referenceFloor : 1e300
                        ),
                        entry.GetProperty("matrix").ToString()
                    );
            }
        }
    }

    /// <summary>The exponential of a Jordan block is e^λ/k! on its k-th diagonal.</summary>
    [Theory]
    [InlineData(-50, 12)]
    [InlineData(-600, 4)]
    [InlineData(300, 3)]
    public void AJordanBlockKeepsEveryEntry(double eigenvalue, int size)
    {
        Matrix<double> value = MatrixMittagLeffler.Evaluate(1, 1, Matrix<double>.Build.Dense(size, size, (i, j) => i
                == j
                    ? eigenvalue
                : j == i + 1 ? 1
                : 0));
        foreach ((int i, int j, double entry) in value.EnumerateIndexed())
        {
            entry.ShouldBeNear(
                j < i ? 0 : Math.Exp(eigenvalue) / MathNet.Numerics.SpecialFunctions.Factorial(j - i),
                1e-10
            );
        }
    }

    [Fact]
    public void AnEntryDwarfedByAnotherBlockKeepsItsDigits() =>
        MatrixMittagLeffler
            .Evaluate(
                1,
                1,
                Of([
                    [0, 0, 0],
                    [1, -300, 1],
                    [0, 0, -301],
                ])
            )[1, 2]
            .ShouldBeNear(Math.Exp(-300) - Math.Exp(-301), 1e-10);

    [Fact]
    public void AFastRotationIsItsSineAndCosine() =>
        MatrixMittagLeffler
            .Evaluate(
                1,
                1,
                Of([
                    [0, 1000],
                    [-1000, 0],
                ])
            )[0, 1]
            .ShouldBe(Math.Sin(1000), 1e-11);

    [Fact]
    public void WhatCannotBeComputedIsRefused()
    {
        Should
            .Throw<ArithmeticException>(() =>
                MatrixMittagLeffler.Evaluate(
                    0.5,
                    1,
                    Of([
                        [100, 1],
                        [1, 100],
                    ])
                )
            )
            .Message.ShouldContain("overflows");
        Should
            .Throw<ArithmeticException>(() =>
                MatrixMittagLeffler.Evaluate(
                    1,
                    1,
                    Of([
                        [0, 1e15],
                        [-1.1e15, 0],
                    ])
                )
            )
            .Message.ShouldContain("ill-conditioned");
        Should
            .Throw<ArgumentException>(() =>
                Spectrum.Bound(
                    Of([
                        [1, double.NaN],
                        [0, 1],
                    ])
                )
            )
            .Message.ShouldContain("row 1, column 2");
        Should
            .Throw<ArgumentException>(() =>
                Spectrum.Bound(
                    Of([
                        [1, 2],
                    ])
                )
            )
            .Message.ShouldContain("square");
    }

    [Fact]
    public void BadScalingDoesNotMoveEigenvalues()
    {
        // The companion matrix of (λ + 1)(λ + 2)(λ + 3), under diag(1, 1e8, 1e16).
        Matrix<double> scaled = Of([
                [0, 1, 0],
                [0, 0, 1],
                [-6, -11, -6],
            ])
            .MapIndexed((i, j, entry) => entry * Math.Pow(1e8, i - j));
        Spectrum.Bound(scaled).ShouldBe(-1, 1e-13);
        Spectrum.Radius(scaled).ShouldBe(3, 1e-13);
        CharacteristicPolynomial.Coefficients(scaled).ShouldBe([6, 11, 6], 1e-13);
    }

    [Theory]
    [InlineData(1, -1, -1, 1, true)]
    [InlineData(1, -1, -1, 0.9999999999999999, false)]
    [InlineData(2, 1, -1, 2, false)]
    [InlineData(0, -5, 0, 0, true)]
    [InlineData(-1, -1, -1, 5, false)]
    public void MMatricesAreDecidedExactly(double a, double b, double c, double d, bool expected) =>
        SignPattern
            .IsMMatrix(
                Of([
                    [a, b],
                    [c, d],
                ])
            )
            .ShouldBe(expected);

    /// <summary>The eigenvalues are re ± i, so the critical order is (2/π)·atan2(1, re).</summary>
    [Theory]
    [InlineData(1, 0.49, LocalStability.Stable)]
    [InlineData(1, 0.5, LocalStability.Undecided)]
    [InlineData(1, 0.51, LocalStability.Unstable)]
    [InlineData(0, 1, LocalStability.Undecided)]
    [InlineData(-1e-12, 1, LocalStability.Stable)]
    public void TheBoundaryOfTheSectorIsUndecided(double re, double order, LocalStability expected)
    {
        MatignonSector
            .Test(
                Of([
                    [re, -1],
                    [1, re],
                ]),
                order
            )
            .ShouldBe(expected);
        MatignonSector
            .CriticalOrder(
                Of([
                    [re, -1],
                    [1, re],
                ])
            )
            .ShouldBe(2 / Math.PI * Math.Atan2(1, re), 1e-14);
    }

    /// <summary>For the rotation, det = s^(α₁+α₂) + 1: stable exactly when α₁ + α₂ &lt; 2. With a diagonal of 1 the mean order would mislead.</summary>
    [Fact]
    public void UnequalOrdersGetTheirOwnTest()
    {
        MatignonSector
            .Test(
                Of([
                    [0, -1],
                    [1, 0],
                ]),
                [1, 0.9]
            )
            .ShouldBe(LocalStability.Stable);
        MatignonSector
            .Test(
                Of([
                    [1, -1],
                    [1, 0],
                ]),
                [1, 0.5]
            )
            .ShouldBe(LocalStability.Unstable);
        MatignonSector
            .Test(
                Of([
                    [1, -1],
                    [-1, 1],
                ]),
                [1, 0.5]
            )
            .ShouldBe(LocalStability.Undecided);
        Should.Throw<ArgumentException>(() =>
            MatignonSector.Test(
                Of([
                    [1],
                ]),
                1.5
            )
        );
    }

    [Theory]
    [InlineData(new[] { 1.0, 1, 1 }, 0.9, LocalStability.Stable)]
    [InlineData(new[] { 1.0, 1, 1 }, 1, LocalStability.Undecided)]
    [InlineData(new[] { 1.0, 1, 0 }, 0.5, LocalStability.Undecided)]
    [InlineData(new[] { 1.0, 1, 1, 1 }, 0.5, LocalStability.Undecided)]
    [InlineData(new[] { 0.0, 1 }, 1, LocalStability.Undecided)]
    public void RouthHurwitzClaimsNothingOnTheBoundary(double[] coefficients, double order, LocalStability expected) =>
        RouthHurwitz.Classify(coefficients, order).Stability.ShouldBe(expected);

    private static Matrix<double> Of(double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);
}
