using FractionalEpi.Solvers;
using FractionalEpi.Stability;

namespace FractionalEpi.Tests.Library;

public class ModelTests
{
    /// <summary>
    /// R0 = 2. The endemic state is S = 1/2, I = 1/10, where the Jacobian is [[−0.2, −0.5], [0.1, 0]].
    /// </summary>
    public static readonly Model Sir = new()
    {
        Equations = [("S", "mu - beta*S*I - mu*S"), ("I", "beta*S*I - (gamma + mu)*I")],
        Order = 0.9,
        Infected = ["I"],
        Parameters = [("mu", 0.1), ("beta", 1), ("gamma", 0.4)],
        Initial = [("S", 0.9), ("I", 0.1)],
    };

    /// <summary>Some hundred ulps, for a few well-conditioned operations.</summary>
    private const double Rounding = 1e-13;

    [Fact]
    public void ABuiltModelSolvesToItsClosedForm()
    {
        var decay = new Model
        {
            Equations = [("y", -Formula.Name("y"))],
            Order = 0.5,
            Initial = [("y", 1)],
        };

        // E_½(−√t) = exp(t)·erfc(√t). The solver is held to ten times its tolerance of 1e-8.
        double exact = Math.E * MathNet.Numerics.SpecialFunctions.Erfc(1);
        decay.Solve(end: 1).At(1)[0].ShouldBe(exact, 1e-7);

        // PECE is of order 1 + α, so a step of 1e-3 leaves about 3e-5.
        FixedStepSolver.Solve(decay.ToProblem(1), FixedStepMethod.Pece, 1, 1e-3).At(1)[0].ShouldBe(exact, 1e-4);
    }

    [Fact]
    public void EquilibriaHaveTheirClosedFormsAndStability()
    {
        SteadyState free = Sir.DiseaseFreeEquilibrium();
        free.Values.ShouldBe([1, 0], Rounding);
        free.Stability.ShouldBe(LocalStability.Unstable);

        SteadyState endemic = Sir.EndemicEquilibria().ShouldHaveSingleItem();
        endemic["S"].ShouldBe(0.5, Rounding);
        endemic["I"].ShouldBe(0.1, Rounding);
        endemic.Stability.ShouldBe(LocalStability.Stable);
        endemic.Eigenvalues[0].Real.ShouldBe(-0.1, Rounding);
        Math.Abs(endemic.Eigenvalues[0].Imaginary).ShouldBe(0.2, Rounding);
        endemic.CriticalOrder!.Value.ShouldBe(2 / Math.PI * Math.Atan2(0.2, -0.1), Rounding);
        Should.Throw<KeyNotFoundException>(() => endemic["s"]).Message.ShouldContain("Did you mean 'S'?");
    }

    [Fact]
    public void TheNextGenerationMatrixOfSeirIsTheTextbooks()
    {
        Model seir = Sir with
        {
            Equations = [Sir.Equations[0], ("E", "beta*S*I - (sigma + mu)*E"), ("I", "sigma*E - (gamma + mu)*I")],
            Infected = ["E", "I"],
            Parameters = [.. Sir.Parameters, ("σ", 0.3)],
        };
        NextGeneration next = seir.NextGeneration();
        next.Infected.ShouldBe(["E", "I"]);
        next.F.ToRowMajorArray().ShouldBe([0, 1, 0, 0], Rounding);
        next.V.ToRowMajorArray().ShouldBe([0.4, 0, -0.3, 0.5], Rounding);
        next.Matrix.ToRowMajorArray().ShouldBe([1.5, 2, 0, 0], Rounding);
        next.R0.ShouldBe(1.5, Rounding);
    }

    [Fact]
    public void WithChangesOneValueAndLeavesTheOriginal()
    {
        Model mild = Sir.With("β", 0.25).With("I", 0.05);
        mild.NextGeneration().R0.ShouldBe(0.5, Rounding);
        mild.EndemicEquilibria().ShouldBeEmpty();
        mild.ToProblem(1).Initial.ShouldBe([0.9, 0.05]);
        Sir.NextGeneration().R0.ShouldBe(2, Rounding);
        Should.Throw<ArgumentException>(() => Sir.With("betta", 1)).Message.ShouldContain("Did you mean 'beta'?");
    }

    [Fact]
    public void AModelIsAValue()
    {
        (string, Formula)[] parameters = [("mu", 0.1), ("beta", 1), ("gamma", 0.4)];
        Model copy = Sir with { Parameters = parameters };
        parameters[1] = ("beta", 5);
        copy.ShouldBe(Sir);
        copy.GetHashCode().ShouldBe(Sir.GetHashCode());
        copy.With("beta", 5).ShouldNotBe(Sir);
        Should
            .Throw<ArgumentNullException>(() => Sir with { Equations = [("S", null!)] })
            .ParamName.ShouldBe("Equations");
    }

    [Fact]
    public void RatesThatDependOnTheTimeNeedOne()
    {
        Model lockdown = Sir.With("beta", "if(t > 30, 0.2, 1)");
        Should.Throw<ArgumentException>(() => lockdown.EndemicEquilibria()).ParamName.ShouldBe("time");
        lockdown.NextGeneration(time: 0).R0.ShouldBe(2, Rounding);
        lockdown.NextGeneration(time: 40).R0.ShouldBe(0.4, Rounding);
        lockdown.DiseaseFreeEquilibrium(time: 40).Stability.ShouldBe(LocalStability.Stable);
    }

    [Fact]
    public void ThreadsMayShareAProblem()
    {
        CaputoProblem problem = Sir.ToProblem(20);
        double Susceptible() => FixedStepSolver.Solve(problem, FixedStepMethod.Pece, 20, 0.002).At(20)[0];
        double alone = Susceptible();
        ParallelEnumerable.Range(0, 12).Select(_ => Susceptible()).ToArray().ShouldAllBe(shared => shared == alone);
    }

    [Fact]
    public void UnbalancedTextStaysAMistakeInsideAFormula() =>
        Should.Throw<InputException>(() => Sir.With("beta", Formula.Name("mu") * "1) + (1").NextGeneration());

    [Fact]
    public void OnlyStabilityNeedsAnOrder()
    {
        SteadyState endemic = (Sir with { Order = null }).EndemicEquilibria()[0];
        endemic["S"].ShouldBe(0.5, Rounding);
        Should.Throw<InputException>(() => endemic.Stability).Message.ShouldContain("order of the derivative");
    }

    [Fact]
    public void EveryMistakeNamesItsPart()
    {
        Model wrong = Sir with
        {
            Equations = [("S", "mu - betta*S*I"), ("I", "beta S")],
            Parameters = [.. Sir.Parameters, ("mu", 2)],
        };
        Should
            .Throw<InputException>(() => wrong.Solve(1))
            .Diagnostics.Select(mistake => mistake.File)
            .ShouldBe(["model, parameters", "model, equations, S", "model, equations, I"], ignoreOrder: true);
    }

    [Fact]
    public void WhatTheNumericsCannotDecideIsAnArithmeticException()
    {
        Model growing = Sir with { Equations = [("S", "mu - beta*S*I"), Sir.Equations[1]] };
        Should
            .Throw<ArithmeticException>(() => growing.DiseaseFreeEquilibrium())
            .Message.ShouldContain("without bound");
    }
}
