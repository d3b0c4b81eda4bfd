using Dispatch.Contracts;

namespace Dispatch.Forecasting;

/// <summary>The kinds of day on which loads behave alike. A holiday counts as a Sunday.</summary>
internal enum DayType
{
    Working,
    Saturday,
    Sunday,
}

/// <summary>Tells working days, Saturdays, and Sundays with holidays apart.</summary>
internal sealed class DayTypes(ScenarioOptions options)
{
    private readonly HashSet<DateOnly> holidays = [.. options.Holidays ?? []];
    private readonly HashSet<int> years = [];

    public DayType Of(DateOnly date)
    {
        if (options.Country is { } country && years.Add(date.Year))
        {
            holidays.UnionWith(HolidayCalendars.Of(country, date.Year));
        }

        return holidays.Contains(date) ? DayType.Sunday : ByWeekday(date);
    }

    public static DayType ByWeekday(DateOnly date) =>
        date.DayOfWeek switch
        {
            DayOfWeek.Sunday => DayType.Sunday,
            DayOfWeek.Saturday => DayType.Saturday,
            _ => DayType.Working,
        };
}
