using Dispatch.Series;
using NodaTime;

namespace Dispatch.Forecasting;

/// <summary>
/// The past days that a set is made from, oldest first, and then the target day. Days are known by their place here.
/// </summary>
internal sealed class Calendar
{
    public Calendar(DateOnly first, DateOnly last, LocalDay target, DateTimeZone zone, DayTypes types, int lead)
    {
        Days =
        [
            .. Enumerable
                .Range(0, Math.Max(0, last.DayNumber - first.DayNumber + 1))
                .Select(day => LocalDay.Of(first.AddDays(day), zone, target.StepMinutes)),
            target,
        ];
        (Types, Lead) = ([.. Days.Select(day => types.Of(day.Date))], lead);
    }

    public LocalDay[] Days { get; }

    public DayType[] Types { get; }

    /// <summary>The days from the last one that is known to the target.</summary>
    public int Lead { get; }

    /// <summary>The place of the target day, which is also the number of past days.</summary>
    public int Target => Days.Length - 1;

    /// <summary>Of any date. One outside the calendar is known only by its weekday.</summary>
    public DayType TypeOf(DateOnly date) =>
        date.DayNumber - Days[0].Date.DayNumber is var day && day >= 0 && day < Target
            ? Types[day]
            : DayTypes.ByWeekday(date);

    public int Slots => Days[^1].SlotCount;
}
