using FractionalEpi.Expressions;
using FractionalEpi.Verification.Runs;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace FractionalEpi.Tests.Engine;

[Properties(Replay = Reference.Replay)]
public class TapeTests
{
    /// <summary>
    /// When a tape gets compiled depends on the other threads, so one seed gives one result only if no bit changes.
    /// </summary>
    [Property(MaxTest = 100)]
    public Property CompilingChangesNoBit() => Prop.ForAll(RandomFormulas.Samples(), sample =>
        {
            string study = $$"""
                equations: {x: '{{sample.Text}}', y: 't*({{sample.Text}}) - x', z: x, w: 2/3}
                order: 1
                initial: {x: 1, y: 0, z: 0, w: 0}
                """;
            var tape = new Tape(BoundModel.Read("test.yaml", study, []).Scope.Field);
            long[] Bits() =>
                [
                    .. tape.Bind<double, DoubleArithmetic>([])
                        .At(0.7, [sample.X, sample.Y, 0, 0])
                        .Select(v => double.IsNaN(v) ? 0 : BitConverter.DoubleToInt64Bits(v)),
                ];
            long[] interpreted = Bits();
            Tape.Bound<double, DoubleArithmetic> bound = tape.Bind<double, DoubleArithmetic>([]);
            for (int run = 0; run < Tape.RunsBeforeCompiling; run++)
            {
                bound.At(run, [1, 0.5, 0, 0]);
            }

            return tape.IsCompiled && Bits().SequenceEqual(interpreted);
        });
}
