using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Revising;

/// <summary>The steps of a day whose plan a revision may change. Past the day's end there are none.</summary>
internal readonly record struct RevisionWindow(int First, int End)
{
    private const int DefaultMinutes = 60;

    public int Steps => End - First;

    public static int LeadMinutesOf(RevisionOptions options) => options.LeadMinutes ?? DefaultMinutes;

    /// <summary>A step belongs to a window if it starts within it.</summary>
    public static int StepsOf(RevisionOptions options, Horizon day) =>
        ((options.WindowMinutes ?? DefaultMinutes) + day.StepMinutes - 1) / day.StepMinutes;

    /// <summary>It starts with the first step at or after the request's time and lead.</summary>
    public static RevisionWindow Of(RevisionRequest request, Horizon day)
    {
        var ticks = (request.Time - day.Start + TimeSpan.FromMinutes(LeadMinutesOf(request))).Ticks;
        var stepTicks = day.StepMinutes * TimeSpan.TicksPerMinute;
        var first = (int)Math.Clamp((ticks + stepTicks - 1) / stepTicks, 0, day.Steps);
        return new(first, Math.Min(day.Steps, first + StepsOf(request, day)));
    }

    public bool Holds(int step) => step >= First && step < End;
}
