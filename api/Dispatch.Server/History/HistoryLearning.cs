using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.History;

/// <summary>Extends the history by the means of readings, each series in its own step and unit.</summary>
internal sealed partial class HistoryLearning(Database database, Backlog backlog, ILogger<HistoryLearning> logger)
{
    private const int NewSeriesMinutes = 15;

    // A reading that long before a series comes from a wrong clock, and would only stretch it.
    private static readonly TimeSpan Farthest = TimeSpan.FromDays(400);

    /// <summary>Takes in the readings that wait and may bear on a network or those below it.</summary>
    public async Task CatchUpAsync(string id)
    {
        await using var db = database.Open();
        List<string> above = [id];
        var known = 0;
        while (known < above.Count)
        {
            known = above.Count;
            above.AddRange(
                await db
                    .Links.Where(link =>
                        !link.IsParticipant && above.Contains(link.Target) && !above.Contains(link.NetworkId)
                    )
                    .Select(link => link.NetworkId)
                    .ToListAsync()
            );
        }

        foreach (var top in above.Distinct())
        {
            await backlog.WorkOffAsync(top, BacklogRow.History, (writer, batch) => LearnAsync(writer, top, batch));
        }
    }

    private static string? SeriesFor(Channel profile, Network network, Dictionary<string, string> units, bool mayBeNew)
    {
        var followers = network.ProfileFollowers().Where(element => element.ProfileName == profile.Name).ToList();
        return (followers.Count == 0 ? null : new ProfileSeries(network, units).CandidatesFor(profile.Name)) switch
        {
            [var only] => only,
            [] when !units.ContainsKey(profile.Name) && (mayBeNew || followers.Exists(one => one is Load)) =>
                profile.Name,
            _ => null,
        };
    }

    private static async Task<bool> HoldsIrradianceAsync(DispatchDb db, string top)
    {
        foreach (var id in await db.ReadIdsBelowAsync(top))
        {
            if ((await db.ReadUnitsAsync(id)).ContainsValue("W/m2"))
            {
                return true;
            }
        }

        return false;
    }

    private async Task LearnAsync(DispatchDb db, string top, ReadingBatch batch)
    {
        await batch.LoadAsync(NewSeriesMinutes);
        var routine = (await db.Routines.FindAsync(top))?.Read();
        var scenarios = routine?.Scenarios;

        // A generator without a series follows irradiance, and a new one would take its place too early.
        var hasIrradiance = routine is null ? await HoldsIrradianceAsync(db, top) : scenarios?.Weather?.Ghi is not null;
        var channels = batch.After.Channels.Select(Channel.Parse).ToList();
        foreach (var inNetwork in channels.GroupBy(channel => channel.Network))
        {
            if (
                (await db.Networks.AsNoTracking().FirstOrDefaultAsync(row => row.Id == inNetwork.Key))?.Read()
                is not { } network
            )
            {
                continue;
            }

            var units = await db.ReadUnitsAsync(inNetwork.Key);
            foreach (var channel in inNetwork)
            {
                var mayBeNew = !hasIrradiance && !channels.Contains(channel with { Quantity = Quantity.EstimatedKw });
                var (name, perValue) = channel.Quantity switch
                {
                    Quantity.ActiveKw => (SeriesFor(channel, network, units, mayBeNew), 1),
                    Quantity.VoltagePu when scenarios?.ConnectionVoltage?.Series is { } series => (
                        series,
                        network.ConnectionVoltageIn(units.GetValueOrDefault(series, "pu"))
                    ),
                    _ => (null, 0),
                };
                if (name is not null && perValue > 0)
                {
                    await ExtendAsync(db, channel, name, perValue, batch);
                }
            }
        }
    }

    private async Task ExtendAsync(DispatchDb db, Channel channel, string name, double perValue, ReadingBatch batch)
    {
        var row = await db.Series.FindAsync(channel.Network, name);
        var (unit, minutes) = (
            channel.Quantity == Quantity.VoltagePu ? "pu" : "kW",
            int.Min(NewSeriesMinutes, batch.StepMinutes)
        );
        var stored = row?.Read() ?? new(name, unit, DateTimeOffset.UnixEpoch, minutes, []);
        var reached = batch.Reached(new(stored.Start, stored.StepMinutes, 0));
        await batch.LoadAsync(stored.StepMinutes);
        var former = stored.Resample(reached.Start, reached.Minutes, reached.Count);
        var merged = batch.Merged(former, held =>
            Array.ConvertAll(held.Means(channel.Key, reached), mean => perValue * mean)
        );
        var newer = (stored with { Start = reached.Start, Values = merged }).Trimmed();
        if (merged.SequenceEqual(former) || newer.Values.Length == 0)
        {
            return;
        }

        if (row is null)
        {
            db.Series.Add(new() { NetworkId = channel.Network, Name = name }).Entity.Write(newer);
        }
        else if (
            stored.Start - newer.End > Farthest
            || (newer.End - stored.Start).TotalMinutes / stored.StepMinutes > TimeSeries.MaxIntervals
        )
        {
            LogTooFar(logger, channel.Network, newer.Start);
        }
        else
        {
            row.Write(SeriesMerge.Of(stored, newer, mayCoarsen: false).Series);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Readings of network {Network} from {Time:O} lie too far from its history to extend it"
    )]
    private static partial void LogTooFar(ILogger logger, string network, DateTimeOffset time);
}
