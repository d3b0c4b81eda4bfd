using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;

namespace Dispatch.Testing;

/// <summary>
/// A synthetic day as it really goes, in a whole tree of networks whoever owns them. It is read three times a step, and
/// its loads change as often. Only the power flow is the product's.
/// </summary>
/// <param name="inputs">The last scenario of each set is the day.</param>
public sealed class RealDay(PlanningInputs inputs)
{
    private const int CallsPerStep = 3;

    private readonly Dictionary<(string Network, string Battery), double> charges = (
        from network in inputs.Networks
        from battery in network.Value.Batteries ?? []
        select ((network.Key, battery.Id), battery.InitialSoc)
    ).ToDictionary();

    private readonly Dictionary<string, NetworkSetpoints> orders = [];
    private readonly ScenarioSet top = inputs.ScenarioSets[inputs.Top];

    /// <summary>Turns one moment's readings, by network, into the setpoints that are then followed.</summary>
    public delegate Task<IEnumerable<Setpoints>> Control(DateTimeOffset time, Dictionary<string, Measurements> read);

    /// <summary>The mean import by network and step, as far as the day has run.</summary>
    public Dictionary<string, Dictionary<int, double>> ImportKw { get; } =
        inputs.Networks.Keys.ToDictionary(id => id, _ => new Dictionary<int, double>());

    public double WorstLoadingPercent { get; private set; }

    /// <summary>What can be planned with: all scenarios but the day itself.</summary>
    public static PlanningInputs ForecastIn(PlanningInputs inputs) =>
        inputs with
        {
            ScenarioSets = inputs.ScenarioSets.ToDictionary(
                set => set.Key,
                set => set.Value with { Scenarios = set.Value.Scenarios[..^1] }
            ),
        };

    /// <summary>The root of the mean square, over the steps that have run.</summary>
    public double ErrorKw(double[] planKw) =>
        Math.Sqrt(ImportKw[inputs.Top].Average(step => Math.Pow(step.Value - planKw[step.Key], 2)));

    public async Task<RealDay> RunAsync(IEnumerable<int> steps, Control control)
    {
        var hours = top.StepMinutes / 60.0 / CallsPerStep;
        foreach (var step in steps)
        {
            var kwh = inputs.Networks.Keys.ToDictionary(id => id, _ => 0.0);
            for (var call = 0; call < CallsPerStep; call++)
            {
                var time = top.Start.AddMinutes(top.StepMinutes * (step + ((double)call / CallsPerStep)));
                var read = Flow(step, call)
                    .ToDictionary(flow => flow.Network, flow => Read(flow, step, call, kwh[flow.Network]));
                foreach (var order in (await control(time, read)).SelectMany(answer => answer.Networks))
                {
                    orders[order.Network] = order;
                }

                foreach (var flow in Flow(step, call))
                {
                    kwh[flow.Network] += flow.ConnectionKw * hours;
                    WorstLoadingPercent = Math.Max(
                        WorstLoadingPercent,
                        flow.Branches.Max(branch => branch.LoadingPercent) ?? 0
                    );
                    foreach (var battery in inputs.Networks[flow.Network].Batteries ?? [])
                    {
                        charges[(flow.Network, battery.Id)] -=
                            OutputOf(flow.Network, battery).ActiveKw * hours / battery.CapacityKwh;
                    }
                }
            }

            kwh.ToList().ForEach(network => ImportKw[network.Key][step] = network.Value * 60 / top.StepMinutes);
        }

        return this;
    }

    /// <summary>As SCADA does when its server is gone.</summary>
    public void Rest(string network) => orders.Remove(network);

    private BatteryPower OutputOf(string network, Battery battery) =>
        orders.GetValueOrDefault(network)?.Batteries[battery.Id] ?? new() { ActiveKw = 0, ReactiveKvar = 0 };

    private double CurtailedKw(string network, string generator) =>
        orders.GetValueOrDefault(network)?.CurtailedKw?.GetValueOrDefault(generator) ?? 0;

    // It leans towards the step before at first, and towards the next at last.
    private Dictionary<string, double> ProfilesAt(string network, int step, int call) =>
        (inputs.ScenarioSets.GetValueOrDefault(network)?.Scenarios[^1].ActiveKw ?? []).ToDictionary(
            profile => profile.Key,
            profile =>
                double.Lerp(
                    profile.Value[step],
                    profile.Value[Math.Clamp(step + call - 1, 0, profile.Value.Length - 1)],
                    1.0 / CallsPerStep
                )
        );

    private NetworkFlow[] Flow(int step, int call)
    {
        OperatingPoint PointOf(string id, Network network)
        {
            var (profiles, elements, batteries) = (
                ProfilesAt(id, step, call),
                network.ProfileFollowers(),
                network.Batteries ?? []
            );
            double KwOf(ProfiledElement element) =>
                (
                    profiles[element.ProfileName]
                    * element.RatedKw
                    / elements.Where(other => other.ProfileName == element.ProfileName).Sum(other => other.RatedKw)
                ) - CurtailedKw(id, element.Id);
            return new()
            {
                ConnectionVoltagePu = id == inputs.Top ? top.Scenarios[^1].ConnectionVoltagePu?[step] : null,
                ActiveKw = elements
                    .Select(element => (element.Id, KwOf(element)))
                    .Concat(batteries.Select(battery => (battery.Id, OutputOf(id, battery).ActiveKw)))
                    .ToDictionary(),
                ReactiveKvar = batteries.ToDictionary(
                    battery => battery.Id,
                    battery => OutputOf(id, battery).ReactiveKvar ?? 0
                ),
            };
        }

        var points = inputs.Networks.ToDictionary(
            network => network.Key,
            network => PointOf(network.Key, network.Value)
        );
        return new Snapshot(inputs.Top, inputs.Networks, new() { OperatingPoints = points }).Report().Networks;
    }

    private Measurements Read(NetworkFlow flow, int step, int call, double stepKwh)
    {
        var (id, network) = (flow.Network, inputs.Networks[flow.Network]);
        var batteries = network.Batteries ?? [];
        return new()
        {
            ActiveKw = ProfilesAt(id, step, call),
            ConnectionKw = flow.ConnectionKw,
            ConnectionKvar = flow.ConnectionKvar,
            ConnectionVoltagePu = flow.Buses.First(bus => bus.Id == network.Connection.Bus).VoltagePu,
            StepEnergyKwh = stepKwh,
            Batteries = batteries.ToDictionary(battery => battery.Id, battery => OutputOf(id, battery)),
            CurtailedKw = orders.GetValueOrDefault(id)?.CurtailedKw,
            Soc = batteries.ToDictionary(battery => battery.Id, battery => Math.Clamp(charges[(id, battery.Id)], 0, 1)),
        };
    }
}
