using FractionalEpi.Properties;
using FractionalEpi.Solvers;
using FractionalEpi.SpecialFunctions;

double solved = AdaptiveSolver.Solve(new CaputoProblem(0.8, [1.0], (_, y, f) => f[0] = -y[0]), end: 1).At(1)[0];
double error = Math.Abs(solved - MittagLeffler.Evaluate(0.8, 1, -1));
bool caught = Laws.Check(Implementation.Library with { Gamma = x => Gamma.Of(x) * (1 + 1e-12) })
    .Any(law => !law.Passed);
Console.WriteLine(
    $"The solver's error is {error:G2}, and a faulty gamma function is {(caught ? "caught" : "missed")}."
);
return error < 1e-8 && caught ? 0 : 1;
