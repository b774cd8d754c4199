namespace FractionalEpi.Expressions.Algebra;

/// <summary>The signs that a quantity may take.</summary>
[Flags]
internal enum Signs
{
    Negative = 1,
    Zero = 2,
    Positive = 4,
    Any = Negative | Zero | Positive,
}
