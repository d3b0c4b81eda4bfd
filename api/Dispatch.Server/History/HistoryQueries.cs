using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Forecasting.Pricing;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.History;

/// <summary>Reads stored series, for scenarios and backtests too.</summary>
internal static class HistoryQueries
{
    /// <summary>The series that making scenarios can use, for each network of a tree, the top one first.</summary>
    public static async Task<List<NetworkHistory>> ReadHistoryAsync(
        this DispatchDb db,
        Dictionary<string, Network> networks,
        ScenarioOptions options
    )
    {
        List<NetworkHistory> history = [];
        foreach (var (id, network) in networks)
        {
            // A series of a profile's own name is read even if it cannot serve, so that the error can say why.
            var units = await db.ReadUnitsAsync(id);
            var profiles = new ProfileSeries(network, units);
            string?[] prices =
                history.Count == 0 && options.Prices is { } named
                    ? [named.EnergySeries, named.ShortSeries, named.LongSeries]
                    : [];
            var names = network
                .ProfileFollowers()
                .SelectMany(element => profiles.CandidatesFor(element.ProfileName).Append(element.ProfileName))
                .Concat([
                    options.Weather?.Ghi,
                    options.Weather?.Temperature,
                    options.Weather?.Wind,
                    options.ConnectionVoltage?.Series,
                    .. prices.SelectMany(name => PriceSources.CandidatesFor(name, units.Keys)),
                ])
                .OfType<string>()
                .Distinct()
                .ToList();
            var (series, decisions) = (new Dictionary<string, TimeSeries>(), new List<HistoryDecision>());
            await foreach (
                var row in db
                    .Series.AsNoTracking()
                    .Where(row => row.NetworkId == id && names.Contains(row.Name))
                    .AsAsyncEnumerable()
            )
            {
                series[row.Name] = row.Read();
                decisions.AddRange(row.ReadDecisions());
            }

            history.Add(new(network, series) { Decisions = [.. decisions] });
        }

        return history;
    }

    /// <summary>Each of a network's series, by name.</summary>
    public static Task<Dictionary<string, SeriesSummary>> ReadSummariesAsync(this DispatchDb db, string id) =>
        db
            .Series.Where(row => row.NetworkId == id)
            .Select(row => new { row.Name, row.Summary })
            .ToDictionaryAsync(row => row.Name, row => Stored.Unpack<SeriesSummary>(row.Summary));

    /// <summary>Their stored units.</summary>
    public static async Task<Dictionary<string, string>> ReadUnitsAsync(this DispatchDb db, string id) =>
        (await db.ReadSummariesAsync(id)).ToDictionary(series => series.Key, series => series.Value.Unit);

    public static async Task<SeriesRow> FindSeriesAsync(this DispatchDb db, string id, string series) =>
        await db.Series.FindAsync(id, series) ?? throw NoSeries(id, series);

    public static DispatchException NoSeries(string id, string series) =>
        new(ProblemCodes.NotFound, $"There is no series \"{series}\" in network \"{id}\".");
}
