using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>
/// Works out the profiles that are not measured from the connection's meter above them, without the batteries, the
/// curtailment and the losses. A meter tells only their sum, so what it shows beyond the forecast is shared out by how
/// far each is apt to stray.
/// </summary>
internal sealed class LoadEstimate
{
    // Of a load's rating, so that scenarios which all agree leave the difference to the loads.
    private const double LeastSpread = 1e-3;

    private readonly Dictionary<string, LocalNetwork> networks;
    private readonly SetpointRequest request,
        trusted;
    private readonly Sample? before;

    /// <param name="present">In agreement with the trusted meters.</param>
    /// <param name="before">The reading before, with its orders.</param>
    /// <param name="spreadOf">A profile's standard deviation in the scenarios. Null without a forecast.</param>
    public LoadEstimate(
        Area present,
        SetpointRequest request,
        SetpointRequest trusted,
        Sample? before,
        Func<Channel, double?> spreadOf
    )
    {
        (this.request, this.trusted, this.before) = (request, trusted, before);
        networks = present.Networks.ToDictionary(network => network.Id);
        foreach (var metered in present.Networks.Where(network => network.Profiles.Unmetered is not null))
        {
            var behind = Behind(metered).ToList();
            var unknown = behind.SelectMany(network => UnknownIn(network, spreadOf)).ToList();
            if (unknown.Count == 0 || unknown.Exists(WasDoubted))
            {
                continue;
            }

            var lacking = behind
                .SelectMany(LackingIn)
                .Concat(
                    from profile in unknown
                    where profile is { IsLoad: false, SpreadKw: null }
                    select $"networks.{profile.Channel.Network}.activeKw.{profile.Channel.Name}"
                )
                .ToList();
            if (lacking.Count > 0)
            {
                Warnings.Add(
                    $"No history is learned from the connectionKw of network \"{metered.Id}\", "
                        + $"since the reading lacks {ShortList.Of(lacking)}."
                );
                continue;
            }

            Share(metered.Profiles.Unmetered!.Power.Real * GridModel.BaseKva, unknown);
        }
    }

    public Dictionary<Channel, double> ActiveKw { get; } = [];

    public List<string> Warnings { get; } = [];

    // Generators stay within their rating, and loads take the rest.
    private void Share(double beyondKw, List<Unknown> unknown)
    {
        var (total, leftKw) = (unknown.Sum(profile => profile.Weight), beyondKw);
        foreach (var generator in unknown.Where(profile => !profile.IsLoad))
        {
            var share = total > 0 ? generator.Weight / total : 0;
            var mostKw = Math.Max(generator.RatedKw, generator.ForecastKw);
            var kw = Math.Clamp(generator.ForecastKw - (share * beyondKw), Math.Min(0, generator.ForecastKw), mostKw);
            (ActiveKw[generator.Channel], leftKw) = (kw, leftKw + kw - generator.ForecastKw);
        }

        var loads = unknown.FindAll(profile => profile.IsLoad);
        var ofLoads = loads.Sum(load => load.Weight);
        loads.ForEach(load => ActiveKw[load.Channel] = load.ForecastKw + (leftKw * load.Weight / ofLoads));
    }

    // A network, and those below it as far as the next meters.
    private IEnumerable<LocalNetwork> Behind(LocalNetwork network) =>
        network
            .Ports.Select(port => networks.GetValueOrDefault(port.Target))
            .OfType<LocalNetwork>()
            .Where(below => below.Profiles.Unmetered is null)
            .SelectMany(Behind)
            .Prepend(network);

    private Measurements TrustedIn(string id) => trusted.Networks.GetValueOrDefault(id) ?? new();

    private bool WasDoubted(Unknown profile) =>
        request.Networks.GetValueOrDefault(profile.Channel.Network)?.ActiveKw?.ContainsKey(profile.Channel.Name)
        == true;

    private IEnumerable<Unknown> UnknownIn(LocalNetwork network, Func<Channel, double?> spreadOf) =>
        from profile in network.Profiles.Elements.GroupBy(share => share.Element.ProfileName)
        where TrustedIn(network.Id).ActiveKw?.ContainsKey(profile.Key) != true
        let channel = new Channel(network.Id, Quantity.ActiveKw, profile.Key)
        select new Unknown(
            channel,
            profile.Any(share => share.Element is Load),
            profile.Sum(share => share.KwAt(Point.Present)),
            profile.Sum(share => share.Element.ScaledKw),
            spreadOf(channel)
        );

    // What else the meter includes, and would be taken for load.
    private IEnumerable<string> LackingIn(LocalNetwork network)
    {
        var (id, measured) = (network.Id, TrustedIn(network.Id));
        return
        [
            .. from battery in network.Devices.OfType<BatteryDevice>()
            where measured.Batteries?.ContainsKey(battery.Id) != true
            select $"networks.{id}.batteries.{battery.Id}",
            .. from generator in network.Grid.Network.Generators ?? []
            where OrderedCurtailment.IsIn(before, id, generator.Id)
            where measured.CurtailedKw?.ContainsKey(generator.Id) != true
            select $"networks.{id}.curtailedKw.{generator.Id}",
            .. from port in network.Ports
            where !networks.ContainsKey(port.Target) && TrustedIn(port.Target).ConnectionKw is null
            select $"networks.{port.Target}.connectionKw",
        ];
    }

    private sealed record Unknown(Channel Channel, bool IsLoad, double ForecastKw, double RatedKw, double? SpreadKw)
    {
        public double Weight => (SpreadKw ?? 0) + (IsLoad ? LeastSpread * Math.Max(RatedKw, 1e-3) : 0);
    }
}
