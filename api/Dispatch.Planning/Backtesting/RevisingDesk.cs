using Dispatch.Contracts;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// Revises a replayed day as an operator's script would: once for each window, at the last tick that leaves the lead
/// time, and from earlier readings alone, under ideal control too.
/// </summary>
internal sealed class RevisingDesk(DispatchedDay dayAhead, SimulatedGrid grid, Practice practice)
{
    private readonly ILookup<int, int> windowsByTick = WindowsByTick(dayAhead, grid, practice.Revisions);

    /// <summary>With the plans in force.</summary>
    public DispatchedDay Plan { get; private set; } = dayAhead;

    /// <summary>Those that changed a plan.</summary>
    public List<Revision> Made { get; } = [];

    /// <summary>The requests for the next day's first hours, with the charges that are expected at its start.</summary>
    public List<RevisionRequest> ForNextDay { get; } = [];

    /// <returns>False if a revision that was due found no answer.</returns>
    public bool ReviseAt(int tick, CancellationToken cancellation)
    {
        var answered = true;
        foreach (var request in tick == 0 ? practice.FromDayBefore : [])
        {
            answered &= Revise(request, cancellation) is not null;
        }

        foreach (var firstStep in windowsByTick[tick])
        {
            var isOfNextDay = firstStep >= Plan.Day.Steps;
            if (!isOfNextDay || grid.TimeOf(tick) >= practice.NextPlanAt)
            {
                var request = RequestAt(tick);
                var revision = Revise(request, cancellation);
                answered &= revision is not null;
                ForNextDay.AddRange(isOfNextDay && revision is not null ? [AtDayEnd(request, revision)] : []);
            }
        }

        return answered;
    }

    // Windows follow each other from the start of a day, and again from that of the next.
    private static ILookup<int, int> WindowsByTick(DispatchedDay plan, SimulatedGrid grid, RevisionOptions? options)
    {
        var day = plan.Day;
        var windows = options is null ? [] : Enumerable.Range(0, day.Steps).Chunk(RevisionWindow.StepsOf(options, day));
        var (firsts, lead) = (
            windows.Select(window => window[0]).ToList(),
            RevisionWindow.LeadMinutesOf(options ?? new())
        );
        return firsts
            .Concat(firsts.Select(step => day.Steps + step))
            .ToLookup(step => (int)Math.Floor((double)((step * day.StepMinutes) - lead) / grid.Ticks.StepMinutes));
    }

    private static RevisionRequest AtDayEnd(RevisionRequest request, Revision today) =>
        request with
        {
            Networks = today.Networks.ToDictionary(
                network => network.Network,
                network => new Measurements { Soc = network.FinalSoc }
            ),
        };

    private Revision? Revise(RevisionRequest request, CancellationToken cancellation)
    {
        try
        {
            var revision = new Reviser(Plan).Revise(request, cancellation);
            if (revision.Number > Plan.Revision)
            {
                Made.Add(revision);
                Plan = Plan.Following(revision);
            }

            return revision;
        }
        catch (DispatchException exception)
            when (exception.Code is ProblemCodes.SolverFailed or ProblemCodes.PowerFlowDiverged)
        {
            return null;
        }
    }

    // A reading is the mean of an interval that has passed, so each goes with the step that it was taken in.
    private RevisionRequest RequestAt(int tick)
    {
        var (time, minutes, options, meters) = (
            grid.TimeOf(tick),
            Plan.Day.StepMinutes,
            practice.Revisions!,
            practice.Meters!
        );
        var stepStart = grid.TimeOf(tick - (tick % grid.TicksPerStep));
        var starts = Enumerable
            .Range(0, 1 + (60 * DispatchedDay.EarlierHours / minutes))
            .Select(back => stepStart.AddMinutes(-back * minutes));
        return new()
        {
            LeadMinutes = options.LeadMinutes,
            WindowMinutes = options.WindowMinutes,
            Weight = options.Weight,
            Time = time,
            Networks = grid.Measure(
                tick,
                meters.LastReadBy(time).ToDictionary(one => one.Key, one => one.Value with { ActiveKw = null })
            ),
            Earlier =
            [
                .. starts.Select(start => new SetpointRequest
                {
                    Time = start,
                    Networks = meters.MeansFrom(start, time),
                }),
            ],
        };
    }
}
