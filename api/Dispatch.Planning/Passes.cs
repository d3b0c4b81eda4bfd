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

    // A limit on the very edge may hold in one pass's model and not in the next one's, again and again.
    private const int MostReturnsToUsualPrice = 2;

    private readonly PlanningInputs inputs;
    private readonly Area area;
    private readonly DispatchRequest request;
    private readonly PlanningRun run;
    private readonly List<Goal> goals;
    private readonly List<DispatchProblem> problems;
    private int returnsToUsualPrice;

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

    private int MaxPasses => request.MaxPasses ?? DefaultMaxPasses;

    private double ToleranceKva => GridSize.Of(area.Top, inputs).ToleranceKw;

    private bool Trades => run.Objective == Objectives.Cost;

    public DispatchResult Run(CancellationToken cancellation)
    {
        run.Report(new() { Message = "Power flow with idle batteries", Pass = 0 });
        area.Flow(cancellation);
        area.Linearize(cancellation);
        if (Trades && MaxPasses > 1)
        {
            StartFromMeanDay(cancellation);
        }

        var ending = Repeat(cancellation);
        var reports = ParallelLoop.Map(goals, NetworkReport.Of);
        if (request.StrictLimits == true)
        {
            StrictLimits.Enforce(reports, []);
        }

        return ResultReport.Of(request.Method, area.Horizon, run, reports, ending).Billed(inputs, area, reports);
    }

    // Most of what the batteries do is the same in all scenarios. So the model moves to the mean day's schedules.
    private void StartFromMeanDay(CancellationToken cancellation)
    {
        var mean = new Passes(
            MeanDay.Of(inputs, area.Horizon),
            area.Horizon with
            {
                Probabilities = [1],
            },
            request,
            run
        );
        try
        {
            mean.area.Flow(cancellation);
            mean.area.Linearize(cancellation);
            mean.area.TryAdvance(() => mean.Solve(new bool[problems.Count], isDraft: true, cancellation), cancellation);
            var idle = area.CopySchedules();
            MeanDay.Spread(mean.area, area);
            area.FlowOrRetreat(idle, cancellation);
            area.Linearize(cancellation);
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            // The slopes of the idle grid serve too, with more passes.
        }
    }

    private Ending Repeat(CancellationToken cancellation)
    {
        var (gaps, converged, isDraft, raisesPrice) = (new List<double>(), false, Trades, new bool[problems.Count]);
        while (!converged && gaps.Count < MaxPasses)
        {
            var pass = gaps.Count + 1;
            run.Report(
                new()
                {
                    Message = $"Pass {pass}",
                    Pass = pass,
                    AcGapKva = gaps is [.., var last] ? last : null,
                }
            );
            isDraft &= pass <= MostDrafts && pass < MaxPasses && !MayBeLast(gaps);
            if (area.TryAdvance(() => Solve(raisesPrice, isDraft, cancellation), cancellation) is not { } solutions)
            {
                return new(Converged: false, pass, area.AcGapKva, null, Ending.NoOptimum);
            }

            gaps.Add(area.AcGapKva);
            var mayReturn = !isDraft && returnsToUsualPrice < MostReturnsToUsualPrice;
            var returns =
                mayReturn && solutions.Any(solution => solution is { NeedsRaisedPrice: true, GivesWay: true });
            raisesPrice = Array.ConvertAll(solutions, solution =>
                solution.NeedsRaisedPrice && !(mayReturn && solution.GivesWay)
            );
            returnsToUsualPrice += returns ? 1 : 0;
            if (!isDraft && !returns && gaps[^1] < ToleranceKva && !area.NeedsAnotherSolve())
            {
                converged = !area.Refine(run);
            }

            // Losses get a new price only where a peak or a limit makes them far dearer. Smaller changes gain a
            // ten-thousandth of the bill, and cost a pass.
            if (pass == 1)
            {
                area.Networks.ForEach(network => network.LossPrices.Follow(Tariff.ScaleKw2PerKw));
            }
        }

        return new(converged, gaps.Count, area.AcGapKva, null);
    }

    // The gap shrinks by about the same factor in each pass.
    private bool MayBeLast(List<double> gaps) =>
        (gaps is [.., var latest] && latest < ToleranceKva)
        || (gaps is [.., var before, var last] && last * last / before < ToleranceKva);

    private Solution[] Solve(bool[] raisesPrice, bool isDraft, CancellationToken cancellation)
    {
        var solutions = new Solution[problems.Count];
        ParallelLoop.For(problems.Count, index =>
            solutions[index] = problems[index].Solve(cancellation, raisesPrice: raisesPrice[index], isDraft: isDraft)
        );
        return solutions;
    }
}
