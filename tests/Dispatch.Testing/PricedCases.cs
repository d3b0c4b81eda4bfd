using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Server.Synthetic;

namespace Dispatch.Testing;

/// <summary>Gives cases prices, and limits at their connections.</summary>
public static class PricedCases
{
    public static DispatchRequest ForCost(this DispatchRequest request) => request with { Objective = Objectives.Cost };

    /// <summary>With the demo's synthetic prices.</summary>
    public static PlanningInputs Priced(this PlanningInputs inputs)
    {
        var set = inputs.ScenarioSets["mv"];
        var energy = Enumerable
            .Range(0, set.Steps)
            .Select(step => SyntheticPrices.ByHour[step * set.StepMinutes / 60 % 24]);
        return inputs.Priced([.. energy], SyntheticPrices.ShortPerMwh, SyntheticPrices.LongPerMwh);
    }

    public static PlanningInputs Priced(
        this PlanningInputs inputs,
        double[] energy,
        double shortPerMwh,
        double longPerMwh
    )
    {
        var prices = new Prices
        {
            EnergyPerMwh = energy,
            ShortPerMwh = [.. energy.Select(_ => shortPerMwh)],
            LongPerMwh = [.. energy.Select(_ => longPerMwh)],
        };
        return inputs.WithSet("mv", set => set with { Prices = prices });
    }

    public static PlanningInputs WithPrices(this PlanningInputs inputs, Func<Prices, Prices> change) =>
        inputs.WithSet("mv", set => set with { Prices = change(set.Prices!) });

    public static PlanningInputs WithSet(
        this PlanningInputs inputs,
        string id,
        Func<ScenarioSet, ScenarioSet> change
    ) => inputs with { ScenarioSets = new(inputs.ScenarioSets) { [id] = change(inputs.ScenarioSets[id]) } };

    public static PlanningInputs WithContract(
        this PlanningInputs inputs,
        string id,
        double? importKw = null,
        double? exportKw = null
    ) =>
        inputs.With(id, network =>
            network with
            {
                Connection = network.Connection with { MaxImportKw = importKw, MaxExportKw = exportKw },
            }
        );
}
