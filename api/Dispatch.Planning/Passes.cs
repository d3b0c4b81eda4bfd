using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Planning.Results;
using Dispatch.Threading;

namespace Dispatch.Planning;

/// <summary>
/// The centralized and the uncoordinated method. Each pass solves the linear model and runs the AC power flow, which
/// gives the next pass its constants. The slopes stay those of the idle grid: renewed, they make the passes oscillate.
/// </summary>
internal sealed class Passes
{
    private const int DefaultMaxPasses = 24;

    private readonly Area area;
    private readonly DispatchRequest request;
    private readonly PlanningRun run;
    private readonly List<Goal> goals;
    private readonly List<DispatchProblem> problems;

    public Passes(Area area, DispatchRequest request, PlanningRun run)
    {
        (this.area, this.request, this.run) = (area, request, run);
        var together = request.Method == DispatchMethods.Centralized;
        goals = area.Networks.ConvertAll(network =>
            together ? Goal.Coordinated(network, network == area.Top, run) : Goal.Alone(network, run)
        );
        problems = together ? [new(goals)] : goals.ConvertAll(goal => new DispatchProblem([goal]));
    }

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

        return ResultReport.Of(request.Method, area.Horizon, run, reports, ending);
    }

    private Ending Repeat(CancellationToken cancellation)
    {
        var (passes, converged, raisesPrice) = (0, false, new bool[problems.Count]);
        while (!converged && passes < (request.MaxPasses ?? DefaultMaxPasses))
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
            if (area.TryAdvance(() => Solve(raisesPrice, cancellation), cancellation) is not { } solutions)
            {
                return new(Converged: false, passes, area.AcGapKva, null, Ending.NoOptimum);
            }

            raisesPrice = Array.ConvertAll(solutions, solution => solution.NeedsRaisedPrice);
            if (area.AcGapKva < PlanningRun.AcGapKva && !area.NeedsAnotherSolve())
            {
                converged = !area.Refine(run);
            }
        }

        return new(converged, passes, area.AcGapKva, null);
    }

    private Solution[] Solve(bool[] raisesPrice, CancellationToken cancellation)
    {
        var solutions = new Solution[problems.Count];
        ParallelLoop.For(problems.Count, index =>
            solutions[index] = problems[index].Solve(cancellation, raisesPrice: raisesPrice[index])
        );
        return solutions;
    }
}
