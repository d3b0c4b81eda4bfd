namespace Dispatch.Formats.History.Times;

/// <summary>
/// When a reading was taken, as written: a time by the wall clock, or a day with the number of a period from 0. It is
/// kept small, since a file has millions.
/// </summary>
internal readonly record struct Moment
{
    private const short None = short.MinValue;
    private readonly short offsetMinutes,
        period;

    public Moment(DateTime wall, TimeSpan? offset) =>
        (Wall, offsetMinutes, period) = (wall, (short?)offset?.TotalMinutes ?? None, None);

    public Moment(DateTime day, int period) => (Wall, offsetMinutes, this.period) = (day, None, (short)period);

    /// <summary>Of a period that its day is too short for.</summary>
    public static Moment Never => new(DateTime.MinValue, offset: null);

    /// <summary>With a period, the start of its day.</summary>
    public DateTime Wall { get; }

    public TimeSpan? Offset => offsetMinutes == None ? null : TimeSpan.FromMinutes(offsetMinutes);

    public int? Period => period == None ? null : period;

    /// <summary>The length of its interval by the wall clock, where the file gives both ends; else 0.</summary>
    public int Seconds { get; init; }

    public static Moment At(DateTime day, Clock clock) =>
        new(day + clock.Time, clock.Offset) { Seconds = clock.Until is { } end ? SecondsBetween(clock.Time, end) : 0 };

    /// <summary>From one time of day to the next time that the clock shows another.</summary>
    public static int SecondsBetween(TimeSpan from, TimeSpan to) =>
        (to - from).TotalSeconds switch
        {
            > 0 and var seconds => (int)seconds,

            // The clock stood still or went back, as it does in autumn, unless this is a whole day.
            >= -3600 when from.Ticks > 0 => 0,
            var seconds => (int)seconds + 86_400,
        };
}
