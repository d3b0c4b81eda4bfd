using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Server.Routines;

/// <summary>When a routine plans and revises, by the top network's clocks.</summary>
internal sealed class Timetable(Routine routine, string zone)
{
    public DateOnly DateAt(DateTimeOffset time) => LocalDay.DateAt(time, zone);

    public DateTimeOffset StartOf(DateOnly date) => LocalDay.StartOf(date, LocalDay.FindZone(zone)!);

    /// <summary>The planAt of the day before.</summary>
    public DateTimeOffset PlanningTimeOf(DateOnly date) =>
        LocalDay.At(date.AddDays(-1), LocalDay.ParseTime(routine.PlanAt)!.Value, LocalDay.FindZone(zone)!);

    /// <summary>The first day whose planning lies ahead.</summary>
    public DateOnly NextDateAfter(DateTimeOffset time) =>
        Enumerable.Range(0, 4).Select(DateAt(time).AddDays).First(date => PlanningTimeOf(date) > time);

    /// <summary>The first day within a year that is no whole number of steps.</summary>
    public DateOnly? FindUnevenDayFrom(DateOnly first) =>
        Enumerable
            .Range(0, 366)
            .Select(first.AddDays)
            .Where(date =>
                (StartOf(date.AddDays(1)) - StartOf(date)).TotalMinutes % (routine.Scenarios ?? new()).MinutesPerStep
                > 0
            )
            .Min(date => (DateOnly?)date);

    /// <summary>Null if it does not revise.</summary>
    public DateTimeOffset? NextRevisionAfter(DateTimeOffset time) =>
        RevisionsAround(time).Where(due => due > time).Min(due => (DateTimeOffset?)due);

    public DateTimeOffset? LastRevisionBy(DateTimeOffset time) =>
        RevisionsAround(time).Where(due => due <= time).Max(due => (DateTimeOffset?)due);

    /// <summary>Where the window of a revision at some time lies.</summary>
    public DateTimeOffset AfterLead(DateTimeOffset time) =>
        time.AddMinutes(routine.Revisions?.LeadMinutes ?? DispatchedDay.DefaultRevisionMinutes);

    // Windows of whole steps follow each other from the start of each day, and each is revised its lead time ahead.
    private IEnumerable<DateTimeOffset> RevisionsAround(DateTimeOffset time)
    {
        var (lead, step) = (AfterLead(time) - time, (routine.Scenarios ?? new()).MinutesPerStep);
        var minutes =
            step
            * Math.Ceiling((double)(routine.Revisions?.WindowMinutes ?? DispatchedDay.DefaultRevisionMinutes) / step);
        foreach (var date in routine.Revisions is null ? [] : Enumerable.Range(0, 4).Select(DateAt(time).AddDays))
        {
            for (
                var (start, end) = (StartOf(date), StartOf(date.AddDays(1)));
                start < end;
                start = start.AddMinutes(minutes)
            )
            {
                yield return start - lead;
            }
        }
    }
}
