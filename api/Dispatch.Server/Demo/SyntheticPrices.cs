using Dispatch.Contracts;

namespace Dispatch.Server.Demo;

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

    /// <summary>The series "price" for the day that starts then.</summary>
    public static SeriesValues Series(DateTimeOffset start) =>
        new()
        {
            Name = "price",
            Unit = "EUR/MWh",
            Start = start,
            StepMinutes = 60,
            Values = [.. ByHour.Select(price => (double?)price)],
        };
}
