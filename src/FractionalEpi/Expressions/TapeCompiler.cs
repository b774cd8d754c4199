using System.Reflection;
using Code = System.Linq.Expressions.Expression;
using Local = System.Linq.Expressions.ParameterExpression;

namespace FractionalEpi.Expressions;

/// <summary>
/// Turns the arithmetic of a tape into machine code on doubles. It rounds exactly as the interpreter does.
/// </summary>
internal static class TapeCompiler
{
    private static readonly MethodInfo Apply = typeof(DoubleArithmetic).GetMethod(nameof(DoubleArithmetic.Apply))!;

    /// <summary>
    /// A function of the registers that runs the steps from <paramref name="first"/> on and stores those that are
    /// outputs.
    /// </summary>
    public static Action<double[]> Compile(
        IReadOnlyList<(Expression Node, int A, int B, int C)> steps,
        int first,
        IReadOnlySet<int> outputs
    )
    {
        Local registers = Code.Parameter(typeof(double[]));
        Local[] locals = [.. steps.Skip(first).Select(_ => Code.Variable(typeof(double)))];
        Code Register(int k) => Code.ArrayAccess(registers, Code.Constant(k));
        Code Operand(int k) => k < first ? Register(k) : locals[k - first];
        Code Step(Local local, int k)
        {
            (Expression node, int a, int b, int c) = steps[k];
            Code value = node.Operation switch
            {
                Operation.Negate => Code.Negate(Operand(a)),
                Operation.Add => Code.Add(Operand(a), Operand(b)),
                Operation.Subtract => Code.Subtract(Operand(a), Operand(b)),
                Operation.Multiply => Code.Multiply(Operand(a), Operand(b)),
                Operation.Divide => Code.Divide(Operand(a), Operand(b)),
                _ => Code.Call(Apply, Code.Constant(node), Operand(a), Operand(b), Operand(c)),
            };
            Code assignment = Code.Assign(local, value);
            return outputs.Contains(k) ? Code.Assign(Register(k), assignment) : assignment;
        }

        Code body = Code.Block(locals, locals.Select((local, k) => Step(local, first + k)));
        return Code.Lambda<Action<double[]>>(body, registers).Compile();
    }
}
