using System.Collections;
using System.Runtime.CompilerServices;

namespace FractionalEpi.Verification;

/// <summary>
/// A copy of a caller's list that is equal to any other with the same items. The records that hold one then never
/// change, and compare by value.
/// </summary>
internal sealed class ValueList<T> : IReadOnlyList<T>
{
    private readonly T[] items;

    /// <exception cref="ArgumentNullException">The list, an item or a part of a tuple is null.</exception>
    public ValueList(IEnumerable<T> items, [CallerMemberName] string property = "")
    {
        ArgumentNullException.ThrowIfNull(items, property);
        this.items = [.. items];
        int incomplete = Array.FindIndex(this.items, HasNull);
        if (incomplete >= 0)
        {
            throw new ArgumentNullException(property, $"The item at index {incomplete} is null, or a part of it is.");
        }
    }

    public static ValueList<T> Empty { get; } = new([]);

    public int Count => items.Length;

    public T this[int index] => items[index];

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ValueList<T> other && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", items)}]";

    private static bool HasNull(T item) =>
        item is null || (item is ITuple tuple && Enumerable.Range(0, tuple.Length).Any(k => tuple[k] is null));
}
