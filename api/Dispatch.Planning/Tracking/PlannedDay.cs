using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>What a dispatch has planned from one step of its day on, by block and in per unit.</summary>
internal sealed class PlannedDay(DispatchedDay dispatched, int step, Blocks blocks)
{
    private readonly Horizon day = dispatched.Day;
    private readonly Dictionary<string, NetworkResult> networks = dispatched.Result.Networks.ToDictionary(one =>
        one.Network
    );

    public Blocks Blocks => blocks;

    public NetworkResult this[string id] => networks[id];

    /// <summary>The promise of a network or participant.</summary>
    public Complex[] PlanOf(string id) =>
        [
            .. Ahead(this[id].PlanKw)
                .Zip(Ahead(this[id].PlanKvar), (kw, kvar) => new Complex(kw, kvar) / GridModel.BaseKva),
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
                dispatched.Result.Objective is Objectives.Imbalance or Objectives.Cost
                || battery.FinalSoc is not null
                || battery.InitialSoc < battery.MinSoc
                || battery.InitialSoc > battery.MaxSoc
            )
            .ToDictionary(battery => battery.Id, battery => Ahead(MeanOf(battery)));
    }

    /// <summary>The mean curtailment of each generator.</summary>
    public Dictionary<string, double[]> CurtailmentOf(string id)
    {
        var scenarios = this[id].Scenarios;
        double[] MeanOf(string generator) =>
            day.Mean(point => scenarios[point.Scenario].CurtailedKw![generator][point.Step] / GridModel.BaseKva);
        return (scenarios[0].CurtailedKw ?? []).Keys.ToDictionary(
            generator => generator,
            generator => Ahead(MeanOf(generator))
        );
    }

    /// <summary>A network's controls at a point of the rest of the day, as its block begins.</summary>
    public IEnumerable<Setting> ControlsAt(LocalNetwork network, Point ahead)
    {
        var scenario = this[network.Id].Scenarios[ahead.Scenario];
        return network.Devices.SelectMany(device => device.AsPlanned(scenario, FirstStepOf(ahead)));
    }

    /// <summary>A network's controls at the present step, as the mean over the scenarios.</summary>
    public IEnumerable<Setting> MeanControls(LocalNetwork network) =>
        from point in day.PointsAt(0)
        from setting in ControlsAt(network, point)
        group day.Probabilities[point.Scenario] * setting.Value by setting.Input into shares
        select new Setting(shares.Key, shares.Sum());

    /// <summary>Whether a network imports at a point of the rest of the day. At present, the plan says.</summary>
    public bool Imports(string id, Point ahead) =>
        (ahead.Step == 0 ? this[id].PlanKw : this[id].Scenarios[ahead.Scenario].ConnectionKw)[FirstStepOf(ahead)] >= 0;

    private int FirstStepOf(Point ahead) => step + blocks.FirstStepOf(ahead.Step);

    private double[] Ahead(double[] wholeDay) => blocks.Means(wholeDay.AsSpan(step));
}
