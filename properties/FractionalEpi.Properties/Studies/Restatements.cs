using System.Text.RegularExpressions;

namespace FractionalEpi.Properties.Studies;

/// <summary>Ways to write a study differently without changing what it says. The random numbers choose among the variants.</summary>
internal static partial class Restatements
{
    /// <summary>Names that invite a collision: those of arguments, of other things in such studies, and of Greek letters.</summary>
    private static readonly string[] OtherNames =
    [
        .. "x y p q e S I R E V B N0 beta gamma alpha formula force leaving Lambda λ2 mu k1 a b c d T U W X Y Z R0 e1 E2 _u peak".Split(
            ' '
        ),
    ];

    /// <summary>One 'let' name, or all, replaced by its text.</summary>
    public static StudyDraft Inline(StudyDraft study, Random random)
    {
        string[] names = [.. study.Lets.Select(entry => entry.Name)];
        foreach (string name in random.Next(3) == 0 ? names : random.GetItems(names, 1))
        {
            Dictionary<string, string> text = new()
            {
                [name] = $"({study.Lets.First(entry => entry.Name == name).Value})",
            };
            study = study.WithFormulas(formula => StudyDraft.Substitute(formula, text));
            study = study with { Lets = [.. study.Lets.Where(entry => entry.Name != name)] };
        }

        return study;
    }

    /// <summary>A 'let' name becomes a function of the names in it, and so does a derivative in the check.</summary>
    public static StudyDraft Wrap(StudyDraft study, Random random)
    {
        Entry wrapped = study.Lets[random.Next(study.Lets.Count)];
        string[] names = [.. StudyDraft.NamesIn(wrapped.Value).Distinct()];

        // The arguments are called as the names that are passed for them, or as each other.
        string[] arguments = [.. names];
        if (random.Next(2) == 0)
        {
            random.Shuffle(arguments);
        }

        var function = new Entry(
            $"{wrapped.Name}({string.Join(", ", arguments)})",
            StudyDraft.Substitute(wrapped.Value, names.Zip(arguments).ToDictionary())
        );
        Dictionary<string, string> call = new() { [wrapped.Name] = $"{wrapped.Name}({string.Join(", ", names)})" };
        study = (study with { Lets = [.. study.Lets.Except([wrapped])] }).WithFormulas(formula =>
            StudyDraft.Substitute(formula, call)
        );
        return WrapDerivative(study with { Lets = [.. study.Lets, function] }, random);
    }

    /// <summary>Every name of the study gets another, often one that something else had.</summary>
    public static StudyDraft Rename(StudyDraft study, Random random)
    {
        string[] fresh = [.. OtherNames];
        random.Shuffle(fresh);
        Dictionary<string, string> renamed = study
            .Equations.Concat(study.Parameters)
            .Concat(study.Lets)
            .Select(entry => entry.Name)
            .Zip(fresh)
            .ToDictionary();
        Entry[] Renamed(IEnumerable<Entry> entries) =>
            [.. entries.Select(entry => entry with { Name = renamed[entry.Name] })];
        study = study.WithFormulas(formula => StudyDraft.Substitute(formula, renamed));
        return study with
        {
            Equations = Renamed(study.Equations),
            Parameters = Renamed(study.Parameters),
            Lets = Renamed(study.Lets),
            Initial = Renamed(study.Initial),
            Vary = Renamed(study.Vary),
            Infected = [.. study.Infected.Select(state => renamed[state])],
        };
    }

    public static StudyDraft Reorder(StudyDraft study, Random random)
    {
        T[] Shuffled<T>(IEnumerable<T> items)
        {
            T[] all = [.. items];
            random.Shuffle(all);
            return all;
        }

        return study with
        {
            Equations = Shuffled(study.Equations),
            Parameters = Shuffled(study.Parameters),
            Lets = Shuffled(study.Lets),
            Initial = Shuffled(study.Initial),
            Vary = Shuffled(study.Vary),
            Infected = Shuffled(study.Infected),
            IsUpsideDown = random.Next(2) == 0,
        };
    }

    /// <summary>From shares to counts of up to ten billion, and from days to anything between seconds and years.</summary>
    public static StudyDraft ChangeUnits(StudyDraft study, Random random)
    {
        string speed = random.GetItems(["1", "365", "1/24", "1/86400"], 1)[0];
        return WithPopulation(study, Math.Pow(10, random.Next(0, 11))) with
        {
            Equations =
            [
                .. study.Equations.Select(entry => entry with { Value = $"({speed})^{study.Order}*({entry.Value})" }),
            ],
        };
    }

    public static StudyDraft WithPopulation(StudyDraft study, double size) =>
        study with
        {
            Parameters =
            [
                .. study.Parameters.Select(entry =>
                    entry.Name == RandomStudy.Size ? entry with { Value = DecimalText.Of(size) } : entry
                ),
            ],
        };

    /// <summary>A count of all cases, which may start with the first ones in it; or of recoveries, or of the days lived.</summary>
    public static StudyDraft AddRunningTotal(StudyDraft study, Random random)
    {
        (string Rate, string Start)[] totals =
        [
            (RandomStudy.Incidence, "0"),
            (RandomStudy.Incidence, "3*I"),
            ("gamma*I", "0"),
            ("S", "0"),
        ];
        (string rate, string start) = random.GetItems(totals, 1)[0];
        List<Entry> equations = [.. study.Equations];
        equations.Insert(random.Next(equations.Count + 1), new("C", rate));
        return study with { Equations = equations, Initial = [.. study.Initial, new("C", start)] };
    }

    /// <summary>diff(e, x) becomes a call, with x and perhaps e as its arguments.</summary>
    private static StudyDraft WrapDerivative(StudyDraft study, Random random)
    {
        if (LeadingDerivative().Match(study.Check) is not { Success: true } match)
        {
            return study;
        }

        string e = match.Groups["e"].Value;
        string x = match.Groups["x"].Value;
        string inArgument = StudyDraft.Substitute(e, new Dictionary<string, string> { [x] = "p" });
        (Entry Function, string Call)[] forms =
        [
            (new("slope(p)", $"diff({e}, p)"), $"slope({x})"),
            (new("slope(p)", $"diff({inArgument}, p)"), $"slope({x})"),
            (new("slope(f, p)", "diff(f, p)"), $"slope({e}, {x})"),
        ];
        (Entry function, string call) = random.GetItems(forms, 1)[0];
        return study with { Lets = [.. study.Lets, function], Check = call + study.Check[match.Length..] };
    }

    /// <summary>A diff() at the start of a formula, with balanced parentheses in its first argument.</summary>
    [GeneratedRegex(@"^diff\((?<e>(?:[^()]|(?<open>\()|(?<-open>\)))+?)(?(open)(?!)), (?<x>\w+)\)")]
    private static partial Regex LeadingDerivative();
}
