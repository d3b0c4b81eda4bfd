using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>Holds a request for setpoints against the dispatch that it belongs to.</summary>
internal static class MeasurementCheck
{
    public static void Run(SetpointRequest request, PlanningInputs inputs, Horizon horizon)
    {
        List<Fault> faults = [];
        var end = horizon.Start.AddMinutes((double)horizon.Steps * horizon.StepMinutes);
        if (request.Time < horizon.Start || request.Time >= end)
        {
            var span = $"from {horizon.Start:yyyy-MM-ddTHH:mmzzz} until {end:yyyy-MM-ddTHH:mmzzz}";
            faults.Add(new("time", $"is outside the plan, which runs {span}"));
        }

        faults.AddRange(
            request
                .Networks.Keys.Except(inputs.Networks.Keys)
                .Except(inputs.Participants().Select(remote => remote.Link.Target))
                .Select(id => new Fault($"networks.{id}", $"\"{id}\" is not part of this dispatch"))
        );
        foreach (var (id, network) in inputs.Networks)
        {
            var own = FaultsIn(network, request.Networks.GetValueOrDefault(id) ?? new());
            faults.AddRange(own.Select(fault => fault with { Path = $"networks.{id}.{fault.Path}" }));
        }

        faults.AddRange(
            from network in request.Networks
            where network.Key != inputs.Top && network.Value.PeakSoFarKw is not null
            select new Fault(
                $"networks.{network.Key}.peakSoFarKw",
                "is only for the top network, which alone has a bill"
            )
        );
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
    }

    private static List<Fault> FaultsIn(Network network, Measurements measured)
    {
        var profiles = network
            .LoadsAndGenerators.Where(element => element.Fixed != true)
            .Select(element => element.ProfileName)
            .ToList();
        List<Fault> faults =
        [
            .. Faults.Unknown("activeKw", measured.ActiveKw?.Keys, profiles, "profile"),
            .. Faults.Unknown("reactiveKvar", measured.ReactiveKvar?.Keys, profiles, "profile"),
            .. DeviceKinds.All.SelectMany(kind => kind.UnknownReadings(network, measured)),
            .. DeviceKinds.All.SelectMany(kind => kind.UnusableReadings(network, measured)),
        ];
        if (measured is { ConnectionKvar: not null, ConnectionKw: null })
        {
            faults.Add(new("connectionKvar", "needs connectionKw"));
        }

        return faults;
    }
}
