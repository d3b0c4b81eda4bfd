using Dispatch.Contracts;
using PublicHoliday;

namespace Dispatch.Forecasting;

internal enum DayType
{
    Working,
    Saturday,
    Sunday,
}

/// <summary>Tells working days, Saturdays, and Sundays with holidays apart.</summary>
public sealed class DayTypes(ScenarioOptions options)
{
    private readonly HashSet<DateOnly> holidays = [.. options.Holidays ?? []];
    private readonly HashSet<int> years = [];

    public static IEnumerable<string> Countries => Enum.GetNames<PublicHolidayCountryCode>().Select(code => code.ToUpperInvariant()).Order();

    internal DayType Of(DateOnly date)
    {
        if (options.Country is { } country && years.Add(date.Year))
        {
            var calendar = PublicHolidayFactory.GetPublicHolidayForCountry(Enum.Parse<PublicHolidayCountryCode>(country, ignoreCase: true));
            holidays.UnionWith(calendar.PublicHolidays(date.Year).Select(DateOnly.FromDateTime));
        }

        return date.DayOfWeek == DayOfWeek.Sunday || holidays.Contains(date) ? DayType.Sunday
            : date.DayOfWeek == DayOfWeek.Saturday ? DayType.Saturday
            : DayType.Working;
    }
}
