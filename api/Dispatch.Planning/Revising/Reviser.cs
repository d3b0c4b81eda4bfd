using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Revising;

/// <summary>
/// Changes a dispatch's plans ahead of a lead time, so that the batteries run neither full nor empty. It holds no state
/// between calls.
/// </summary>
public sealed class Reviser(DispatchedDay dispatched)
{
    private const int ListedViolations = 100;

    // Of a network's flows. A smaller change is not worth announcing, and a second solve would not find it again.
    private const double LeastChangeShare = 1e-3;

    private readonly Horizon day = dispatched.Day;

    /// <summary>The memory that <see cref="Revise"/> takes, by estimate.</summary>
    public int MegabytesAt(DateTimeOffset time) =>
        dispatched.MegabytesAt(time, RevisionProblem.ObjectiveOf(dispatched));

    /// <returns>With the next number if it changes a plan, and else with that of the revision in force.</returns>
    /// <exception cref="DispatchException">
    /// The request does not fit the dispatch, or no solver found an answer.
    /// </exception>
    public Revision Revise(RevisionRequest request, CancellationToken cancellation)
    {
        MeasurementCheck.Run(request, dispatched.Inputs, day);
        var (asked, readings) = (RevisionWindow.Of(request, day), new RevisionReadings(dispatched, request));

        // A request that arrives late must not rewrite what has passed.
        var window = asked.From(dispatched.LatestTime ?? request.Time, day);
        var outlook = new Outlook(dispatched, readings.Present, readings.Earlier, isPlain: false);
        var problem = new RevisionProblem(dispatched, outlook, request, window, cancellation);
        var (changes, converged) = problem.Solve(cancellation);
        RevisedNetwork[] networks =
        [
            .. problem.Area.Networks.Select(network =>
                Revised(network, outlook.Planned[network.Id].PlanKw, window, changes[network.Id])
            ),
        ];
        var violations = ViolationList
            .Worst(LimitCheck.ViolationsIn(problem.Area, checksFinalState: false))
            .Take(ListedViolations)
            .Select(found => found with { Step = outlook.Now.Step + problem.Blocks.FirstStepOf(found.Step) })
            .ToArray();
        string[] tooLate =
            asked.Steps == 0 ? ["The lead time reaches past the day's last step, so nothing can change."]
            : window != asked ? ["The request comes late, so steps that have begun since stay as they are."]
            : [];
        return new()
        {
            Number = dispatched.Revision + (networks.Any(network => network.RevisedKwh > 0) ? 1 : 0),
            Time = request.Time,
            LatestTime = dispatched.LatestTime > request.Time ? dispatched.LatestTime : null,
            LeadMinutes = RevisionWindow.LeadMinutesOf(request),
            WindowMinutes = request.WindowMinutes,
            FirstStep = window.First,
            Steps = window.Steps,
            RevisedKwh = networks[0].RevisedKwh,
            Networks = networks,
            Verdict = violations.Length == 0 ? Verdicts.WithinLimits : Verdicts.LimitsViolated,
            Converged = converged,
            Violations = violations,
            Warnings = [.. readings.Warnings, .. outlook.Warnings, .. tooLate],
            Doubted = readings.Doubts.Count == 0 ? null : [.. readings.Doubts.Select(doubt => doubt.Path)],
        };
    }

    private RevisedNetwork Revised(LocalNetwork network, double[] formerKw, RevisionWindow window, double[] changePu)
    {
        var (planKw, revisedKwh) = (formerKw.ToArray(), 0.0);
        var leastKw = Math.Max(PlanningRun.AcGapKva, LeastChangeShare * network.Baseline!.SizeKva);
        foreach (var (index, kw) in changePu.Select(pu => pu * GridModel.BaseKva).Index())
        {
            if (Math.Abs(kw) >= leastKw)
            {
                planKw[window.First + index] += kw;
                revisedKwh += Math.Abs(kw) * day.StepHours;
            }
        }

        return new()
        {
            Network = network.Id,
            PlanKw = planKw,
            RevisedKwh = revisedKwh,
            FinalSoc = network
                .Devices.OfType<BatteryDevice>()
                .ToDictionary(battery => battery.Id, battery => Math.Clamp(battery.ExpectedFinalSoc(), 0, 1)),
        };
    }
}
