using Dispatch.Grid;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Days;

/// <summary>Turns readings into what each step of their day has measured and ordered.</summary>
internal sealed class DayMeans(Backlog backlog)
{
    /// <summary>Takes in the readings that wait.</summary>
    public Task CatchUpAsync(string top) =>
        backlog.WorkOffAsync(top, BacklogRow.Days, (db, batch) => ApplyAsync(db, top, batch));

    /// <summary>Where a day's plan has other steps, or another zone, than its readings were taken in by.</summary>
    public static async Task RefitAsync(DispatchDb db, DayRow day, DayRow planned)
    {
        if (day.Steps == planned.Steps)
        {
            return;
        }

        var (former, last) = (day.Steps, planned.End.AddTicks(-1));
        (day.Zone, day.Start, day.End, day.StepMinutes) = (
            planned.Zone,
            planned.Start,
            planned.End,
            planned.StepMinutes
        );
        var times = await db.ReadingsOf(day.NetworkId, day.Start, last).Select(row => row.Time).ToListAsync();
        if (times.Count == 0)
        {
            double[] Resampled(double[] values) =>
                new TimeSeries("", "", former.Start, former.Minutes, values).Resample(
                    day.Start,
                    day.StepMinutes,
                    day.Steps.Count
                );
            day.Write(day.ReadMeasured().ToDictionary(channel => channel.Key, channel => Resampled(channel.Value)));
            return;
        }

        var waiting = await db
            .Backlog.Where(row =>
                row.NetworkId == day.NetworkId
                && row.Use == BacklogRow.Days
                && row.Time >= day.Start
                && row.Time <= last
            )
            .Select(row => row.Time)
            .ToListAsync();
        day.Write([]);
        db.Backlog.AddRange(
            times
                .Except(waiting)
                .Select(time => new BacklogRow
                {
                    NetworkId = day.NetworkId,
                    Use = BacklogRow.Days,
                    Time = time,
                    IsCounted = true,
                })
        );
    }

    private static async Task ApplyAsync(DispatchDb db, string top, ReadingBatch batch)
    {
        var days = await db.DaysAround(top, batch.From.AddMinutes(-batch.StepMinutes), batch.To).ToListAsync();
        foreach (var time in batch.Times.Where(time => !days.Exists(day => day.Start <= time && time < day.End)))
        {
            // After a change of zone, that date may be stored with other hours.
            var zone = (await db.ReadNetworkAsync(top)).Zone;
            var date = LocalDay.DateAt(time, zone);
            days.Add(
                await db.Days.FindAsync(top, date) ?? db.Days.Add(DayRow.Of(top, date, zone, batch.StepMinutes)).Entity
            );
        }

        await batch.LoadAsync(days.Max(day => day.StepMinutes));
        Dictionary<string, CountedMeans> counted = [];
        foreach (var channel in batch.After.Channels.Select(Channel.Parse))
        {
            if (channel is { Quantity: Quantity.StepEnergyKwh, Network: var id })
            {
                counted[new Channel(id, Quantity.ConnectionKw).Key] = new(id, await db.ReadIdsBelowAsync(id));
            }
        }

        await batch.LoadAsync(counted.Count == 0 ? 0 : 2 * days.Max(day => day.StepMinutes));
        foreach (var day in days.Distinct())
        {
            Enter(batch, day, counted);
        }
    }

    private static void Enter(ReadingBatch batch, DayRow day, Dictionary<string, CountedMeans> counted)
    {
        var (measured, steps, reached) = (day.ReadMeasured(), day.Steps, batch.Reached(day.Steps));

        // A counted step's mean also rests on the reading after it.
        var first = Math.Clamp(steps.IndexAt(reached.Start) - (counted.Count == 0 ? 0 : 1), 0, steps.Count);
        var end = Math.Clamp(steps.IndexAt(reached.Start) + reached.Count, first, steps.Count);
        var own = new Intervals(steps.StartOf(first), steps.Minutes, end - first);
        foreach (var key in batch.After.Channels.Union(counted.Keys))
        {
            Func<HeldValues, double[]>? valuesOf = Channel.Parse(key).Quantity switch
            {
                Quantity.ActiveKw or Quantity.EstimatedKw or Quantity.VoltagePu or Quantity.StepEnergyKwh => null,
                Quantity.ConnectionKw when counted.TryGetValue(key, out var meter) => held => meter.Of(held, own),
                Quantity.Soc => held => held.AtEnds(key, own),
                Quantity.Doubted or Quantity.Fallback => held => held.Counts(key, own),
                _ => held => held.Means(key, own),
            };
            var values = measured.GetValueOrDefault(key) ?? [.. Enumerable.Repeat(double.NaN, steps.Count)];
            if (valuesOf is not null)
            {
                batch.Merged(values[first..end], valuesOf).CopyTo(values, first);
            }

            if (Array.Exists(values, double.IsFinite))
            {
                measured[key] = values;
            }
        }

        day.Write(measured);
    }
}
