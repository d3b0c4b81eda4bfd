using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Revising;

/// <summary>
/// The participants' part of a revision. In the window, the plan of one that offers follows its mean import.
/// </summary>
internal sealed class RevisedParticipants
{
    /// <param name="problem">It has been solved.</param>
    /// <param name="step">The present one.</param>
    public RevisedParticipants(DispatchedDay dispatched, RevisionProblem problem, int step, RevisionWindow window)
    {
        foreach (var port in problem.Area.OuterPorts)
        {
            var id = port.Target;

            // A revision holds every plan that is no longer the day-ahead one.
            if (port.Offer is null && dispatched.InForce?.Networks.Any(network => network.Network == id) != true)
            {
                continue;
            }

            var planKw = port.Offer is null
                ? dispatched.PlanKwOf(id)
                : Followed(dispatched, port, at => problem.Blocks.At(at - step), window);
            Plans.Add(
                new()
                {
                    Network = id,
                    PlanKw = planKw,
                    RevisedKwh = dispatched.RevisedKwhOf(id, planKw),
                    FinalSoc = [],
                }
            );
            var planned = dispatched.Result.Networks.First(network => network.Network == id);
            if (!(port.Offer?.Terms.WithinLimits ?? planned.Verdict == Verdicts.WithinLimits))
            {
                Warnings.Add($"Participant \"{id}\" expects to violate limits of its own.");
            }
        }
    }

    public List<RevisedNetwork> Plans { get; } = [];

    /// <summary>One for each whose own limits do not hold.</summary>
    public List<string> Warnings { get; } = [];

    private static double[] Followed(DispatchedDay dispatched, Port port, Func<int, int> blockOf, RevisionWindow window)
    {
        var (drawn, formerKw, dayAheadKw) = (
            port.Drawn(),
            dispatched.PlanKwOf(port.Target),
            dispatched.DayAheadKwOf(port.Target)
        );
        var meanKw = port.Network.Horizon.Mean(point => drawn[point].Real * GridModel.BaseKva);
        var capKw = port.Offer!.Terms.MaxRevisionKw ?? double.PositiveInfinity;
        double ChangeAt(int step) =>
            Math.Clamp(meanKw[blockOf(step)], dayAheadKw[step] - capKw, dayAheadKw[step] + capKw) - formerKw[step];
        return window.Changed(
            formerKw,
            Enumerable.Range(window.First, window.Steps).Select(ChangeAt),
            port.Offer.SizeKva
        );
    }
}
