using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Devices;

/// <summary>A network's batteries, and their readings: <c>soc</c>, <c>batteries</c> and <c>unavailable</c>.</summary>
internal sealed class BatteryKind : DeviceKind
{
    public override IEnumerable<Device> DevicesIn(LocalNetwork network) =>
        network.Grid.Batteries.Select(nodes => new BatteryDevice(network, nodes));

    public override DeviceCount CountIn(Network network) => new(2 * Of(network).Length, States: Of(network).Length);

    public override IEnumerable<Fault> UnknownReadings(Network network, Measurements measured)
    {
        var ids = Array.ConvertAll(Of(network), battery => battery.Id);
        return
        [
            .. Faults.Unknown("soc", measured.Soc?.Keys, ids, "battery"),
            .. Faults.Unknown("batteries", measured.Batteries?.Keys, ids, "battery"),
            .. Faults.Unknown("unavailable", measured.Unavailable, ids, "battery"),
        ];
    }

    public override IEnumerable<Fault> UnusableReadings(Network network, Measurements measured)
    {
        var available = network.ActiveBatteryIds().Except(measured.Unavailable ?? []).ToList();
        return
        [
            .. available
                .Where(id => measured.Soc?.ContainsKey(id) != true)
                .Select(id => new Fault($"soc.{id}", "is missing; give it, or list the battery under unavailable")),
            .. available
                .Where(id => measured.Soc?.GetValueOrDefault(id) is < 0 or > 1)
                .Select(id => new Fault($"soc.{id}", "must be from 0 to 1")),
            .. available
                .Where(id => measured.ConnectionKw is not null && measured.Batteries?.ContainsKey(id) != true)
                .Select(id => new Fault(
                    $"batteries.{id}",
                    "is missing; connectionKw includes the battery's present output"
                )),
        ];
    }

    public override IEnumerable<double> RatingsKva(Network network) =>
        Of(network).Where(battery => battery.IsInService).Select(battery => battery.RatedKva);

    public override IEnumerable<double> ImportAbovePlan(
        ScenarioResult planned,
        int step,
        Measurements measured,
        bool reactive
    ) =>
        from battery in planned.Batteries
        let output = measured.Batteries?.GetValueOrDefault(battery.Key)
        select reactive
            ? battery.Value.ReactiveKvar[step] - (output?.ReactiveKvar ?? 0)
            : battery.Value.ActiveKw[step] - (output?.ActiveKw ?? 0);

    public override Network StartFrom(Measurements measured, Network network) =>
        network with
        {
            Batteries = Array.ConvertAll(Of(network), battery => StartFrom(measured, battery)),
        };

    // SCADA finds an order for every battery, also for one that is out of service or unavailable.
    public override NetworkSetpoints OrderRest(Network network, NetworkSetpoints setpoints) =>
        setpoints with
        {
            Batteries = Of(network)
                .ToDictionary(battery => battery.Id, _ => new BatteryPower { ActiveKw = 0, ReactiveKvar = 0 }),
        };

    private static Battery[] Of(Network network) => network.Batteries ?? [];

    private static Battery StartFrom(Measurements measured, Battery battery)
    {
        if (measured.Unavailable?.Contains(battery.Id) == true)
        {
            return battery with { InService = false };
        }

        return battery with
        {
            InitialSoc = measured.Soc?.GetValueOrDefault(battery.Id) ?? battery.InitialSoc,
        };
    }
}
