using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>What a dispatch has planned from one step of its day on, in per unit.</summary>
internal sealed class PlannedDay(DispatchResult result, Horizon day, int step)
{
    private readonly Dictionary<string, NetworkResult> networks = result.Networks.ToDictionary(one => one.Network);

    /// <summary>The present step, counted from the start of the day.</summary>
    public int Step => step;

    public NetworkResult this[string id] => networks[id];

    /// <summary>The promise of a network or participant, for some steps from now on.</summary>
    public Complex[] PlanOf(string id, int steps) =>
        [
            .. Enumerable
                .Range(step, steps)
                .Select(later => new Complex(this[id].PlanKw[later], this[id].PlanKvar[later]) / GridModel.BaseKva),
        ];

    /// <summary>
    /// The mean schedules of the batteries that the plan takes to a finalSoc, or back into their band. Under a tariff,
    /// it takes each to some charge.
    /// </summary>
    public Dictionary<string, double[]> ShiftsOf(string id)
    {
        double[] MeanOf(Battery battery) =>
            day.Mean(point =>
                this[id].Scenarios[point.Scenario].Batteries[battery.Id].ActiveKw[point.Step] / GridModel.BaseKva
            );
        return (this[id].Batteries ?? [])
            .Where(battery =>
                result.Objective is Objectives.Imbalance or Objectives.Cost
                || battery.FinalSoc is not null
                || battery.InitialSoc < battery.MinSoc
                || battery.InitialSoc > battery.MaxSoc
            )
            .ToDictionary(battery => battery.Id, battery => MeanOf(battery)[step..]);
    }

    /// <summary>The mean curtailment of each generator.</summary>
    public Dictionary<string, double[]> CurtailmentOf(string id)
    {
        var scenarios = this[id].Scenarios;
        double[] MeanOf(string generator) =>
            day.Mean(point => scenarios[point.Scenario].CurtailedKw![generator][point.Step] / GridModel.BaseKva);
        return (scenarios[0].CurtailedKw ?? []).Keys.ToDictionary(
            generator => generator,
            generator => MeanOf(generator)[step..]
        );
    }

    /// <summary>A network's controls at a point of the rest of the day.</summary>
    public IEnumerable<Setting> ControlsAt(LocalNetwork network, Point ahead)
    {
        var scenario = this[network.Id].Scenarios[ahead.Scenario];
        return network.Devices.SelectMany(device => device.AsPlanned(scenario, step + ahead.Step));
    }

    /// <summary>A network's controls at the present step, as the mean over the scenarios.</summary>
    public IEnumerable<Setting> MeanControls(LocalNetwork network) =>
        from point in day.PointsAt(0)
        from setting in ControlsAt(network, point)
        group day.Probabilities[point.Scenario] * setting.Value by setting.Input into shares
        select new Setting(shares.Key, shares.Sum());

    /// <summary>Whether a network imports at a point of the rest of the day. At present, the plan says.</summary>
    public bool Imports(string id, Point ahead) =>
        (ahead.Step == 0 ? this[id].PlanKw : this[id].Scenarios[ahead.Scenario].ConnectionKw)[step + ahead.Step] >= 0;
}
