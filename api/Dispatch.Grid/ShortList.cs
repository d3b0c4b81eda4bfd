namespace Dispatch.Grid;

/// <summary>Keeps a message readable however many things it is about.</summary>
public static class ShortList
{
    /// <summary>The first few names, and how many more there are.</summary>
    /// <param name="more">What follows that number.</param>
    public static string Of(IReadOnlyCollection<string> names, string more = "more", int named = 10) =>
        string.Join(", ", names.Take(named)) + (names.Count > named ? $" and {names.Count - named} {more}" : "");
}
