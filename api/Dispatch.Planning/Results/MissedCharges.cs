using System.Globalization;
using Dispatch.Grid;
using Dispatch.Planning.Devices;

namespace Dispatch.Planning.Results;

/// <summary>
/// Under a tariff, a battery without finalSoc should end in the middle of its band. Nobody has asked for that, so a
/// miss is no violation, but the bill does not count what the next day lacks.
/// </summary>
internal static class MissedCharges
{
    public static IEnumerable<string> Warnings(IEnumerable<NetworkReport> networks, double[] probabilities) =>
        from network in networks.Select(report => report.Result)
        from battery in network.Batteries ?? []
        where battery.FinalSoc is null
        let end = network
            .Scenarios.Zip(probabilities, (flow, share) => share * flow.Batteries[battery.Id].Soc[^1])
            .Sum()
        let lack = battery.MiddleSoc - end
        where Math.Abs(lack) > BatteryDevice.SocTolerance
        select string.Create(
            CultureInfo.InvariantCulture,
            $"Battery \"{battery.Id}\" of network \"{network.Network}\" cannot end in the middle of its band. It is "
                + $"expected to end {Math.Abs(lack) * battery.CapacityKwh:0.#} kWh {(lack > 0 ? "below" : "above")}, "
                + $"which no bill of this day counts."
        );
}
