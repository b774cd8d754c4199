using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Models;
using FractionalEpi.Verification.Claims;
using FractionalEpi.Verification.Studies;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Reading;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Runs;

/// <summary>From a study's text to its claims or its model. Every method throws <see cref="InputException"/> with all the mistakes found.</summary>
internal static class StudyLoader
{
    public static string ReadFile(string path) => TextFile.Read(path, StudyReader.MaxBytes);

    /// <param name="id">What the ids of the claims start with.</param>
    /// <param name="file">The name to use in messages.</param>
    /// <param name="content">The YAML text.</param>
    /// <param name="isBuiltIn">Whether the claims can be run without naming the file.</param>
    public static Suite LoadSuite(string id, string file, string content, bool isBuiltIn = false)
    {
        List<Diagnostic> errors = [];
        return Bind(Read(file, content, errors), id, isBuiltIn ? null : file, errors);
    }

    public static Suite Bind(StudyText study, string id, string? path, List<Diagnostic> errors)
    {
        List<CheckableClaim> claims = [];
        foreach (ClaimBinder binder in study.Claims.Select(claim => new ClaimBinder(study, claim)))
        {
            claims.AddRange(binder.Bind(id) is { } claim ? [claim] : []);
            errors.AddRange(binder.Errors);
        }

        Simulation[] simulations = [.. study.Figures.Select(figure => Simulation.Bind(study, figure, errors))];
        return errors.Count > 0
            ? throw new InputException(errors)
            : new(id, study.Title.Length > 0 ? study.Title : id, claims)
            {
                Source = study.Source,
                Study = study,
                Path = path,
                Simulations = simulations,
            };
    }

    /// <summary>The names of a study with settings from the command line, each NAME=VALUE.</summary>
    public static Scope LoadScope(string file, string content, IEnumerable<string> settings)
    {
        List<Diagnostic> errors = [];
        StudyText study = Read(file, content, errors);
        var plain = new Scope(study, errors);
        List<Definition> overrides = [];
        foreach (string setting in settings)
        {
            var place = SourceText.Argument($"--set {setting}", setting);
            string name = Names.Canonical(setting.Split('=')[0].Trim());
            string? problem =
                !setting.Contains('=', StringComparison.Ordinal) ? "Write NAME=VALUE, as in --set beta=0.5."
                : overrides.Exists(earlier => earlier.Name == name) ? $"'{name}' is set twice. Keep one."
                : plain.IsDeclared(name) && name != "t" ? null
                : ClaimNames(study).Contains(name) ? null
                : $"The study has no parameter or state '{name}'.{Names.Suggestion(name, plain.KnownNames)}";
            errors.AddRange(problem is null ? [] : [place.Error(problem)]);
            overrides.AddRange(
                problem is null
                    ? [new(name, place with { Value = name }, place with { Value = setting.Split('=', 2)[1] })]
                    : []
            );
        }

        var scope = new Scope(study, errors, overrides);
        _ = scope.Model;
        Check(scope);
        return scope;
    }

    /// <summary>The model of a study, ready to be solved.</summary>
    public static ModelCase LoadTrajectory(string file, string content, IEnumerable<string> settings)
    {
        Scope scope = LoadScope(file, content, settings);
        new Requirements(
            scope,
            scope.Study.Top,
            [
                [],
            ]
        ).Trajectory();
        Check(scope);
        var model = new ModelCase(scope.Model, []);
        return
            model.Initial.Index().FirstOrDefault(entry => !double.IsFinite(entry.Item), (Index: -1, Item: 0)).Index
                is >= 0
                    and var bad
            ? throw new InputException(
                (
                    scope.Study.Initial.FirstOrDefault(d => d.Name == scope.Study.States[bad])?.Body ?? scope.Study.Top
                ).Error($"The initial value of '{scope.Study.States[bad]}' is not a finite number.")
            )
            : model;
    }

    public static void Check(Scope scope)
    {
        if (scope.Errors.Count > 0)
        {
            throw new InputException(scope.Errors);
        }
    }

    private static HashSet<string> ClaimNames(StudyText study) =>
        [
            .. study.Claims.SelectMany(claim =>
                claim.Vary.Select(range => range.Name).Concat(claim.With.Select(d => d.Name))
            ),
        ];

    /// <summary>Reads the study and binds every definition once, so that a mistake shows even in one that no claim uses.</summary>
    private static StudyText Read(string file, string content, List<Diagnostic> errors)
    {
        StudyText study = new StudyReader(errors).Read(file, content);
        HashSet<string> deferred = ClaimNames(study);
        deferred.RemoveWhere(new Scope(study, []).IsDeclared);
        var scope = new Scope(study, errors) { Deferred = deferred };
        _ = scope.Model;
        errors.AddRange(scope.TimePartials.Mistakes);
        foreach (Definition value in study.DiseaseFree)
        {
            _ = scope.Number(value.Body);
        }

        foreach (Definition definition in study.Parameters.Concat(study.Lets).Concat(study.NewInfections))
        {
            Syntax? body = scope.Parse(definition.Body);
            var binder = ExpressionBinder.WithoutCall(scope, definition);

            // What is not a number may still be a condition.
            var probe = new Scope(study, []) { Deferred = deferred };
            if (
                ConditionBinder.CouldBeCondition(body)
                && probe.Within(
                    definition,
                    () => new ConditionBinder(ExpressionBinder.WithoutCall(probe, definition)).Top(body),
                    null
                )
                    is not null
                && probe.Errors.Count == 0
            )
            {
                continue;
            }

            _ = definition.Arguments is null
                ? scope.Value(definition)
                : scope.Within(definition, () => body is null ? null : binder.Bind(body), null);
        }

        return study;
    }
}
