using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>What can be learned from one reading, by <see cref="Channel"/>. A doubted value is NaN.</summary>
public sealed class Observation
{
    /// <param name="doubted">Paths in the request. Null if nothing in it is believed.</param>
    internal Observation(SetpointRequest request, PlanningInputs inputs, ICollection<string>? doubted)
    {
        foreach (var (id, measured) in request.Networks)
        {
            void Add(Quantity quantity, string field, string name, double? value)
            {
                var path = name.Length == 0 ? $"networks.{id}.{field}" : $"networks.{id}.{field}.{name}";
                if (value is { } read)
                {
                    this[new(id, quantity, name)] = doubted?.Contains(path) == false ? read : double.NaN;
                }
            }

            void AddAll(Quantity quantity, string field, Dictionary<string, double>? values) =>
                values?.ToList().ForEach(one => Add(quantity, field, one.Key, one.Value));
            Add(Quantity.ConnectionKw, "connectionKw", "", measured.ConnectionKw);
            Add(Quantity.VoltagePu, "connectionVoltagePu", "", id == inputs.Top ? measured.ConnectionVoltagePu : null);
            AddAll(Quantity.ActiveKw, "activeKw", measured.ActiveKw);
            AddAll(Quantity.Soc, "soc", measured.Soc?.Where(one => one.Value is >= 0 and <= 1).ToDictionary());
            AddAll(Quantity.CurtailedKw, "curtailedKw", measured.CurtailedKw);
            AddAll(
                Quantity.BatteryKw,
                "batteries",
                measured.Batteries?.ToDictionary(one => one.Key, one => one.Value.ActiveKw)
            );
        }

        if (doubted is not { Count: 0 })
        {
            // An earlier estimate must not hold on through a doubt. One that can still be made replaces this.
            this[new(inputs.Top, Quantity.Doubted)] = 1;
            foreach (var (id, network) in inputs.Networks)
            {
                Array.ForEach(network.ProfileFollowers(), element =>
                    Values.TryAdd(new Channel(id, Quantity.ActiveKw, element.ProfileName).Key, double.NaN)
                );
            }
        }
    }

    public Dictionary<string, double> Values { get; } = [];

    /// <summary>Why profiles that are not measured could not be worked out.</summary>
    public List<string> Warnings { get; } = [];

    private double this[Channel channel]
    {
        set => Values[channel.Key] = value;
    }

    /// <summary>Of a reading that fits the dispatch in force.</summary>
    /// <param name="before">The reading before it.</param>
    /// <param name="estimates">Whether to work out the profiles that are not measured.</param>
    public static Observation Of(
        DispatchedDay dispatched,
        SetpointRequest request,
        Sample? before,
        bool estimates,
        CancellationToken cancellation
    )
    {
        var now = Moment.Of(request.Time, dispatched.Day);
        var screen = new ReadingScreen(dispatched, now, request);
        var observation = new Observation(request, dispatched.Inputs, screen.Doubts.ConvertAll(doubt => doubt.Path));
        foreach (var id in dispatched.Inputs.Networks.Keys)
        {
            if (request.Networks.GetValueOrDefault(id)?.StepEnergyKwh is not null)
            {
                observation[new(id, Quantity.StepEnergyKwh)] = screen.Trusted.Networks[id].StepEnergyKwh ?? double.NaN;
            }
        }

        if (estimates && request.Networks.Values.Any(measured => measured.ConnectionKw is not null))
        {
            var outlook = new Outlook(dispatched, screen.Trusted, new(dispatched, [], request.Time), isPlain: true);
            double? SpreadOf(Channel profile)
            {
                var scenarios = dispatched.Inputs.ScenarioSets[profile.Network].Scenarios;
                var kw = Array.ConvertAll(scenarios, scenario => scenario.ActiveKw[profile.Name][now.Step]);
                var mean = kw.Average();
                return Math.Sqrt(kw.Average(one => (one - mean) * (one - mean)));
            }

            observation.Add(new LoadEstimate(outlook.Present(cancellation), request, screen.Trusted, before, SpreadOf));
        }

        return observation;
    }

    /// <summary>The values with those of the answer.</summary>
    /// <param name="areOrders">False for a late reading, whose setpoints nobody follows.</param>
    public Dictionary<string, double> With(Setpoints setpoints, bool areOrders)
    {
        Dictionary<Channel, double> ordered = [];
        foreach (var network in areOrders ? setpoints.Networks : [])
        {
            foreach (var (id, order) in network.Batteries)
            {
                ordered[new(network.Network, Quantity.OrderedKw, id)] = order.ActiveKw;
                ordered[new(network.Network, Quantity.OrderedKvar, id)] = order.ReactiveKvar ?? 0;
                ordered[new(network.Network, Quantity.ThroughputKw, id)] = Math.Abs(order.ActiveKw);
            }

            foreach (var (id, kw) in network.CurtailedKw ?? [])
            {
                ordered[new(network.Network, Quantity.OrderedCurtailmentKw, id)] = kw;
                ordered[new(network.Network, Quantity.CurtailedKw, id)] = kw;
            }
        }

        if (setpoints.Fallback && areOrders)
        {
            ordered[new(setpoints.Networks[0].Network, Quantity.Fallback)] = 1;
        }

        var all = ordered.ToDictionary(order => order.Key.Key, order => order.Value);
        foreach (var (key, value) in Values)
        {
            all[key] = value;
            if (Channel.Parse(key) is { Quantity: Quantity.BatteryKw } battery && double.IsFinite(value))
            {
                all[(battery with { Quantity = Quantity.ThroughputKw }).Key] = Math.Abs(value);
            }
        }

        return all;
    }

    internal void Add(LoadEstimate estimate)
    {
        foreach (var (profile, kw) in estimate.ActiveKw)
        {
            (this[profile], this[profile with { Quantity = Quantity.EstimatedKw }]) = (kw, kw);
        }

        Warnings.AddRange(estimate.Warnings);
    }
}
