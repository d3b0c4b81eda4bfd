namespace Dispatch.Formats.History.Times;

/// <summary>
/// A time of day as written, up to 24:00. What follows it is a UTC offset, the end of a range, or "-05:00", which could
/// be either.
/// </summary>
internal readonly record struct Clock(TimeSpan Time, TimeSpan? Offset, bool IsRange)
{
    /// <summary>The time of day at which a range ends.</summary>
    public TimeSpan? Until { get; init; }

    /// <summary>An abbreviation such as CST, which means something only in a known zone.</summary>
    public string? ZoneName { get; init; }

    /// <summary>
    /// "00:00-00:15" reads as an offset, but offsets do not keep changing, or always lie just after the time.
    /// </summary>
    public static bool OffsetsAreRanges(IEnumerable<Clock?> clocks) =>
        clocks.Select(clock => clock?.Offset).Distinct().Take(5).Count() switch
        {
            1 => false,
            < 5 => clocks.All(clock => (-clock?.Offset - clock?.Time)?.TotalMinutes is > 0 and <= 60),
            _ => true,
        };

    public Clock AsRange() => this with { Offset = null, IsRange = true, Until = Until ?? -Offset };
}

/// <summary>A date as written: three numbers, in a known order or not, and perhaps a time.</summary>
internal readonly record struct Stamp(int First, int Second, int Third, string? Order, Clock? Clock)
{
    /// <summary>Whether it has a time of day other than midnight.</summary>
    public bool HasTime => Clock?.Time.Ticks > 0;

    /// <summary>Equal for the stamps of one day that are written alike.</summary>
    public (int, int, int) Day => (First, Second, Third);

    /// <summary>
    /// Null if there is no such date. The order that is passed counts only where the stamp has none of its own.
    /// </summary>
    public DateTime? Date(string order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            "ymd" => (First, Second, Third),
            "dmy" => (Third, Second, First),
            _ => (Third, First, Second),
        };

        // A year of two digits lies between 1970 and 2069.
        year +=
            year >= 100 ? 0
            : year < 70 ? 2000
            : 1900;
        return
            year is >= 1900 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    public static Stamp Of(DateTime time, TimeSpan? offset) =>
        new(time.Year, time.Month, time.Day, "ymd", new(time.TimeOfDay, offset, false));
}
