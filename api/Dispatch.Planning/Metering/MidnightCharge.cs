using Dispatch.Contracts;
using Dispatch.Planning.Results;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>The charges that the next day's plan starts from.</summary>
public static class MidnightCharge
{
    /// <summary>By network and battery. One that is neither planned nor read is left out.</summary>
    /// <param name="today">The dispatch in force, if there is one.</param>
    /// <param name="latest">The last reading, if there is one.</param>
    public static Dictionary<string, Dictionary<string, double>> Of(
        Dictionary<string, Network> networks,
        DispatchedDay? today,
        Sample? latest,
        RevisionOptions? revisions,
        DateTimeOffset knownUntil
    )
    {
        var isSteered = today is not null && RevisionWindow.IsLeft(revisions, knownUntil, today.Day);
        double? Expected(string id, Battery battery)
        {
            double? read = new Channel(id, Quantity.Soc, battery.Id).In(latest) is >= 0 and var known ? known : null;
            var planned = today?.Result.Networks.FirstOrDefault(network => network.Network == id);
            if (planned?.Scenarios[0].Batteries.ContainsKey(battery.Id) != true)
            {
                return read;
            }

            var steps = latest is null ? 0 : Moment.Of(latest.Time, today!.Day).Elapsed;
            return MeanCharge.AtEnd(
                today!.Result,
                planned,
                battery,
                read is { } soc && !isSteered ? (steps, soc) : null
            );
        }

        var charges =
            from network in networks
            from battery in network.Value.Batteries ?? []
            let soc = Expected(network.Key, battery)
            where soc is not null
            group (battery.Id, soc.Value) by network.Key;
        return charges.ToDictionary(network => network.Key, network => network.ToDictionary());
    }
}
