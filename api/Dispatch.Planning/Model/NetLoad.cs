using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>Loads less generation in kW, with idle devices and no losses. It needs no power flow.</summary>
internal static class NetLoad
{
    /// <summary>Of a network and all below it on this server.</summary>
    public static ByPoint<double> Below(string top, PlanningInputs inputs, Horizon horizon)
    {
        var netKw = new ByPoint<double>(horizon);
        foreach (var id in NetworkTree.Below(top, inputs.Networks))
        {
            var grid = new GridModel(inputs.Networks[id]);
            var (profiles, injections) = (
                new Profiles(grid, inputs.ScenarioSets.GetValueOrDefault(id)),
                grid.NewState()
            );
            foreach (var point in horizon.AllPoints())
            {
                Array.Clear(injections);
                profiles.AddTo(injections, point, -GridModel.BaseKva);
                netKw[point] += injections.Sum(power => power.Real);
            }
        }

        return netKw;
    }
}
