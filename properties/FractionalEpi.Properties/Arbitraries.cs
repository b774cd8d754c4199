using FractionalEpi.Matrices;
using FractionalEpi.Properties.Generators;
using FractionalEpi.Properties.Models;
using FractionalEpi.Verification.Cases;
using FsCheck;
using FsCheck.Fluent;

namespace FractionalEpi.Properties;

/// <summary>
/// The generators and shrinkers of the built-in laws, for properties of your own. With FsCheck.Xunit, write
/// <c>[Property(Arbitrary = [typeof(Arbitraries)])]</c> and take the types below as parameters. A shrunk value is
/// always of the same kind as a drawn one.
/// </summary>
public static class Arbitraries
{
    /// <summary>
    /// Large enough for every pattern of couplings, and small enough for a matrix function to be quick.
    /// </summary>
    private const int LargestMatrix = 8;

    /// <summary>
    /// Orders from 0.02 to 1: often small, often within a hair of 1, and exactly ½ or 1. They shrink to round numbers.
    /// </summary>
    public static Arbitrary<FractionalOrder> Orders
    {
        get
        {
            Arbitrary<Case> cases = new CaseSpace([Ranges.Order()]).Arbitrary;
            return cases.Convert(
                sample => new FractionalOrder(sample.Values[0]),
                order => Case.Empty.Add("alpha", order.Value)
            );
        }
    }

    /// <summary>
    /// Metzler matrices of 1 to 8 rows, with a spectral bound of at most about 1: dense, sparse, triangular, Jordan
    /// chains and cycles, some of them stiff or badly scaled. They shrink to fewer rows and then to round entries.
    /// </summary>
    public static Arbitrary<MetzlerMatrix> MetzlerMatrices =>
        Matrices(RandomMatrices.OnlyMetzler(1, LargestMatrix), SignPattern.IsMetzler)
            .Convert(matrix => new MetzlerMatrix(matrix), metzler => metzler.Value);

    /// <summary>Nonsingular M-matrices of the same sizes and patterns, such as the V of a compartment model.</summary>
    public static Arbitrary<MMatrix> MMatrices =>
        Matrices(RandomMatrices.NonsingularM(1, LargestMatrix), IsNonsingularM)
            .Convert(matrix => new MMatrix(matrix), m => m.Value);

    /// <summary>
    /// Epidemic models of 2 to 12 states, with up to three groups, six kinds of incidence, and R0 from 0.1 to 10. They
    /// shrink to fewer stages, groups and flows, and to round parameters.
    /// </summary>
    public static Arbitrary<GeneratedModel> Models
    {
        get
        {
            Arbitrary<Case> cases = new CaseSpace(ModelSpace.Variables, ModelSpace.Stages).Arbitrary;
            return cases
                .Filter(sample => ModelSpace.IsWellFormed(sample.Matrix!))
                .Convert(sample => new GeneratedModel(sample), model => model.Case);
        }
    }

    private static bool IsNonsingularM(Matrix matrix) =>
        SignPattern.IsMetzler(-matrix) && PerronRoot.Sign(PerronRoot.Exact(-matrix)) < 0;

    private static Arbitrary<Matrix> Matrices(Gen<Matrix> generator, Func<Matrix, bool> isOfItsKind)
    {
        var variable = new MatrixVariable(Description: "", MinSize: 1, _ => generator);
        return Arb.From(generator, matrix => variable.Shrink(matrix).Where(isOfItsKind));
    }
}
