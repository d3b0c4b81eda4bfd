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

    private readonly Horizon day = dispatched.Day;

    /// <summary>The memory that a revision takes, by estimate.</summary>
    public int MegabytesAt(DateTimeOffset time) =>
        dispatched.MegabytesAt(time, RevisionProblem.ObjectiveOf(dispatched));

    /// <summary>
    /// Refuses what <see cref="Revise(RevisionRequest, CancellationToken)"/> would, without its work.
    /// </summary>
    public void Check(RevisionRequest request) => MeasurementCheck.Run(request, dispatched.Inputs, day);

    /// <returns>With the next number if it changes a plan, and else with that of the revision in force.</returns>
    /// <exception cref="DispatchException">
    /// The request does not fit the dispatch, or no solver found an answer.
    /// </exception>
    public Revision Revise(RevisionRequest request, CancellationToken cancellation)
    {
        Check(request);
        return Revise(request, RevisionWindow.Of(request, day), agreedKw: null, cancellation);
    }

    /// <summary>
    /// The rest of the day under the plans as they are: its verdict, and the charges that it ends with.
    /// </summary>
    public Revision Foresee(RevisionRequest state, CancellationToken cancellation) =>
        Revise(state, new(day.Steps, day.Steps), agreedKw: null, cancellation);

    /// <summary>
    /// On a participant: takes the plan that its aggregator has revised, in the steps that have not begun. Those of the
    /// networks below its top one are revised to suit that.
    /// </summary>
    /// <param name="state">Its own readings, with the aggregator's time, lead and window.</param>
    /// <returns>Null if that changes nothing.</returns>
    public Revision? Follow(RevisionRequest state, double[] planKw, CancellationToken cancellation)
    {
        Check(state);
        var formerKw = dispatched.PlanKwOf(dispatched.Inputs.Top);
        var open = new RevisionWindow(0, day.Steps).From(new[] { state.Time, dispatched.LatestTime }.Max()!.Value, day);
        int[] changed = [.. Enumerable.Range(open.First, open.Steps).Where(step => planKw[step] != formerKw[step])];
        return changed.Length == 0
            ? null
            : Revise(
                state,
                new(changed[0], changed[^1] + 1),
                [.. formerKw[..open.First], .. planKw[open.First..]],
                cancellation
            );
    }

    private Revision Revise(
        RevisionRequest request,
        RevisionWindow asked,
        double[]? agreedKw,
        CancellationToken cancellation
    )
    {
        var (top, readings) = (dispatched.Inputs.Top, new RevisionReadings(dispatched, request));

        // A request that arrives late must not rewrite what has passed.
        var window = asked.From(dispatched.LatestTime ?? request.Time, day);
        var promised = agreedKw is null ? dispatched : dispatched.WithPlans(new() { [top] = agreedKw });
        var outlook = new Outlook(promised, readings.Present, readings.Earlier, isPlain: false);
        var problem = new RevisionProblem(promised, outlook, request, window, cancellation)
        {
            KeepsTopPlan = agreedKw is not null,
        };
        var (changes, converged) = problem.Solve(cancellation);
        var participants = new RevisedParticipants(dispatched, problem, outlook.Now.Step, window);
        RevisedNetwork[] networks =
        [
            .. problem.Area.Networks.Select(network =>
                Revised(network, outlook.Planned[network.Id].PlanKw, window, changes[network.Id])
            ),
            .. participants.Plans,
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
            Verdict =
                violations.Length == 0 && participants.Warnings.Count == 0
                    ? Verdicts.WithinLimits
                    : Verdicts.LimitsViolated,
            Converged = converged,
            Violations = violations,
            Warnings = [.. readings.Warnings, .. outlook.Warnings, .. participants.Warnings, .. tooLate],
            Doubted = readings.Doubts.Count == 0 ? null : [.. readings.Doubts.Select(doubt => doubt.Path)],
        };
    }

    private RevisedNetwork Revised(LocalNetwork network, double[] formerKw, RevisionWindow window, double[] changePu)
    {
        var planKw = window.Changed(formerKw, changePu.Select(pu => pu * GridModel.BaseKva), network.Baseline!.SizeKva);
        return new()
        {
            Network = network.Id,
            PlanKw = planKw,
            RevisedKwh = dispatched.RevisedKwhOf(network.Id, planKw),
            FinalSoc = network
                .Devices.OfType<BatteryDevice>()
                .ToDictionary(battery => battery.Id, battery => Math.Clamp(battery.ExpectedFinalSoc(), 0, 1)),
        };
    }
}
