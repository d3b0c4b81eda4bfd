using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Forecasting;

/// <summary>The past days that can stand behind a scenario: those that every series has.</summary>
internal static class ReferenceDays
{
    /// <summary>
    /// The latest first: of one type, or of any if that is null. If there are too few, it says which series lack them.
    /// </summary>
    public static int[] Usable(Calendar calendar, IEnumerable<DailySeries> series, DayType? type, int needed)
    {
        int[] days =
        [
            .. Enumerable.Range(0, calendar.Target).Reverse().Where(day => type is null || calendar.Types[day] == type),
        ];
        int[] usable = [.. days.Where(day => series.All(one => one.Days[day] is not null))];
        if (usable.Length >= needed)
        {
            return usable;
        }

        var kind = type switch
        {
            DayType.Working => "working days",
            DayType.Saturday => "Saturdays",
            DayType.Sunday => "Sundays or holidays",
            _ => "days",
        };
        var counts = series
            .Select(one => (one.Label, Days: days.Count(day => one.Days[day] is not null)))
            .Distinct()
            .OrderBy(one => one.Days)
            .ToList();
        var lacking = counts
            .Where(one => one.Days < needed)
            .Select(one => $"{one.Label} has {one.Days} complete {kind} before knownUntil, and {needed} are needed")
            .DefaultIfEmpty(
                $"only {usable.Length} {kind} are complete in all series at once, and {needed} are needed; "
                    + $"the fewest are in {counts.FirstOrDefault().Label}"
            );

        // Without them, nobody would know where the days of a long history went.
        var reasons = series
            .Where(one => days.Count(day => one.Days[day] is not null) < needed)
            .SelectMany(one => one.Warnings());
        throw lacking
            .Concat(reasons.Select(reason => reason.TrimEnd('.')))
            .Select(message => new Fault("history", message))
            .ToException(ProblemCodes.InsufficientHistory);
    }

    /// <summary>The days that the request names, if it does. Each must be complete in every series.</summary>
    public static int[]? Given(GenerateRequest request, Calendar calendar, IEnumerable<DailySeries> series)
    {
        if (request.ReferenceDates is not { } dates)
        {
            return null;
        }

        int[] days = [.. dates.Select(date => date.DayNumber - calendar.Days[0].Date.DayNumber)];
        IEnumerable<string> Lacking(int day) =>
            day >= calendar.Target
                ? series.Select(one => one.Label).DefaultIfEmpty("the history")
                : series.Where(one => one.Days[day] is null).Select(one => one.Label);
        List<Fault> faults = [];
        foreach (var (index, day) in days.Index())
        {
            faults.AddRange(
                Lacking(day)
                    .Select(label => new Fault(
                        $"referenceDates[{index}]",
                        $"{label} has no complete {dates[index]:O} before knownUntil"
                    ))
            );
        }

        faults.ThrowIfAny(ProblemCodes.InsufficientHistory);
        return days;
    }
}
