using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Revising;

/// <summary>The steps of a day whose plan a revision may change. Past the day's end there are none.</summary>
internal readonly record struct RevisionWindow(int First, int End)
{
    // Of a network's flows. A smaller change is not worth announcing, and a second solve would not find it again.
    private const double LeastChangeShare = 1e-3;

    public int Steps => End - First;

    public static int LeadMinutesOf(RevisionOptions options) =>
        options.LeadMinutes ?? DispatchedDay.DefaultRevisionMinutes;

    /// <summary>A step belongs to a window if it starts within it.</summary>
    public static int StepsOf(RevisionOptions options, Horizon day) =>
        day.StepsFor(options.WindowMinutes ?? DispatchedDay.DefaultRevisionMinutes);

    /// <summary>It starts with the first step at or after the request's time and lead.</summary>
    public static RevisionWindow Of(RevisionRequest request, Horizon day)
    {
        var first = FirstStepFrom(request.Time - day.Start + TimeSpan.FromMinutes(LeadMinutesOf(request)), day);
        return new(first, Math.Min(day.Steps, first + StepsOf(request, day)));
    }

    /// <summary>Whether revisions from some moment on still have a whole window of the day to change.</summary>
    public static bool IsLeft(RevisionOptions? options, DateTimeOffset moment, Horizon day) =>
        options is not null
        && FirstStepFrom(moment.AddMinutes(LeadMinutesOf(options)) - day.Start, day) + StepsOf(options, day)
            <= day.Steps;

    /// <summary>Without the steps that had begun before a moment.</summary>
    public RevisionWindow From(DateTimeOffset moment, Horizon day) =>
        this with
        {
            First = Math.Clamp(FirstStepFrom(moment - day.Start, day), First, End),
        };

    /// <summary>A plan with those changes of the window's steps that are worth making.</summary>
    public double[] Changed(double[] planKw, IEnumerable<double> changesKw, double sizeKva)
    {
        var (changed, leastKw) = (planKw.ToArray(), Math.Max(PlanningRun.AcGapKva, LeastChangeShare * sizeKva));
        foreach (var (index, kw) in changesKw.Index())
        {
            changed[First + index] += Math.Abs(kw) >= leastKw ? kw : 0;
        }

        return changed;
    }

    public bool Holds(int step) => step >= First && step < End;

    private static int FirstStepFrom(TimeSpan sinceStart, Horizon day)
    {
        var stepTicks = day.StepMinutes * TimeSpan.TicksPerMinute;
        return (int)Math.Clamp((sinceStart.Ticks + stepTicks - 1) / stepTicks, 0, day.Steps);
    }
}
