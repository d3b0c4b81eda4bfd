using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Metering;

/// <summary>
/// Brings networks that have changed since a dispatch into its day, so that setpoints keep the ratings, limits and
/// switches of now. The plans stay, and what they have no scenarios or schedule for is left out.
/// </summary>
public sealed class NetworkChange
{
    private const string Advice = "Plan the day again.";

    /// <param name="changed">Those of the dispatch that are stored in another version.</param>
    public NetworkChange(DispatchedDay planned, List<Network> changed)
    {
        var (former, top) = (planned.Inputs.Networks, planned.Inputs.Top);
        Dictionary<string, Network> present = new(former),
            covered = new(former);
        foreach (var now in changed)
        {
            var (id, live) = (now.Id!, now.LiveBusIds());
            var links = former[id].Downstream ?? [];
            var isRelinked = !LinksOf(now).SetEquals(LinksOf(former[id]));
            if (isRelinked)
            {
                Warnings.Add($"Setpoints keep the networks below \"{id}\" that the dispatch has. {Advice}");
            }

            if (!isRelinked || Array.TrueForAll(links, link => live.Contains(link.Bus)))
            {
                present[id] = isRelinked ? now with { Downstream = links } : now;
                covered[id] = Covered(present[id], former[id]);
            }
            else
            {
                WarnOfFormer(id);
            }
        }

        if (changed.Count == 0 || !IsTree(top, covered))
        {
            Day = planned;
            Warnings.Clear();
            changed.ForEach(network => WarnOfFormer(network.Id!));
            return;
        }

        Day = planned with { Inputs = planned.Inputs with { Networks = covered } };
        Whole = Warnings.Count == 0 ? null : new(top, present, []);
    }

    /// <summary>With the networks that setpoints are found in.</summary>
    public DispatchedDay Day { get; }

    /// <summary>The same networks with their new devices. Null if nothing is left out.</summary>
    public PlanningInputs? Whole { get; }

    public List<string> Warnings { get; } = [];

    private static HashSet<(string? Network, string? Participant)> LinksOf(Network network) =>
        [.. (network.Downstream ?? []).Select(link => (link.Network, link.Participant))];

    private static IEnumerable<string> ProfilesIn(Network network) =>
        network.ProfileFollowers().Select(element => element.ProfileName);

    private static IEnumerable<string> CurtailableIn(Network network) =>
        network.ActiveElements().Where(element => element is Generator { Curtailable: true }).Select(one => one.Id);

    private static bool IsTree(string top, Dictionary<string, Network> networks)
    {
        try
        {
            return NetworkTree.Check(top, networks) > 0;
        }
        catch (DispatchException)
        {
            return false;
        }
    }

    private void WarnOfFormer(string id) =>
        Warnings.Add(
            $"Network \"{id}\" no longer joins the others as planned, so setpoints keep its former ratings. {Advice}"
        );

    private Network Covered(Network now, Network then)
    {
        var (batteries, profiles, curtailable) = (
            now.ActiveBatteryIds().Except(then.ActiveBatteryIds()).ToList(),
            ProfilesIn(now).Except(ProfilesIn(then)).ToList(),
            CurtailableIn(now).Except(CurtailableIn(then)).ToList()
        );
        List<string> unknown =
        [
            .. batteries.Select(id => $"battery \"{id}\""),
            .. profiles.Select(name => $"profile \"{name}\""),
            .. curtailable.Select(id => $"the curtailment of \"{id}\""),
        ];
        if (unknown.Count > 0)
        {
            Warnings.Add(
                $"The devices of network \"{now.Id}\" have changed since the dispatch, "
                    + $"so setpoints leave out {ShortList.Of(unknown)}. {Advice}"
            );
        }

        bool IsNew(ProfiledElement element) => element.Fixed != true && profiles.Contains(element.ProfileName);
        return now with
        {
            Batteries = now
                .Batteries?.Select(one => batteries.Contains(one.Id) ? one with { InService = false } : one)
                .ToArray(),
            Loads = now.Loads?.Select(one => IsNew(one) ? one with { InService = false } : one).ToArray(),
            Generators = now
                .Generators?.Select(one => IsNew(one) ? one with { InService = false } : one)
                .Select(one => curtailable.Contains(one.Id) ? one with { Curtailable = false } : one)
                .ToArray(),
        };
    }
}
