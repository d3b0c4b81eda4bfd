using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Finds a column of whole stamps beside a column that has only their days.</summary>
internal static class FullStamps
{
    /// <summary>Null if the table's own dates are the better ones.</summary>
    public static DateSource? Beside(Table table)
    {
        var days = table
            .SampleIndices.Select(index => (Row: table[index], Day: table.Dates.Of(table.DateRowOf(index))))
            .ToList();
        var others = table.Columns.Except(table.Dates.Columns).ToList();
        if (
            days.Exists(one => one.Day?.HasTime == true)
            || others.Exists(column => TimeOfDay.HoldsClocks(table, column))
        )
        {
            return null;
        }

        foreach (var column in others.Where(column => !DateColumns.NamesOtherEvent(table.Headers[column])))
        {
            var pairs = days.Select(one =>
                    (one.Day, Stamp: Numbers.IsNumber(one.Row[column]) ? null : Stamps.Parse(one.Row[column]))
                )
                .Where(pair => pair is { Day: not null, Stamp.Clock: not null })
                .Select(pair => (Day: pair.Day!.Value, Stamp: pair.Stamp!.Value))
                .ToList();

            // A stamp in UTC, or at the end of its interval, may lie in the next day or the one before. One whose date
            // never changes has a dummy date, and gives only the time.
            var agrees =
                pairs.Count(pair => IsNear(pair.Day, pair.Stamp)) > 0.8 * days.Count
                && pairs.DistinctBy(pair => pair.Stamp).Count() > pairs.DistinctBy(pair => pair.Day).Count()
                && (
                    pairs.DistinctBy(pair => pair.Stamp.Day).Count() > 1
                    || pairs.DistinctBy(pair => pair.Day).Count() == 1
                );

            // Period numbers say which end they mean, so they give way only to a stamp that says so too.
            if (
                agrees
                && (
                    StatedStamps.NamedBy(table.Headers[column]) is not null
                    || !others.Exists(other => TimeOfDay.CountsPeriods(table, other))
                )
            )
            {
                return DateColumns.Spelled(column);
            }
        }

        return null;
    }

    private static bool IsNear(Stamp day, Stamp stamp) =>
        ((string[])["dmy", "mdy"]).Any(order => (day.Date(order) - stamp.Date(order))?.Duration().TotalDays <= 1);
}
