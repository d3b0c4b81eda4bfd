using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Metering;

/// <summary>
/// Brings networks that have changed since a dispatch into its day, so that setpoints keep the ratings, limits and
/// switches of now. The plans stay.
/// </summary>
public static class NetworkChange
{
    /// <param name="changed">Those of the dispatch that are stored in another version.</param>
    /// <returns>With the ids of those that stay as planned, since the dispatch does not cover them.</returns>
    public static (DispatchedDay Day, string[] Unfit) Apply(DispatchedDay dispatched, IEnumerable<Network> changed)
    {
        var inputs = dispatched.Inputs with { Networks = new(dispatched.Inputs.Networks) };
        var fitting = changed.ToLookup(network => Fits(network, dispatched));
        fitting[true].ToList().ForEach(network => inputs.Networks[network.Id!] = network);
        try
        {
            NetworkTree.Check(inputs.Top, inputs.Networks);
            return (dispatched with { Inputs = inputs }, [.. fitting[false].Select(network => network.Id!)]);
        }
        catch (DispatchException)
        {
            return (dispatched, [.. fitting.SelectMany(networks => networks).Select(network => network.Id!)]);
        }
    }

    private static bool Fits(Network now, DispatchedDay dispatched)
    {
        var then = dispatched.Inputs.Networks[now.Id!];
        return NamesIn(now).SetEquals(NamesIn(then)) && RunningIn(now).IsSubsetOf(RunningIn(then));
    }

    // All that a reading may name.
    private static HashSet<(string Kind, string Name)> NamesIn(Network network) =>
        [
            .. PartsOf(network.LoadsAndGenerators, network.Batteries ?? []),
            .. (network.Downstream ?? []).Select(link =>
                (link.Network is null ? "participant" : "network", link.Target)
            ),
        ];

    // All that a dispatch has scenarios or a schedule for.
    private static HashSet<(string Kind, string Name)> RunningIn(Network network)
    {
        var live = network.LiveBusIds();
        var batteries = (network.Batteries ?? []).Where(battery => battery.IsInService && live.Contains(battery.Bus));
        return [.. PartsOf([.. network.ActiveElements()], batteries)];
    }

    private static IEnumerable<(string Kind, string Name)> PartsOf(
        IEnumerable<ProfiledElement> elements,
        IEnumerable<Battery> batteries
    ) =>
        [
            .. elements.Where(element => element.Fixed != true).Select(element => ("profile", element.ProfileName)),
            .. elements
                .Where(element => element is Generator { Curtailable: true })
                .Select(one => ("generator", one.Id)),
            .. batteries.Select(battery => ("battery", battery.Id)),
        ];
}
