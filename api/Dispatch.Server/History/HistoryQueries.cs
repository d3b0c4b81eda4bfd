using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.History;

/// <summary>Reads the history that scenarios and backtests are made from.</summary>
internal static class HistoryQueries
{
    /// <summary>The series that making scenarios can use, for each network of a tree.</summary>
    public static async Task<List<NetworkHistory>> ReadHistoryAsync(
        this DispatchDb db,
        Dictionary<string, Network> networks,
        ScenarioOptions options
    )
    {
        List<NetworkHistory> history = [];
        foreach (var (id, network) in networks)
        {
            var names = network
                .ProfileFollowers()
                .Select(element => element.ProfileName)
                .Concat([
                    options.Weather?.Ghi,
                    options.Weather?.Temperature,
                    options.Weather?.Wind,
                    options.ConnectionVoltage?.Series,
                ])
                .OfType<string>()
                .Distinct()
                .ToList();
            history.Add(
                new(
                    network,
                    await db
                        .Series.AsNoTracking()
                        .Where(row => row.NetworkId == id && names.Contains(row.Name))
                        .ToDictionaryAsync(row => row.Name, row => row.Read())
                )
            );
        }

        return history;
    }
}
