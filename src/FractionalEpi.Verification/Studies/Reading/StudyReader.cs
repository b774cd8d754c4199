using System.Globalization;
using FractionalEpi.Expressions.Parsing;
using FractionalEpi.Verification.Search;
using FractionalEpi.Verification.Studies.Binding;
using FractionalEpi.Verification.Studies.Text;

namespace FractionalEpi.Verification.Studies.Reading;

/// <summary>Reads the structure of a study file. <see cref="Scope"/> checks its expressions.</summary>
internal sealed class StudyReader(ICollection<Diagnostic> errors)
{
    public const int MaxBytes = 2 << 20;
    public const int MaxStates = 300;

    public static readonly string[] Keys =
    [
        "format",
        "title",
        "source",
        "equations",
        "order",
        "parameters",
        "let",
        "initial",
        "infected",
        "new-infections",
        "disease-free",
        "claims",
        "figures",
    ];
    public static readonly string[] ClaimKeys =
    [
        "id",
        "says",
        "source",
        "kind",
        "note",
        "with",
        "vary",
        "given",
        "check",
        "endemic-where",
        "horizon",
        "cases",
        "expect",
    ];
    public static readonly string[] FigureKeys = ["says", "plot", "to", "with", "runs", "method", "step"];

    private readonly YamlFields fields = new(errors);

    /// <exception cref="InputException">The text is not YAML, or is of a later format. Other mistakes are collected.</exception>
    public StudyText Read(string file, string content)
    {
        YamlValue root = new YamlText(file, content).Parse();
        if (
            root is YamlValue.Mapping mapping
            && mapping.Entries.FirstOrDefault(entry => entry.Key.Place.Value == "format").Value is { } format
            && format.Place.Value is not ("1" or "1.0")
        )
        {
            throw new InputException(
                format.Place.Error(
                    $"This version reads study format {StudyText.Format}, and the file says '{format.Place}'. If that is a later format, update fracepi."
                )
            );
        }

        Dictionary<string, YamlValue> top = fields.Record(root, "the study", Keys);
        YamlValue? order = top.GetValueOrDefault("order");
        var study = new StudyText(root.Place)
        {
            Title = fields.Prose(top.GetValueOrDefault("title"), "'title'"),
            Source = fields.Prose(top.GetValueOrDefault("source"), "'source'"),
            Equations = fields.Definitions(top.GetValueOrDefault("equations"), "equations", states: true),
            Order = order is null or YamlValue.Mapping ? null : fields.Expression(order, "'order'"),
            Orders = order is YamlValue.Mapping ? fields.Definitions(order, "order", states: true) : [],
            Parameters = fields.Definitions(top.GetValueOrDefault("parameters"), "parameters"),
            Lets = fields.Definitions(top.GetValueOrDefault("let"), "let", functions: true),
            Initial = fields.Definitions(top.GetValueOrDefault("initial"), "initial", states: true),
            Infected =
            [
                .. fields
                    .Items(top.GetValueOrDefault("infected"), "'infected'")
                    .Select(item => fields.Text(item, "an infected state"))
                    .OfType<SourceText>()
                    .Select(key => (Name: fields.Name(key, isState: true)!, key))
                    .Where(entry => entry.Name is not null),
            ],
            NewInfections = fields.Definitions(top.GetValueOrDefault("new-infections"), "new-infections", states: true),
            DiseaseFree = fields.Definitions(top.GetValueOrDefault("disease-free"), "disease-free", states: true),
            Claims = ReadClaims(top.GetValueOrDefault("claims")),
            Figures =
            [
                .. fields
                    .Items(top.GetValueOrDefault("figures"), "'figures'")
                    .Select(ReadFigure)
                    .OfType<SimulationText>(),
            ],
        };
        if (study.Equations.Count > MaxStates)
        {
            throw new InputException(
                study.Equations[MaxStates].Key.Error($"A study may have at most {MaxStates} states.")
            );
        }

        CheckNames(study);
        return study;
    }

    private void CheckNames(StudyText study)
    {
        Dictionary<string, string> kinds = [];
        foreach (
            (string kind, IReadOnlyList<Definition> definitions) in new[]
            {
                ("a state", study.Equations),
                ("a parameter", study.Parameters),
                ("a 'let' name", study.Lets),
            }
        )
        {
            foreach (Definition definition in definitions)
            {
                if (definition.Name == "t" || !kinds.TryAdd(definition.Name, kind))
                {
                    fields.Report(
                        definition.Key,
                        $"'{definition.Name}' is already {kinds.GetValueOrDefault(definition.Name, "the time")}. Choose another name."
                    );
                }
                else if (definition.Arguments is not null && Functions.IsBuiltIn(definition.Name))
                {
                    fields.Report(definition.Key, $"'{definition.Name}' is a built-in function. Choose another name.");
                }
            }
        }

        string[] states = study.States;
        foreach (
            (string name, SourceText key) in study
                .Initial.Concat(study.Orders)
                .Concat(study.NewInfections)
                .Concat(study.DiseaseFree)
                .Select(d => (d.Name, d.Key))
                .Concat(study.Infected)
        )
        {
            if (!states.Contains(name))
            {
                fields.Report(key, $"'{name}' is not a state: it has no equation.{Names.Suggestion(name, states)}");
            }
        }

        foreach (
            IGrouping<string, (string Name, SourceText Key)> repeated in study
                .Infected.GroupBy(entry => entry.Name)
                .Where(group => group.Count() > 1)
        )
        {
            fields.Report(repeated.Last().Key, $"'{repeated.Key}' is listed twice.");
        }

        foreach (
            Definition rate in study.NewInfections.Where(rate =>
                states.Contains(rate.Name) && study.Infected.All(entry => entry.Name != rate.Name)
            )
        )
        {
            fields.Report(rate.Key, $"'{rate.Name}' has new infections, so it must be listed under 'infected'.");
        }

        if (
            study.Orders.Count > 0
            && states.Except(study.Orders.Select(order => order.Name)).ToArray() is [_, ..] missing
        )
        {
            fields.Report(
                study.Orders[0].Key,
                $"'order' gives none for {string.Join(", ", missing)}. Give one for each equation, or a single one for all."
            );
        }
    }

    private List<ClaimText> ReadClaims(YamlValue? value)
    {
        List<ClaimText> claims = [];
        HashSet<string> ids = [];
        foreach ((int index, YamlValue item) in fields.Items(value, "'claims'").Index())
        {
            Dictionary<string, YamlValue> claim = fields.Record(item, "a claim", ClaimKeys);
            SourceText id = fields.Text(claim.GetValueOrDefault("id"), "'id'")
                ?? item.Place with
                {
                    Value = $"claim-{index + 1}",
                };
            if (!ids.Add(id.Value) || id.Value.Any(char.IsControl))
            {
                fields.Report(
                    id,
                    id.Value.Any(char.IsControl)
                        ? "An id must be one line of text."
                        : $"Another claim already has the id '{id}'."
                );
            }

            if (!claim.TryGetValue("check", out YamlValue? check) && item is YamlValue.Mapping)
            {
                fields.Report(item.Place, $"The claim '{id}' has no 'check'.");
            }

            claims.Add(
                new(
                    id.Value,
                    check is null
                        ? item.Place with
                        {
                            Value = SourceText.AlreadyReported,
                        }
                        : fields.Expression(check, "'check'")
                )
                {
                    Says = fields.Prose(claim.GetValueOrDefault("says"), "'says'"),
                    Source = fields.Prose(claim.GetValueOrDefault("source"), "'source'"),
                    Kind = fields.Prose(claim.GetValueOrDefault("kind"), "'kind'"),
                    Note = fields.Prose(claim.GetValueOrDefault("note"), "'note'"),
                    With = fields.Definitions(claim.GetValueOrDefault("with"), "with", functions: true),
                    Vary = ReadRanges(claim.GetValueOrDefault("vary")),
                    Given = ReadHypotheses(claim.GetValueOrDefault("given")),
                    EndemicWhere = claim.TryGetValue("endemic-where", out YamlValue? filter)
                        ? fields.Expression(filter, "'endemic-where'")
                        : null,
                    Horizon = fields.Text(claim.GetValueOrDefault("horizon"), "'horizon'"),
                    Cases = ReadCases(fields.Text(claim.GetValueOrDefault("cases"), "'cases'")),
                    Expect = ReadVerdict(fields.Text(claim.GetValueOrDefault("expect"), "'expect'")),
                }
            );
        }

        return claims;
    }

    private SimulationText? ReadFigure(YamlValue item)
    {
        Dictionary<string, YamlValue> figure = fields.Record(item, "a figure", FigureKeys);
        if (!figure.TryGetValue("to", out YamlValue? end) || !figure.TryGetValue("plot", out YamlValue? plot))
        {
            fields.Report(item.Place, "A figure needs 'plot', the expressions to draw, and 'to', the last time.");
            return null;
        }

        return new(
            fields.Prose(figure.GetValueOrDefault("says"), "'says'"),
            fields.Expression(end, "'to'"),
            [
                .. (plot is YamlValue.Scalar ? [plot] : fields.Items(plot, "'plot'")).Select(curve =>
                    fields.Expression(curve, "'plot'")
                ),
            ],
            [
                .. fields
                    .Items(figure.GetValueOrDefault("runs"), "'runs'")
                    .Select(run => fields.Definitions(run, "runs"))
                    .DefaultIfEmpty([]),
            ]
        )
        {
            With = fields.Definitions(figure.GetValueOrDefault("with"), "with", functions: true),
            Method = fields.Text(figure.GetValueOrDefault("method"), "'method'"),
            Step = fields.Text(figure.GetValueOrDefault("step"), "'step'"),
        };
    }

    private int? ReadCases(SourceText? text)
    {
        if (
            int.TryParse(text?.Value, CultureInfo.InvariantCulture, out int cases)
            && cases is > 0 and <= RunSettings.MaxCases
        )
        {
            return cases;
        }

        if (text is not null)
        {
            fields.Report(text, $"'cases' must be a whole number from 1 to {RunSettings.MaxCases}.");
        }

        return null;
    }

    private Verdict ReadVerdict(SourceText? text)
    {
        if (text is not null && Verdicts.Parse(text.Value) is null)
        {
            fields.Report(
                text,
                $"'{text}' is not a verdict.{Names.Suggestion(text.Value, Verdicts.AllNames)} The verdicts are {string.Join(", ", Verdicts.AllNames)}."
            );
        }

        return Verdicts.Parse(text?.Value ?? "") ?? Verdict.Holds;
    }

    private List<VariedName> ReadRanges(YamlValue? value)
    {
        List<VariedName> ranges = [];
        foreach ((SourceText key, YamlValue range) in fields.Entries(value, "'vary'"))
        {
            IReadOnlyList<YamlValue> ends =
                range is YamlValue.Sequence ? fields.Items(range, $"the range of '{key}'") : [];
            if (ends.Count != 2 && (ends.Count > 0 || range is not YamlValue.Sequence { Items.Count: > 0 }))
            {
                fields.Report(
                    range.Place,
                    $"The range of '{key}' must be [low, high].{(ends.Count > 2 ? " Write decimals with a point, not a comma." : " To fix a value, use 'with'.")}"
                );
            }

            SourceText End(int k) =>
                ends.Count == 2
                    ? fields.Expression(ends[k], $"an end of the range of '{key}'")
                    : key with
                    {
                        Value = SourceText.AlreadyReported,
                    };
            if (fields.Name(key) is { } name && ranges.Any(other => other.Name == name))
            {
                fields.Report(key, $"'{name}' is varied twice.");
            }
            else if (fields.Name(key) is { } fresh)
            {
                ranges.Add(new(fresh, key, End(0), End(1)));
            }
        }

        return ranges;
    }

    /// <summary>A hypothesis in a plain list is named by its position: h1, h2, …</summary>
    private List<(string Name, SourceText Condition)> ReadHypotheses(YamlValue? value)
    {
        IEnumerable<(SourceText Key, YamlValue Value)> Listed(YamlValue item, int index) =>
            item is YamlValue.Mapping
                ? fields.Entries(item, "'given'")
                : [(item.Place with { Value = $"h{index + 1}" }, item)];

        List<(string Name, SourceText Condition)> hypotheses = [];
        foreach (
            (SourceText key, YamlValue condition) in value switch
            {
                YamlValue.Sequence => fields.Items(value, "'given'").SelectMany(Listed),
                YamlValue.Scalar { IsEmpty: false } => Listed(value, 0),
                _ => fields.Entries(value, "'given'"),
            }
        )
        {
            if (hypotheses.Any(other => other.Name == key.Value))
            {
                fields.Report(key, $"Another hypothesis is already called '{key}'.");
            }

            hypotheses.Add((key.Value, fields.Expression(condition, $"the hypothesis '{key}'")));
        }

        return hypotheses;
    }
}
