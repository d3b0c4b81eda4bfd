using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Times;

/// <summary>Finds which columns tell the time, and reads each row's.</summary>
internal sealed class TimeColumns
{
    private readonly Table table;
    private readonly TimeOfDay? timeOfDay;

    public TimeColumns(Table table, Conventions conventions, string? givenOrder, Evidence evidence)
    {
        this.table = table;
        var others = table.Columns.Except(table.Dates.InHeadings ? [] : table.Dates.Columns).ToList();
        var (days, hasTimes) = ReadDays();

        // Dates without a time of day leave that to the headers, or to another column.
        if (!hasTimes)
        {
            DayColumns = DayColumn.Find(table, others);
            timeOfDay = DayColumns.Count == 0 ? TimeOfDay.Find(table, others) : null;
        }

        DateOrder = DateOrders.Choose(
            days,
            table,
            isDaily: !hasTimes && timeOfDay is null && DayColumns.Count == 0,
            givenOrder,
            evidence
        );
        table.LeaveOut(DatedExtras.Labelled(table, others));
        table.LeaveOut(
            timeOfDay is not null ? DatedExtras.WithoutTime(table, timeOfDay.Columns[0])
            : hasTimes ? DatedExtras.WithBareDate(table)
            : []
        );
        Used = [.. table.Dates.Columns.Union(timeOfDay?.Columns ?? [])];
        Description = string.Join(" and ", Used.Select(column => FileFaults.Quote(table.Headers[column])));
        Zone = conventions.ChooseZone(Description);

        // A further column of times, such as each interval's other end, holds no readings either.
        var further = others.Except(Used).Except(DayColumns.Select(day => day.Column)).Where(HoldsTimes).ToList();
        var otherEnd = new OtherEnd(table, StatedStamps.NamedBy(Description), further, others);
        Moments = new Moment[table.Count];
        var facts = ReadMoments(otherEnd);
        facts = DayColumns.Count > 0 ? ClockFacts.Of(DayColumns.Select(day => day.Clock), areHeaders: true) : facts;
        Stated = StatedStamps.Of(facts, HeadersOf(Used), HeadersOf(further));
        Used.AddRange([.. further, .. otherEnd.Durations]);
    }

    /// <summary>The columns that hold no readings.</summary>
    public List<int> Used { get; }

    /// <summary>The headers of the columns that the time was read from.</summary>
    public string Description { get; }

    /// <summary>Of the stamps that have no offset.</summary>
    public string Zone { get; }

    /// <summary>dmy, mdy or ymd.</summary>
    public string DateOrder { get; }

    /// <summary>By row.</summary>
    public Moment[] Moments { get; }

    /// <summary>With a row per day: the columns of its readings, each with its time or period.</summary>
    public List<DayColumn> DayColumns { get; } = [];

    public StatedStamps Stated { get; }

    private string[] HeadersOf(List<int> columns) => [.. columns.Select(column => table.Headers[column])];

    private bool HoldsTimes(int column) =>
        table.Mostly(column, cell =>
            (!Numbers.IsNumber(cell) && Stamps.Parse(cell) is not null) || Stamps.ParseClock(cell) is not null
        ) || HoldsNumberedTimes(column);

    // No reading happens to be its own row's time, give or take a day.
    private bool HoldsNumberedTimes(int column) =>
        table.Units[column] is null
        && table.SampleIndices.All(row =>
            (table.NumberAsStamp(table[row][column])?.Date(DateOrder) - table.StampOf(row).Date(DateOrder))
                ?.Duration()
                .TotalDays <= 1
        )
        && (StatedStamps.NamedBy(table.Headers[column]) is not null || DateColumns.NamesTime(table.Headers[column]));

    private (List<Stamp> Days, bool HasTimes) ReadDays()
    {
        var (days, hasTimes) = (new List<Stamp>(), false);
        for (var row = 0; row < table.Count; row++)
        {
            var stamp = table.StampOf(row);
            hasTimes |= stamp.HasTime;
            if (days.Count == 0 || days[^1] != stamp with { Clock = null })
            {
                days.Add(stamp with { Clock = null });
            }
        }

        return (days, hasTimes);
    }

    // A date that has neither a time nor a period stands for its midnight.
    private Clock ClockOf(int row) => timeOfDay?.ClockOf?.Invoke(row) ?? table.StampOf(row).Clock ?? default;

    private ClockFacts ReadMoments(OtherEnd otherEnd)
    {
        var facts = default(ClockFacts);
        var rows = Enumerable.Range(0, Math.Min(table.Count, 100_000));
        var areRanges = timeOfDay?.PeriodOf is null && Clock.OffsetsAreRanges(rows.Select(row => (Clock?)ClockOf(row)));
        for (var row = 0; row < table.Count; row++)
        {
            var stamp = table.StampOf(row);
            var day = stamp.Date(DateOrder) ?? throw NoDate(row);
            if (timeOfDay?.PeriodOf is { } periodOf)
            {
                Moments[row] = new(day, periodOf(row));
                continue;
            }

            var clock = timeOfDay is null ? stamp.Clock ?? default : ClockOf(row);
            clock = areRanges ? clock.AsRange() : clock;
            if (clock.ZoneName is { } name)
            {
                clock = clock with { Offset = Conventions.OffsetNamed(name, Zone, day, table[row].Line) };
            }

            facts = facts.With(clock);
            var moment = Moment.At(day, clock);
            Moments[row] = clock.IsRange
                ? moment
                : moment with
                {
                    Seconds = otherEnd.SecondsOf(row, moment, DateOrder),
                };
        }

        return facts;
    }

    private Contracts.DispatchException NoDate(int row) =>
        FileFaults.Unreadable(
            $"line {table.DateRowOf(row).Line}, {table.Headers[table.Dates.Column]}",
            $"{FileFaults.Quote(table.Dates.TextOf(table.DateRowOf(row)))} is no date in the order {DateOrder}"
        );
}
