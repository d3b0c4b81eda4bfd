using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Revising;

/// <summary>
/// The problem of the setpoints, with the plans free in a window. It weighs energy, as it is settled, so under tracking
/// it is that of the objective imbalance.
/// </summary>
internal sealed class RevisionProblem
{
    private const double DefaultWeight = 0.1;
    private const int MaxPasses = 8;

    // A change must keep some price, or the plan would have no reason to stay.
    private const double LeastWeight = 1e-3;

    // Of the price of a change: an error after the window can be left to a later revision, and may never come.
    private const double LaterShare = 0.5;

    // Of the least price of a change. Otherwise the plan would be revised to spare the batteries their work.
    private const double MostWearShare = 0.1;

    // Of a network's flows. The batteries take up what the model misses of the losses.
    private const double GapShare = 0.002;

    private readonly DispatchedDay dispatched;
    private readonly Outlook outlook;
    private readonly RevisionWindow window;
    private readonly double weight;
    private readonly AreaSolver solver;

    public RevisionProblem(
        DispatchedDay dispatched,
        Outlook outlook,
        RevisionRequest request,
        RevisionWindow window,
        CancellationToken cancellation
    )
    {
        (this.dispatched, this.outlook, this.window) = (dispatched, outlook, window);
        weight = Math.Max(request.Weight ?? DefaultWeight, LeastWeight);
        var (step, run, present) = (
            outlook.Now.Step,
            new PlanningRun(dispatched.Options),
            outlook.Present(cancellation)
        );
        var tariff = dispatched.TariffFrom(step, request.Networks, ObjectiveOf(dispatched))!;
        var cheapest = Math.Min(1, weight) * Math.Clamp(run.DownstreamWeight, LeastWeight, 1);
        tariff = tariff.RevisableFrom(window.End - step, Math.Min(1, LaterShare * weight)) with
        {
            MostWear = MostWearShare * cheapest * tariff.MostWear,
        };
        Blocks = outlook.BlocksOf(present, tariff, standsAlone: ahead => window.Holds(step + ahead), cancellation);
        Area = outlook.Future(present, Blocks, cancellation);
        solver = new(run, tariff.In(Blocks), dispatched.IsCoordinated);
    }

    /// <summary>
    /// The rest of the day. Once solved, it has the schedules for the revised plans, and their AC state.
    /// </summary>
    public Area Area { get; }

    public Blocks Blocks { get; }

    /// <summary>Whether the top network's plan is given, as a participant's is by its aggregator.</summary>
    public bool KeepsTopPlan { get; init; }

    public static string ObjectiveOf(DispatchedDay dispatched) =>
        dispatched.Options.Objective == Objectives.Cost ? Objectives.Cost : Objectives.Imbalance;

    /// <summary>Solves and runs the AC power flow, until that agrees with the model.</summary>
    /// <returns>By network, the change at each step of the window in per unit.</returns>
    public (Dictionary<string, double[]> Changes, bool Converged) Solve(CancellationToken cancellation)
    {
        Area.Linearize(cancellation);
        var charges = dispatched.PlannedCharges();
        var aims = Area.Networks.ToDictionary(network => network.Id, network => GoalOf(network.Id, charges));
        var gapKva = Math.Max(PlanningRun.AcGapKva, GapShare * Area.Top.Baseline!.SizeKva);
        for (var pass = 1; ; pass++)
        {
            var before = Area.CopySchedules();
            var proposals = solver.Solve(
                Area,
                goal => outlook.Promised(goal) with { Revision = aims[goal.Network.Id] },
                cancellation
            );
            var converged =
                !Area.FlowOrRetreat(before, cancellation) && Area.AcGapKva < gapKva && !Area.NeedsAnotherSolve();
            if (converged || pass == MaxPasses)
            {
                double[] ChangeIn(Proposal one) =>
                    [.. aims[one.Network.Id].Window.Select(step => one.PlanChange![step])];
                return (proposals.ToDictionary(proposal => proposal.Network.Id, ChangeIn), converged);
            }
        }
    }

    // The reserve is due at the end of the window, and of each whole hour in a longer one.
    private RevisionGoal GoalOf(string id, Dictionary<(string, string), double[]> charges)
    {
        var (day, now) = (dispatched.Day, outlook.Now);
        int[] steps = [.. Enumerable.Range(window.First, KeepsTopPlan && id == Area.Top.Id ? 0 : window.Steps)];
        var (hour, persistence) = (Math.Max(1, 60 / day.StepMinutes), dispatched.PersistenceOf(id));
        var since = (int)Math.Max(Math.Floor(now.Elapsed), -day.Steps);
        var checkpoints = steps
            .Where(step => step == window.End - 1 || (step + 1 - window.First) % hour == 0)
            .Select(step => new Checkpoint(
                Blocks.At(step - now.Step),
                persistence.SpreadOfSum(since, step + 1) * day.StepHours,
                charges.ToDictionary(battery => battery.Key, battery => battery.Value[step])
            ));
        return new([.. steps.Select(step => Blocks.At(step - now.Step))], weight, [.. checkpoints]);
    }
}
