using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>Tells the user when readings are stored in a step that is not their own.</summary>
internal static class Restepping
{
    private const string KeepsEnergy = "keeping their energy.";

    /// <param name="own">The steps of the readings, in seconds.</param>
    public static string? Warning(IEnumerable<int> own, int stored) =>
        own.Where(step => step != stored).Order().ToList() is { Count: > 0 } others
            ? $"Readings of {FileFaults.List(others.Select(step => $"{step / Seconds.Minute}"))} minutes were "
                + (
                    others[0] > stored ? "spread evenly over"
                    : others[^1] < stored ? "averaged over"
                    : "averaged or spread over"
                )
                + $" {stored / Seconds.Minute}-minute intervals, {KeepsEnergy}"
            : null;

    public static string PriceWarning(int storedMinutes) =>
        $"Prices were stored in {storedMinutes}-minute intervals: those of longer ones held, and of shorter averaged.";

    /// <summary>A warning about a table's steps, as it is true of a column of prices.</summary>
    public static string ForPrices(string warning, Spans spans) =>
        warning.EndsWith(KeepsEnergy, StringComparison.Ordinal) ? PriceWarning(spans.Step / Seconds.Minute) : warning;
}
