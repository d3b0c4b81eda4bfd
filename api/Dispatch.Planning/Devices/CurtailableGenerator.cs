using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Devices;

/// <summary>
/// A generator that can be turned down. Its profile injects all that it has, and this takes some back.
/// </summary>
internal sealed class CurtailableGenerator(LocalNetwork network, ProfileShare profile) : Device(network)
{
    // Bounds that meet leave an interior point method no interior, so with less than this there is no variable.
    private const double LeastAvailablePu = 1e-9;

    public Generator Generator => (Generator)profile.Element;

    public string Id => Generator.Id;

    /// <summary>The active power that is not generated.</summary>
    public Input Curtailed { get; } = network.Inputs.AddControl(profile.Node, -Complex.One);

    public override void AddVariables(ProgramBuilder program, NetworkVariables variables, Point point) =>
        variables[Curtailed, point] = AvailableAt(point) > LeastAvailablePu ? program.NewVariable() : 0;

    // 0 <= curtailed <= available
    public override void LimitPower(ProgramBuilder program, NetworkVariables variables)
    {
        foreach (var point in variables.EachPoint().Where(point => !variables[Curtailed, point].IsConstant))
        {
            program.RequireNonnegative(variables[Curtailed, point]);
            program.RequireNonnegative(AvailableAt(point) - variables[Curtailed, point]);
        }
    }

    public override void Trim(Schedule schedule)
    {
        foreach (var point in Network.Horizon.AllPoints())
        {
            schedule[Curtailed, point] = Math.Clamp(schedule[Curtailed, point], 0, AvailableAt(point));
        }
    }

    public override NetworkResult Report(NetworkResult result)
    {
        var (horizon, kw) = (Network.Horizon, ScheduledKw(Curtailed));
        ScenarioResult WithOwn(ScenarioResult scenario, int index) =>
            scenario with
            {
                CurtailedKw = Put(scenario.CurtailedKw, Id, kw.InScenario(index)),
            };
        return result with
        {
            Scenarios = [.. result.Scenarios.Select(WithOwn)],
            CurtailedKwh = result.CurtailedKwh + (horizon.Mean(point => kw[point]).Sum() * horizon.StepHours),
        };
    }

    public override NetworkSetpoints Report(NetworkSetpoints setpoints) =>
        setpoints with
        {
            CurtailedKw = Put(setpoints.CurtailedKw, Id, PresentKw(Curtailed)),
        };

    public override IEnumerable<Setting> AsPlanned(ScenarioResult scenario, int step) =>
        [Setting.OfKw(Curtailed, scenario.CurtailedKw![Id][step])];

    public override IEnumerable<Setting> AsMeasured(Measurements measured) =>
        [Setting.OfKw(Curtailed, measured.CurtailedKw?.GetValueOrDefault(Id) ?? 0)];

    // After a doubted reading, the order may exceed what the generator has.
    public override IEnumerable<Setting> AsOrdered(NetworkSetpoints setpoints, Point point) =>
        [new(Curtailed, Math.Min(setpoints.CurtailedKw![Id] / GridModel.BaseKva, AvailableAt(point)))];

    public double AvailableAt(Point point) => Math.Max(0, profile.KwAt(point)) / GridModel.BaseKva;

    /// <summary>A network's curtailable generators, and their reading <c>curtailedKw</c>.</summary>
    internal sealed class Kind : DeviceKind
    {
        public override IEnumerable<Device> DevicesIn(LocalNetwork network) =>
            network
                .Profiles.Elements.Where(profile => profile.Element is Generator { Curtailable: true })
                .Select(profile => new CurtailableGenerator(network, profile));

        public override DeviceCount CountIn(Network network) => new(IdsIn(network).Count());

        public override IEnumerable<Fault> UnknownReadings(Network network, Measurements measured) =>
            Faults.Unknown("curtailedKw", measured.CurtailedKw?.Keys, IdsIn(network), "curtailable generator");

        public override IEnumerable<double> ImportAbovePlan(
            ScenarioResult planned,
            int step,
            Measurements measured,
            bool reactive
        ) =>
            from generator in reactive ? [] : planned.CurtailedKw ?? []
            select (measured.CurtailedKw?.GetValueOrDefault(generator.Key) ?? 0) - generator.Value[step];

        private static IEnumerable<string> IdsIn(Network network) =>
            (network.Generators ?? []).Where(unit => unit.Curtailable == true).Select(unit => unit.Id);
    }
}
