using Dispatch.Contracts;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Synthetic;

/// <summary>Stores the demo's grids with history until now, so that tomorrow can be planned at once.</summary>
internal sealed class ExampleUseCases(DispatchDb db, TimeProvider clock)
{
    private const string Prefix = "example-";
    private const int HistoryDays = 60,
        PricedDaysAhead = 30;

    /// <summary>All of it or nothing, and never over a stored network. Returns the top one.</summary>
    public Task<Network> CreateAsync(Caller caller)
    {
        Network[] networks = [.. PaperGrids.Create().Values.Select(AsExample)];
        var ids = Array.ConvertAll(networks, network => network.Id!);
        caller.Require(ids);
        return db.ChangeAsync(caller, clock, async () =>
        {
            if (
                await db
                    .Networks.Select(row => row.Id)
                    .Where(id => ids.Contains(id))
                    .OrderBy(id => id)
                    .FirstOrDefaultAsync() is
                { } taken
            )
            {
                throw new DispatchException(
                    ProblemCodes.Conflict,
                    $"The example would replace the network \"{taken}\". Delete that first."
                );
            }

            var stored = networks.Select(Store).ToList();
            return stored[0];
        });
    }

    private static Network AsExample(Network network) =>
        network with
        {
            Id = Prefix + network.Id,
            Name = $"{network.Name} with synthetic data",
            Downstream = network.Downstream?.Select(link => link with { Network = Prefix + link.Network }).ToArray(),
        };

    private Network Store(Network network, int index)
    {
        var now = clock.GetUtcNow();
        var first = LocalDay.DateAt(now, PaperGrids.Zone).AddDays(-HistoryDays);
        void Add(SeriesValues values, DateTimeOffset? until) =>
            db
                .Series.Add(new() { NetworkId = network.Id!, Name = values.Name })
                .Entity.Write(
                    new TimeSeries(
                        values.Name,
                        values.Unit,
                        values.Start,
                        values.StepMinutes,
                        [.. values.Values.OfType<double>()]
                    ).Between(null, until)
                );

        foreach (var measured in SyntheticHistory.Of(network, first, HistoryDays + 1, seed: index))
        {
            Add(measured, until: now);
        }

        if (index == 0)
        {
            Add(SyntheticPrices.Series(first, HistoryDays + 1 + PricedDaysAhead), until: null);
        }

        return db.Networks.Add(new() { Id = network.Id! }).Entity.Write(network);
    }
}
