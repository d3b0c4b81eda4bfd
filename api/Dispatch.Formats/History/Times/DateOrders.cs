using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Times;

/// <summary>Tells 03/04/2025 in March from the same in April.</summary>
internal static partial class DateOrders
{
    /// <summary>
    /// What the user says; else the order in which more dates exist, that the header spells out, or in which one day
    /// follows another.
    /// </summary>
    /// <param name="days">Of the rows in their order, without repeats in a row.</param>
    /// <param name="isDaily">Whether the readings have no time of day.</param>
    public static string Choose(List<Stamp> days, Table table, bool isDaily, string? given, Evidence evidence)
    {
        var undecided = days.Where(stamp => stamp.Order is null).Distinct().ToList();
        if (undecided.Count == 0 || given is not null)
        {
            return undecided.Count == 0 ? days[0].Order! : given!;
        }

        var example = Enumerable
            .Range(0, table.Count)
            .Where(row => table.StampOf(row).Order is null)
            .Select(row => table.Dates.TextOf(table.DateRowOf(row)))
            .First();
        string[] all = undecided.TrueForAll(stamp => stamp.Third < 100) ? ["dmy", "mdy", "ymd"] : ["dmy", "mdy"];
        var possible = Best(all, order => undecided.Count(stamp => stamp.Date(order) is not null));
        if (possible.Length == 1)
        {
            evidence.DateOrders.Add(possible[0]);
            return possible[0];
        }

        if (evidence.SettledOrder is { } settled && possible.Contains(settled))
        {
            return settled;
        }

        if (Array.Find(possible, order => Format().Match(table.Head.AboveDates).Groups[order].Success) is { } spelled)
        {
            return spelled;
        }

        // Nobody writes the month first with points between.
        var hasPoints = example.Split(' ')[0].Contains('.');
        possible = [.. possible.Where(order => !(hasPoints && order == "mdy" && possible.Contains("dmy")))];

        // Values for the first of each month would pass for days in a row.
        var mayBeMonthly =
            isDaily
            && (undecided.TrueForAll(stamp => stamp.First == 1) || undecided.TrueForAll(stamp => stamp.Second == 1));
        possible = mayBeMonthly ? possible : Best(possible, order => DaysInARow(undecided, order));

        // The year comes first only where something shows it.
        possible = possible.Length > 1 ? [.. possible.Where(order => order != "ymd")] : possible;
        evidence.DateOrders.UnionWith(possible.Length == 1 && possible[0] != "ymd" ? possible : []);
        return possible.Length == 1 || undecided.TrueForAll(stamp => stamp.First == stamp.Second)
            ? possible[0]
            : throw FileFaults.Ambiguous(
                "dateOrder",
                $"{FileFaults.Quote(example)} may have the day or the month first; set dateOrder to dmy or mdy"
            );
    }

    private static string[] Best(string[] orders, Func<string, int> score) =>
        [.. orders.GroupBy(score).MaxBy(equals => equals.Key)!];

    private static int DaysInARow(List<Stamp> stamps, string order)
    {
        var dates = stamps.Select(stamp => stamp.Date(order)).OfType<DateTime>().ToHashSet();
        return dates.Count(date => dates.Contains(date.AddDays(1)));
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:(?<ymd>[yja]{2,4}\Wmm?\W[dtj]{1,2}(?![a-z]))|(?<dmy>[dtj]{1,2}\Wmm?\W[yja]{2,4})"
            + @"|(?<mdy>mm?\W[dtj]{1,2}\W[yja]{2,4}))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Format();
}
