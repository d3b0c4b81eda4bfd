using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>A time within a planned day, or before it.</summary>
/// <param name="Elapsed">In steps since the day's start.</param>
internal readonly record struct Moment(double Elapsed)
{
    public bool IsBeforeDay => Elapsed < 0;

    /// <summary>The first step that has not ended.</summary>
    public int Step => IsBeforeDay ? 0 : (int)Elapsed;

    /// <summary>The share of that step which has passed.</summary>
    public double Passed => IsBeforeDay ? 0 : Elapsed - Step;

    public static Moment Of(DateTimeOffset time, Horizon day) =>
        new((double)(time - day.Start).Ticks / (day.StepMinutes * TimeSpan.TicksPerMinute));
}
