using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Metering;

/// <summary>
/// A dispatch keeps the networks as they were when it was planned. SCADA follows them as they are, and must not lose
/// its setpoints over a change.
/// </summary>
public static class ReadingFit
{
    // A battery's own estimate of its charge may overshoot a little, which must not stop all the others.
    private const double SocOvershoot = 0.05;

    /// <summary>With a warning for each charge that was just outside 0 to 1.</summary>
    public static (SetpointRequest Request, string[] Warnings) WithChargesInRange(SetpointRequest request)
    {
        static double InRange(double soc) =>
            soc is >= -SocOvershoot and <= 1 + SocOvershoot ? Math.Clamp(soc, 0, 1) : soc;
        var warnings =
            from network in request.Networks
            from soc in network.Value.Soc ?? []
            where InRange(soc.Value) != soc.Value
            select FormattableString.Invariant(
                $"networks.{network.Key}.soc.{soc.Key} is taken as {InRange(soc.Value)}."
            );
        var networks = request.Networks.ToDictionary(
            network => network.Key,
            network =>
                network.Value with
                {
                    Soc = network.Value.Soc?.ToDictionary(soc => soc.Key, soc => InRange(soc.Value)),
                }
        );
        return (request with { Networks = networks }, [.. warnings]);
    }

    /// <param name="needsStates">Whether each battery must have its charge, as setpoints need it.</param>
    public static List<Fault> FaultsOf(SetpointRequest request, PlanningInputs inputs, bool needsStates) =>
        MeasurementCheck.FaultsIn(request, inputs, needsStates);

    /// <summary>Without a plan no charge is needed, but one in percent must not pass unnoticed.</summary>
    public static List<Fault> ImpossibleChargesIn(SetpointRequest request) =>
        [
            .. from network in request.Networks
            from soc in network.Value.Soc ?? []
            where soc.Value is < 0 or > 1 && network.Value.Unavailable?.Contains(soc.Key) != true
            select new Fault($"networks.{network.Key}.soc.{soc.Key}", "must be from 0 to 1"),
        ];

    /// <summary>Without what the networks do not have. A battery that is not read counts as unavailable.</summary>
    public static SetpointRequest To(PlanningInputs inputs, SetpointRequest request)
    {
        var participants = inputs.Participants().Select(remote => remote.Link.Target).ToList();
        var networks = inputs.Networks.Select(network =>
            KeyValuePair.Create(
                network.Key,
                Fitted(request.Networks.GetValueOrDefault(network.Key) ?? new(), network.Value)
            )
        );
        return request with
        {
            Networks = networks.Concat(request.Networks.Where(one => participants.Contains(one.Key))).ToDictionary(),
        };
    }

    private static Measurements Fitted(Measurements measured, Network network)
    {
        var profiles = network.LoadsAndGenerators.Where(one => one.Fixed != true).Select(one => one.ProfileName);
        var batteries = (network.Batteries ?? []).Select(battery => battery.Id).ToList();
        bool IsRead(string battery) =>
            measured.Soc?.GetValueOrDefault(battery, -1) is >= 0 and <= 1
            && (measured.ConnectionKw is null || measured.Batteries?.ContainsKey(battery) == true)
            && measured.Unavailable?.Contains(battery) != true;
        return measured with
        {
            ActiveKw = Only(measured.ActiveKw, profiles),
            ReactiveKvar = Only(measured.ReactiveKvar, profiles),
            Soc = Only(measured.Soc, batteries),
            Batteries = Only(measured.Batteries, batteries),
            CurtailedKw = Only(
                measured.CurtailedKw,
                (network.Generators ?? []).Where(one => one.Curtailable == true).Select(one => one.Id)
            ),
            Unavailable = [.. batteries.Where(battery => !IsRead(battery))],
        };
    }

    private static Dictionary<string, T>? Only<T>(Dictionary<string, T>? values, IEnumerable<string> names) =>
        values?.IntersectBy(names, one => one.Key).ToDictionary();
}
