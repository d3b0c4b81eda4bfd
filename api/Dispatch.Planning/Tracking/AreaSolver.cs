using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Threading;

namespace Dispatch.Planning.Tracking;

/// <summary>Solves one server's networks on the day: together, or each by itself.</summary>
/// <param name="tariff">The top network's, for the area's steps.</param>
internal sealed class AreaSolver(PlanningRun run, Tariff? tariff, bool isCoordinated)
{
    /// <summary>Gives each network its best schedule. The AC state is stale until the next power flow.</summary>
    /// <param name="aim">Says what a network's goal is held to.</param>
    public Proposal[] Solve(Area area, Func<Goal, Goal> aim, CancellationToken cancellation) =>
        isCoordinated ? SolveTogether(area, aim, cancellation) : SolveFromBelow(area, aim, cancellation);

    private static Proposal[] Adopted(List<Goal> goals, CancellationToken cancellation)
    {
        var solution = new DispatchProblem(goals).Solve(cancellation);
        solution.Adopt();
        return solution.Proposals;
    }

    private Proposal[] SolveTogether(Area area, Func<Goal, Goal> aim, CancellationToken cancellation)
    {
        var goals = Goal.Coordinated(area, run, tariff).ConvertAll(goal => aim(goal));
        var leastWeight = goals
            .Where(goal => goal.Network.Devices.OfType<BatteryDevice>().Any())
            .Select(goal => goal.TrackingWeight)
            .Concat(area.OuterPorts.Select(port => port.Offer is { Band: > 0 } offer ? offer.Terms.Weight : 0))
            .Min(weight => weight > 0 ? weight : (double?)null);
        return Adopted(goals.ConvertAll(goal => goal with { LeastWeight = leastWeight }), cancellation);
    }

    // Without coordination, each network acts alone on what those below it have done.
    private Proposal[] SolveFromBelow(Area area, Func<Goal, Goal> aim, CancellationToken cancellation)
    {
        var byId = area.Networks.ToDictionary(network => network.Id);
        int Height(LocalNetwork network) =>
            network.Ports.Max(port => port.Link.Network is { } below ? Height(byId[below]) + 1 : (int?)0) ?? 0;
        List<Proposal> proposals = [];
        foreach (
            var level in Goal.Alone(area, run, tariff).GroupBy(goal => Height(goal.Network)).OrderBy(level => level.Key)
        )
        {
            var goals = level.Select(aim).ToList();
            var found = new Proposal[goals.Count];
            ParallelLoop.For(goals.Count, index => found[index] = Adopted([goals[index]], cancellation)[0]);
            proposals.AddRange(found);
            if (level.All(goal => goal.Network != area.Top))
            {
                area.Flow(cancellation);
            }
        }

        return [.. proposals];
    }
}
