namespace FractionalEpi.Expressions;

/// <summary>The meaning of the operations in one number system.</summary>
internal interface IArithmetic<T>
{
    /// <summary>The value of a number or of π.</summary>
    static abstract T Constant(Expression node);

    /// <summary>Applies the node's operation; operands that it does not have are to be ignored.</summary>
    static abstract T Apply(Expression node, T a, T b, T c);
}
