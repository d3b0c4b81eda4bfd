using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>
/// What a participant's ratings and grid limits allow at each step by itself, if charge were no concern.
/// </summary>
/// <param name="push">A tariff under which any distance from a plan costs the same for each kW.</param>
internal sealed class LaterReach(
    DispatchedDay dispatched,
    SetpointRequest request,
    EarlierReadings earlier,
    bool isPlain,
    Tariff push
)
{
    // More than a day at full power, in either direction.
    private const double EndlessHours = 60;

    /// <summary>The rest of the day, with each import taken as far as it goes towards a move.</summary>
    public Area Furthest(Area present, Blocks blocks, double movePu, CancellationToken cancellation)
    {
        static Battery Endless(Battery battery) =>
            battery with
            {
                CapacityKwh = EndlessHours * battery.RatedKva,
                MinSoc = 0,
                MaxSoc = 1,
            };
        var networks = dispatched.Inputs.Networks.ToDictionary(
            network => network.Key,
            network => network.Value with { Batteries = network.Value.Batteries?.Select(Endless).ToArray() }
        );
        var halfFull = request.Networks.ToDictionary(
            network => network.Key,
            network => network.Value with { Soc = network.Value.Soc?.ToDictionary(soc => soc.Key, _ => 0.5) }
        );
        var endless = new Outlook(
            dispatched with
            {
                Inputs = dispatched.Inputs with { Networks = networks },
            },
            request with
            {
                Networks = halfFull,
            },
            earlier,
            isPlain
        );
        var area = endless.Future(present, blocks, cancellation);
        area.Linearize(cancellation);
        Goal Pushed(Goal goal) =>
            goal.Network == area.Top
                ? goal with
                {
                    TrackingWeight = 1,
                    FixedPlan = [.. goal.FixedPlan!.Select(plan => plan + movePu)],
                }
                : goal;
        new AreaSolver(new(dispatched.Options), push.In(blocks), isCoordinated: true).Solve(
            area,
            goal => Pushed(endless.Promised(goal)),
            cancellation
        );
        return area;
    }
}
