using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Server.Synthetic;

/// <summary>
/// Made-up prices of a summer day: dear in the morning and the evening, and cheap under the noon sun.
/// </summary>
internal static class SyntheticPrices
{
    public const double ShortPerMwh = 50;
    public const double LongPerMwh = 20;

    /// <summary>In EUR/MWh, by local hour.</summary>
    public static IReadOnlyList<double> ByHour { get; } =
    [88, 82, 78, 76, 77, 84, 103, 118, 109, 86, 62, 41, 27, 19, 24, 43, 68, 94, 121, 146, 152, 131, 110, 95];

    /// <summary>The options that plan with <see cref="Series"/>.</summary>
    public static PriceOptions Options { get; } =
        new()
        {
            EnergySeries = "price",
            ShortPerMwh = ShortPerMwh,
            LongPerMwh = LongPerMwh,
        };

    /// <summary>The series "price" for some days in the zone of the <see cref="PaperGrids"/>.</summary>
    public static SeriesValues Series(DateOnly first, int days)
    {
        var zone = LocalDay.FindZone(PaperGrids.Zone)!;
        var hours = Enumerable.Range(0, days).SelectMany(day => LocalDay.Of(first.AddDays(day), zone, 60).Slots);
        return new()
        {
            Name = "price",
            Unit = "EUR/MWh",
            Start = LocalDay.StartOf(first, zone),
            StepMinutes = 60,
            Values = [.. hours.Select(hour => (double?)ByHour[hour])],
        };
    }
}
