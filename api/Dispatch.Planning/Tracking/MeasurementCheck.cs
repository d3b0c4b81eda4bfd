using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>Holds a request for setpoints or for a revision against the dispatch that it belongs to.</summary>
internal static class MeasurementCheck
{
    // An earlier revision is most likely a mistyped date, or meant for another dispatch.
    private const int MostHoursEarly = 48;

    public static void Run(SetpointRequest request, PlanningInputs inputs, Horizon horizon)
    {
        List<Fault> faults = [];
        if (request.Time < horizon.Start || request.Time >= horizon.End)
        {
            faults.Add(new("time", $"is outside the plan, which runs {SpanOf(horizon)}"));
        }

        faults.AddRange(FaultsIn(request, inputs, isPresent: true));
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
    }

    public static void Run(RevisionRequest request, PlanningInputs inputs, Horizon horizon)
    {
        List<Fault> faults = [];
        if (request.Time >= horizon.End)
        {
            faults.Add(new("time", $"is after the plan, which runs {SpanOf(horizon)}"));
        }
        else if ((horizon.Start - request.Time).TotalHours > MostHoursEarly)
        {
            faults.Add(new("time", $"is over {MostHoursEarly} hours before the plan, which runs {SpanOf(horizon)}"));
        }

        faults.AddRange(FaultsIn(new() { Time = request.Time, Networks = request.Networks }, inputs, isPresent: true));
        foreach (var (index, earlier) in (request.Earlier ?? []).Index())
        {
            var own = FaultsIn(earlier, inputs, isPresent: false);
            if (earlier.Time > request.Time)
            {
                own.Add(new("time", "is after the time of the revision"));
            }

            faults.AddRange(own.Select(fault => fault with { Path = $"earlier[{index}].{fault.Path}" }));
        }

        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
    }

    private static string SpanOf(Horizon horizon) =>
        $"from {horizon.Start:yyyy-MM-ddTHH:mmzzz} until {horizon.End:yyyy-MM-ddTHH:mmzzz}";

    /// <param name="isPresent">Whether a solve starts from it, and so needs each device's state.</param>
    public static List<Fault> FaultsIn(SetpointRequest request, PlanningInputs inputs, bool isPresent)
    {
        List<Fault> faults =
        [
            .. request
                .Networks.Keys.Except(inputs.Networks.Keys)
                .Except(inputs.Participants().Select(remote => remote.Link.Target))
                .Select(id => new Fault($"networks.{id}", $"\"{id}\" is not part of this dispatch")),
        ];
        foreach (var (id, network) in inputs.Networks)
        {
            var own = FaultsIn(network, request.Networks.GetValueOrDefault(id) ?? new(), isPresent);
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
        return faults;
    }

    private static List<Fault> FaultsIn(Network network, Measurements measured, bool isPresent)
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
            .. DeviceKinds.All.SelectMany(kind => isPresent ? kind.UnusableReadings(network, measured) : []),
        ];
        if (measured is { ConnectionKvar: not null, ConnectionKw: null })
        {
            faults.Add(new("connectionKvar", "needs connectionKw"));
        }

        return faults;
    }
}
