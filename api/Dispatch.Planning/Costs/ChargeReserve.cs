using Dispatch.Grid;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// A few scenarios miss the rare errors that empty or fill a battery, so a revision also prices a lack of reserve.
/// Within a margin of either end of the band, the chance that a kWh will be missed rises evenly from 0 to 1:
///   cost = surcharge depth² / (2 margin), where depth is how far the expected charge lies inside the margin.
/// So a revision restores the charge until that chance has fallen to its own weight.
/// </summary>
internal static class ChargeReserve
{
    // margin = band Factor cbrt(spread / band). The scenarios tell the spread only roughly, so it moves the margin less
    // than in proportion.
    private const double Factor = 2.0 / 3;

    // Of the band: the margin where the scenarios tell nothing, and the least and most where they do.
    private const double UsualShare = 0.35;
    private const double LeastShare = 0.01;
    private const double MostShare = 0.5;

    /// <summary>It must follow all networks' own rows, since batteries below a network keep its plan too.</summary>
    public static void KeepReserve(this ProgramBuilder program, NetworkVariables network)
    {
        var goal = network.Goal;
        foreach (var checkpoint in goal is { Revision: { } revision, TrackingWeight: > 0 } ? revision.Checkpoints : [])
        {
            List<Store> all = [.. StoresFrom(network)];
            Keep(program, network, checkpoint, all, goal.TrackingWeight);

            // Its own batteries are not spent to keep those below half full, since their power would then be missed.
            var own = network.Stores.FindAll(store => store.OwnersWeight is null);
            if (all.Count > own.Count)
            {
                Keep(program, network, checkpoint, own, goal.LeastWeight ?? 0);
            }

            foreach (var offered in network.Stores.Except(own))
            {
                Keep(program, network, checkpoint with { SpreadKwh = null }, [offered], offered.OwnersWeight!.Value);
            }
        }
    }

    private static IEnumerable<Store> StoresFrom(NetworkVariables network) =>
        network.Stores.Concat(network.Below.SelectMany(StoresFrom));

    private static void Keep(
        ProgramBuilder program,
        NetworkVariables network,
        Checkpoint checkpoint,
        List<Store> stores,
        double weight
    )
    {
        var (horizon, tariff) = (network.Horizon, network.Goal.Tariff!);
        var lowest = stores.Sum(store => store.Lowest);
        var highest = stores.Sum(store => store.Highest);
        if (highest <= lowest || weight == 0)
        {
            return;
        }

        var margin =
            (highest - lowest)
            * MarginShare(checkpoint.SpreadKwh * ProgramRows.PuPerKw / horizon.StepHours / (highest - lowest));

        // Where the plan itself goes into a margin, as to trade, the margin makes way.
        var planned = stores.Sum(store => store.Planned(checkpoint));
        program.Stage = Stage.Global;
        var expected = program.NewVariable();
        var energies = stores.Select(store => network.Expected(store.Energy, checkpoint.Step));
        program.RequireEqual(energies.Aggregate((sum, energy) => sum + energy), expected);
        void Price(Affine beyondEdge, double perMwh)
        {
            var depth = program.NewVariable();
            program.RequireNonnegative(depth - beyondEdge);
            program.AddProductCost(weight * tariff.Weigh(perMwh) / horizon.Length / (2 * margin), depth, depth);
        }

        Price(Math.Min(lowest + margin, planned) - expected, tariff.Surcharges.ShortPerMwh[checkpoint.Step]);
        Price(expected - Math.Max(highest - margin, planned), tariff.Surcharges.LongPerMwh[checkpoint.Step]);
    }

    private static double MarginShare(double? spreadOverBand) =>
        spreadOverBand is { } ratio ? Math.Clamp(Factor * Math.Cbrt(ratio), LeastShare, MostShare) : UsualShare;
}
