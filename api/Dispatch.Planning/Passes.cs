using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Planning.Results;
using Dispatch.Threading;

namespace Dispatch.Planning;

/// <summary>
/// The centralized and the uncoordinated method. Each pass solves the linear model and runs the AC power flow, which
/// gives the next pass its constants. The slopes of the losses stay those of the idle grid: renewed, they make the
/// passes oscillate.
/// </summary>
internal sealed class Passes
{
    private const int DefaultMaxPasses = 24;

    // Prices take the batteries far from the idle state, so the first passes are sure to be followed by others.
    private const int MostDrafts = 4;
    private const double DraftGapKva = 1;

    private readonly PlanningInputs inputs;
    private readonly Area area;
    private readonly DispatchRequest request;
    private readonly PlanningRun run;
    private readonly List<Goal> goals;
    private readonly List<DispatchProblem> problems;

    public Passes(PlanningInputs inputs, Horizon horizon, DispatchRequest request, PlanningRun run)
    {
        (this.inputs, area, this.request, this.run) = (inputs, new(inputs, horizon), request, run);
        var (together, tariff) = (
            request.Method == DispatchMethods.Centralized,
            Tariff.Of(inputs, run.Objective, horizon)
        );
        goals = together ? Goal.Coordinated(area, run, tariff) : Goal.Alone(area, run, tariff);
        tariff?.StartLossPrices(goals);
        problems = together ? [new(goals)] : goals.ConvertAll(goal => new DispatchProblem([goal]));
    }

    private bool PaysForEnergy => run.Objective == Objectives.Cost;

    public DispatchResult Run(CancellationToken cancellation)
    {
        run.Report(new() { Message = "Power flow with idle batteries", Pass = 0 });
        area.Flow(cancellation);
        area.Linearize(cancellation);
        var ending = Repeat(cancellation);
        var reports = goals.ConvertAll(NetworkReport.Of);
        if (request.StrictLimits == true)
        {
            StrictLimits.Enforce(reports, []);
        }

        return ResultReport.Of(request.Method, area.Horizon, run, reports, ending).Billed(inputs, area, reports);
    }

    private Ending Repeat(CancellationToken cancellation)
    {
        var (passes, converged, raisesPrice) = (0, false, new bool[problems.Count]);
        var (maxPasses, isDraft) = (request.MaxPasses ?? DefaultMaxPasses, PaysForEnergy);
        while (!converged && passes < maxPasses)
        {
            var gap = passes == 0 ? (double?)null : area.AcGapKva;
            passes++;
            run.Report(
                new()
                {
                    Message = $"Pass {passes}",
                    Pass = passes,
                    AcGapKva = gap,
                }
            );
            isDraft &= passes <= MostDrafts && passes < maxPasses && !(gap < DraftGapKva);
            if (passes == 2 && PaysForEnergy)
            {
                MoveModel(cancellation);
            }

            if (area.TryAdvance(() => Solve(raisesPrice, isDraft, cancellation), cancellation) is not { } solutions)
            {
                return new(Converged: false, passes, area.AcGapKva, null, Ending.NoOptimum);
            }

            raisesPrice = Array.ConvertAll(solutions, solution => solution.NeedsRaisedPrice);
            if (!isDraft && area.AcGapKva < PlanningRun.AcGapKva && !area.NeedsAnotherSolve())
            {
                converged = !area.Refine(run);
            }
        }

        return new(converged, passes, area.AcGapKva, null);
    }

    // Once, to where the first pass has taken the batteries. Losses get a new price only where a peak or a limit
    // makes them far dearer: smaller changes gain a ten-thousandth of the bill, and cost a pass.
    private void MoveModel(CancellationToken cancellation)
    {
        area.Networks.ForEach(network => network.LossPrices.Follow(Tariff.ScaleKw2PerKw));
        try
        {
            area.Linearize(cancellation);
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            // The slopes of the idle grid serve too, with more passes.
        }
    }

    private Solution[] Solve(bool[] raisesPrice, bool isDraft, CancellationToken cancellation)
    {
        var solutions = new Solution[problems.Count];
        ParallelLoop.For(problems.Count, index =>
            solutions[index] = problems[index].Solve(cancellation, raisesPrice: raisesPrice[index], isDraft: isDraft)
        );
        return solutions;
    }
}
