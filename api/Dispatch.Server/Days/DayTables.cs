using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Server.Days;

/// <summary>Days as tables. The first row names the columns.</summary>
internal static class DayTables
{
    /// <summary>A row per step. A column of a device starts with its network's id, and so is no formula.</summary>
    public static List<object?[]> OfSteps(DayRecord day, string zone)
    {
        static double?[] Optional(double[] values) => Array.ConvertAll(values, value => (double?)value);
        List<(string Name, double?[] Values)> columns = [];
        foreach (var network in day.Networks)
        {
            var (id, prefix) = (network.Network, network.Network == day.Network ? "" : $"{network.Network}.");
            columns.Add(($"{prefix}dayAheadKw", Optional(network.DayAheadKw)));
            columns.Add(($"{prefix}planKw", Optional(network.PlanKw)));
            columns.Add(($"{prefix}measuredKw", network.MeasuredKw));
            foreach (var battery in network.Batteries)
            {
                columns.Add(($"{id}.{battery.Id}.soc", battery.Soc));
                columns.Add(($"{id}.{battery.Id}.orderedKw", battery.OrderedKw));
                columns.Add(($"{id}.{battery.Id}.orderedKvar", battery.OrderedKvar));
                columns.Add(($"{id}.{battery.Id}.measuredKw", battery.MeasuredKw));
            }

            foreach (var generator in network.Generators)
            {
                columns.Add(($"{id}.{generator.Id}.orderedCurtailmentKw", generator.OrderedKw));
                columns.Add(($"{id}.{generator.Id}.curtailedKw", generator.CurtailedKw));
            }
        }

        object?[] RowOf(int step) =>
            [
                step,
                LocalDay.InZone(day.Start.AddMinutes(step * day.StepMinutes), zone),
                .. columns.Select(column => column.Values.ElementAtOrDefault(step)),
            ];
        return
        [
            ["step", "start", .. columns.Select(column => column.Name)],
            .. Enumerable.Range(0, day.MeasuredKw.Length).Select(RowOf),
        ];
    }

    /// <summary>A row per day.</summary>
    public static List<object?[]> OfDays(IEnumerable<DayRecord> days) =>
        [
            [
                "date",
                "dispatch",
                "verdict",
                "steps",
                "measuredSteps",
                "imbalanceKwh",
                "revisedKwh",
                "revisions",
                "cost",
                "currency",
                "provisional",
            ],
            .. days.Select(day =>
                (object?[])
                    [
                        day.Date,
                        day.Dispatch,
                        day.Verdict,
                        day.MeasuredKw.Length,
                        day.MeasuredKw.Count(kw => kw is not null),
                        day.ImbalanceKwh,
                        day.RevisedKwh,
                        day.Revisions.Length,
                        day.Money?.Cost,
                        day.Money?.Currency,
                        day.Money is null ? null
                        : day.Money.Provisional ? "true"
                        : "false",
                    ]
            ),
        ];
}
