using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>
/// A connection's meter includes curtailment. Where that is not read, the last order stands in for it, or else each
/// answer would lift what the one before has ordered.
/// </summary>
public static class OrderedCurtailment
{
    private const double LeastKw = 0.1;

    /// <summary>Whether a reading was answered with an order to turn a generator down.</summary>
    public static bool IsIn(Sample? sample, string network, string generator) =>
        KwIn(sample, network, generator) > LeastKw;

    /// <param name="before">The reading before, with its orders.</param>
    public static (SetpointRequest Request, List<string> Warnings) AssumeIn(
        SetpointRequest request,
        PlanningInputs inputs,
        Sample? before
    )
    {
        var (networks, warnings) = (new Dictionary<string, Measurements>(request.Networks), new List<string>());
        var unread =
            from network in inputs.Networks
            from generator in network.Value.Generators ?? []
            where generator.Curtailable == true && IsIn(before, network.Key, generator.Id)
            where request.Networks.GetValueOrDefault(network.Key)?.CurtailedKw?.ContainsKey(generator.Id) != true
            select (network.Key, generator.Id);
        foreach (var (id, generator) in request.Networks.Values.Any(one => one.ConnectionKw is not null) ? unread : [])
        {
            var measured = networks.GetValueOrDefault(id) ?? new();
            networks[id] = measured with
            {
                CurtailedKw = new(measured.CurtailedKw ?? []) { [generator] = KwIn(before, id, generator) },
            };
            warnings.Add($"networks.{id}.curtailedKw.{generator} is missing, and is taken as it was last ordered.");
        }

        return (request with { Networks = networks }, warnings);
    }

    private static double KwIn(Sample? sample, string network, string generator) =>
        new Channel(network, Quantity.OrderedCurtailmentKw, generator).In(sample);
}
