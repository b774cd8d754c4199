global using System.Numerics;
global using FractionalEpi.Arithmetic;
global using FractionalEpi.Verification;
global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
global using Real = FractionalEpi.Arithmetic.Interval<FractionalEpi.Arithmetic.BigFloat>;
