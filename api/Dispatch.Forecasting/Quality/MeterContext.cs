using Dispatch.Contracts;
using NodaTime;

namespace Dispatch.Forecasting.Quality;

/// <summary>What the checks know of a series beside its values.</summary>
/// <param name="RatedKw">Of the profile that it serves; null if it serves none.</param>
internal sealed record MeterContext(
    SeriesKind Kind,
    double? RatedKw,
    DateTimeZone Zone,
    Func<DateOnly, DayType> TypeOf,
    IReadOnlyList<HistoryDecision> Decisions
);
