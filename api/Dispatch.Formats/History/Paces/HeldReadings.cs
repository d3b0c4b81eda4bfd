using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>
/// Readings at uneven times, each of which holds until the next: as a historian writes them on change, or a logger
/// polls them by a loose clock.
/// </summary>
internal static class HeldReadings
{
    // A historian is silent for a whole night of no sun. A logger that misses two polls has stopped.
    public const int LongestSilence = Seconds.Day;
    private const int LongestInPolls = 3;
    private static readonly int[] StepMinutes = [1, 5, 10, 15, 30, 60];

    /// <param name="mayBePolled">False if the user says that they were written on change.</param>
    public static Spans Of(Pace pace, bool mayBePolled)
    {
        long[] distances = [.. Seconds.Distances(pace.Times).DefaultIfEmpty(Seconds.Minute)];
        Array.Sort(distances);
        var (median, tenth) = (distances[distances.Length / 2], distances.Length / 10);
        var isPolled = mayBePolled && distances.Length >= 10 && distances[^(tenth + 1)] <= 2.2 * distances[tenth];
        var step = pace.GivenStep
            ?? (
                Seconds.Minute
                * StepMinutes.LastOrDefault(
                    minutes => minutes * Seconds.Minute <= 1.1 * median && (isPolled || minutes <= 15),
                    1
                )
            );
        var (longest, phase) = (
            isPolled ? Math.Min(LongestInPolls * median, 2L * Seconds.Day) : LongestSilence,
            pace.Midnight()
        );
        var (lengths, silent) = (new int[pace.Times.Length], -1);
        for (var place = 0; place < lengths.Length; place++)
        {
            // Without a neighbour to reach to, a reading lasts for one poll, or for the rest of its interval.
            var rest = step - Seconds.Modulo((pace.MarksEnd ? -1 : 1) * (pace.Times[place] - phase), step);
            var room = pace.RoomOf(place);
            lengths[place] = (int)(
                room <= longest ? room.Value : Math.Min(isPolled ? median : rest, room ?? Seconds.Day)
            );
            silent = silent < 0 && room > longest ? place : silent;
        }

        string?[] warnings =
        [
            "The readings are not on a grid of whole minutes and even steps. Each was held until the next, "
                + "and their means over "
                + $"{step / Seconds.Minute} minutes were "
                + $"stored.{(pace.GivenStep is null ? " \"stepMinutes\" sets that step." : "")}",
            silent < 0
                ? null
                : $"A silence of more than {FileFaults.Figure(Math.Round(longest / 60.0, 1))} minutes, "
                    + $"as at line {pace.LineOf(silent)}, was left as a gap.",
        ];
        return new(pace.Times, lengths, step, phase)
        {
            AreHeld = true,
            AreOnChange = !isPolled,
            Warnings = [.. warnings.OfType<string>()],
        };
    }
}
