namespace FractionalEpi.Expressions.Parsing;

/// <summary>Finds the name that was probably meant, ignoring case.</summary>
internal static class Misspelling
{
    // The lengths from which a name may be one edit or two off. In a short name, any edit gives another likely name.
    private const int LengthForOneEdit = 3;
    private const int LengthForTwoEdits = 6;
    private const int MaxEdits = 2;

    /// <summary>Longer names get no suggestion, since the distance takes quadratic time.</summary>
    private const int MaxLength = 100;

    /// <summary>The nearest known name, the first of equals; null if none is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        int allowedEdits = name.Length switch
        {
            < LengthForOneEdit => 0,
            < LengthForTwoEdits => 1,
            _ => MaxEdits,
        };
        return known
            .Select(candidate =>
                (Name: candidate, Edits: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()))
            )
            .Where(entry => entry.Edits <= allowedEdits)
            .OrderBy(entry => entry.Edits)
            .Select(entry => entry.Name)
            .FirstOrDefault();
    }

    /// <summary>Edits needed, counting a swap of neighbours as one: the optimal string alignment distance.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > MaxEdits || a.Length > MaxLength)
        {
            return int.MaxValue;
        }

        // cost[i, j] turns the first i characters of a into the first j of b.
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int byDeletingOrInserting = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                int byReplacing = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(byDeletingOrInserting, byReplacing);

                bool endsInSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (endsInSwap)
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
