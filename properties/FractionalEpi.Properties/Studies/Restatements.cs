using System.Text.RegularExpressions;

namespace FractionalEpi.Properties.Studies;

/// <summary>
/// Ways to write a study differently without changing what it says. The random numbers choose among the variants.
/// </summary>
internal static partial class Restatements
{
    /// <summary>log₁₀ of the largest population: ten billion, more than there are people.</summary>
    public const int LargestPopulationExponent = 10;

    /// <summary>
    /// Names that invite a collision: those of arguments, of other things in such studies, and of Greek letters.
    /// </summary>
    private const string OtherNames =
        "x y p q e S I R E V B N0 beta gamma alpha formula force leaving "
        + "Lambda λ2 mu k1 a b c d T U W X Y Z R0 e1 E2 _u peak";

    /// <summary>One 'let' name, or all, replaced by its text.</summary>
    public static StudyDraft Inline(StudyDraft study, Random random)
    {
        string[] names = [.. study.Lets.Select(entry => entry.Name)];
        bool inlinesAll = random.Next(3) == 0;
        string[] chosen = inlinesAll ? names : [OneOf(names, random)];
        foreach (string name in chosen)
        {
            string text = study.Lets.First(entry => entry.Name == name).Value;
            study = ReplaceLet(study, name, $"({text})");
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
        study = ReplaceLet(study, wrapped.Name, $"{wrapped.Name}({string.Join(", ", names)})");
        return WrapDerivative(study with { Lets = [.. study.Lets, function] }, random);
    }

    /// <summary>Every name of the study gets another, often one that something else had.</summary>
    public static StudyDraft Rename(StudyDraft study, Random random)
    {
        string[] fresh = OtherNames.Split(' ');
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

    /// <summary>The entries under each key are shuffled, and the keys may be reversed.</summary>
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

    /// <summary>
    /// From shares to counts of up to ten billion, and from days to anything between seconds and years.
    /// </summary>
    public static StudyDraft ChangeUnits(StudyDraft study, Random random)
    {
        string daysPerUnit = OneOf(["1", "365", "1/24", "1/86400"], random);
        double population = Math.Pow(10, random.Next(0, LargestPopulationExponent + 1));
        Entry Rescaled(Entry equation) => equation with { Value = $"({daysPerUnit})^{study.Order}*({equation.Value})" };
        return WithPopulation(study, population) with { Equations = [.. study.Equations.Select(Rescaled)] };
    }

    public static StudyDraft WithPopulation(StudyDraft study, double size)
    {
        Entry Resized(Entry parameter) =>
            parameter.Name == RandomStudy.Size ? parameter with { Value = DecimalText.Of(size) } : parameter;
        return study with { Parameters = [.. study.Parameters.Select(Resized)] };
    }

    /// <summary>
    /// A count of all cases, which may start with the first ones in it; or of recoveries, or of the days lived.
    /// </summary>
    public static StudyDraft AddRunningTotal(StudyDraft study, Random random)
    {
        (string Rate, string Start)[] totals =
        [
            (RandomStudy.Incidence, "0"),
            (RandomStudy.Incidence, "3*I"),
            ("gamma*I", "0"),
            ("S", "0"),
        ];
        (string rate, string start) = OneOf(totals, random);
        List<Entry> equations = [.. study.Equations];
        equations.Insert(random.Next(equations.Count + 1), new("C", rate));
        return study with { Equations = equations, Initial = [.. study.Initial, new("C", start)] };
    }

    private static T OneOf<T>(T[] choices, Random random) => random.GetItems(choices, 1)[0];

    /// <summary>Drops a 'let' name, and writes the text wherever it was used.</summary>
    private static StudyDraft ReplaceLet(StudyDraft study, string name, string text)
    {
        Dictionary<string, string> replacement = new() { [name] = text };
        StudyDraft without = study with { Lets = [.. study.Lets.Where(entry => entry.Name != name)] };
        return without.WithFormulas(formula => StudyDraft.Substitute(formula, replacement));
    }

    /// <summary>diff(e, x) becomes a call, with x and perhaps e as its arguments.</summary>
    private static StudyDraft WrapDerivative(StudyDraft study, Random random)
    {
        Match match = LeadingDerivative().Match(study.Check);
        if (!match.Success)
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
        (Entry function, string call) = OneOf(forms, random);
        return study with { Lets = [.. study.Lets, function], Check = call + study.Check[match.Length..] };
    }

    /// <summary>A diff() at the start of a formula, with balanced parentheses in its first argument.</summary>
    [GeneratedRegex(@"^diff\((?<e>(?:[^()]|(?<open>\()|(?<-open>\)))+?)(?(open)(?!)), (?<x>\w+)\)")]
    private static partial Regex LeadingDerivative();
}
