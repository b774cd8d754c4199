using FractionalEpi.Verification.Cases;
using FractionalEpi.Verification.Claims;

namespace FractionalEpi.Properties.Harness;

/// <summary>The parts of an <see cref="Implementation"/> that a law can find fault with.</summary>
[Flags]
internal enum Subject
{
    None = 0,
    Gamma = 1,
    MittagLeffler = 2,
    MatrixFunction = 4,
    Schemes = 8,
    Solver = 16,
    Stability = 32,
    Verifier = 64,
}

/// <summary>A named hypothesis of a law.</summary>
internal sealed record Premise(string Name, string Text, Func<Lab, Evidence> Evaluate);

/// <summary>A claim written in C#. It is stated once, and runs from the command line and as a unit test alike.</summary>
/// <param name="Name">The last part of its id.</param>
/// <param name="Says">The statement in words.</param>
/// <param name="Formula">What is checked, with any tolerance.</param>
internal sealed record Law(string Name, string Says, string Formula)
{
    public string Source { get; init; } = "";

    public string Kind { get; init; } = "";

    /// <summary>Where a tolerance comes from, or what a reader should know of the result.</summary>
    public string Note { get; init; } = "";

    public Verdict Expect { get; init; } = Verdict.Holds;

    public Subject Tests { get; init; }

    public required IReadOnlyList<Variable> Over { get; init; }

    public MatrixVariable? Matrix { get; init; }

    public IReadOnlyList<Premise> Given { get; init; } = [];

    public required Func<Lab, Evidence> Check { get; init; }

    public int Cases { get; init; } = 300;

    public Func<Implementation, IEnumerable<Figure>> Figures { get; init; } = _ => [];

    public Func<Implementation, IEnumerable<Measurement>> Measurements { get; init; } = _ => [];

    /// <summary>Writes a case out as a study file.</summary>
    public Func<Case, string>? Study { get; init; }

    public CheckableClaim For(string family, Implementation implementation) =>
        new LawClaim(this, $"{family}/{Name}", implementation);

    private sealed class LawClaim(Law law, string id, Implementation implementation)
        : CheckableClaim(
            new(id, law.Says, law.Formula)
            {
                Source = law.Source,
                Expect = law.Expect,
                Kind = law.Kind,
                Note = law.Note,
            },
            new(law.Over, law.Matrix),
            [.. law.Given.Select(premise => new Hypothesis(premise.Name, premise.Text))],
            law.Cases
        )
    {
        public override bool TestsNumerics => true;

        /// <summary>Two verdicts are the same or not, so there is no margin to follow.</summary>
        public override int AimBudget(int cases) => law.Tests == Subject.Verifier ? 0 : base.AimBudget(cases);

        public override ITrial Open(Case sample, Rigor rigor, CancellationToken cancellation) =>
            new Trial(law, new(sample, rigor, implementation, cancellation));

        public override IEnumerable<Measurement> Measure() => law.Measurements(implementation);

        public override string? AsStudy(Case sample) => law.Study?.Invoke(sample);

        public override IEnumerable<Figure> Figures(Witness? witness, CancellationToken cancellation) =>
            witness is null ? law.Figures(implementation) : [];
    }

    private sealed class Trial(Law law, Lab lab) : ITrial
    {
        public Evidence Hypothesis(int index) => law.Given[index].Evaluate(lab);

        public Evidence Conclusion() =>
            law.Check(lab) is var evidence && evidence.Method.Length == 0 && lab.IsConfirming
                ? evidence with
                {
                    Method = lab.Method,
                }
                : evidence;
    }
}
