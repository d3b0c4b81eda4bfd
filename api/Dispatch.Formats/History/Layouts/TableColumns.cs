using Dispatch.Formats.History.Tables;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>
/// What the columns beside a table's times are for: readings, tags, units, or nothing that is stored.
/// </summary>
internal sealed class TableColumns
{
    /// <param name="wanted">The header or tag of the only series to take, if the user names one.</param>
    public TableColumns(Table table, TimeColumns time, string? wanted)
    {
        (Table, Time) = (table, time);
        Others =
        [
            .. table
                .Columns.Except(time.Used)
                .Except(time.DayColumns.Select(day => day.Column))
                .Where(column => table.Rows.Any(row => !Numbers.IsMissing(row[column]))),
        ];
        Units = new(table, Others);
        var byHeader = Others.FindAll(column => SheetLayouts.Matches(table.Headers[column], wanted));
        Tags = new TagColumns(table, time, Others, Units.Columns).Find(byHeader.Count == 0 ? wanted : null);
        Values =
            time.DayColumns.Count > 0 ? []
            : byHeader.Count > 0 ? byHeader
            : FindValues();
    }

    public Table Table { get; }

    public TimeColumns Time { get; }

    /// <summary>The columns that are neither time nor empty.</summary>
    public List<int> Others { get; }

    public UnitColumns Units { get; }

    public List<int> Tags { get; }

    /// <summary>The columns of readings, unless the table has a row per day.</summary>
    public List<int> Values { get; }

    /// <summary>The rows of each tag. Without tags, all have the empty one.</summary>
    public IEnumerable<(string Tag, List<int> Rows)> RowsByTag()
    {
        OrderedDictionary<string, List<int>> rows = [];
        for (var row = 0; row < Table.Count; row++)
        {
            var tag = TagColumns.TagOf(Table[row], Tags);
            (rows.TryGetValue(tag, out var known) ? known : rows[tag] = []).Add(row);
        }

        return rows.Select(tag => (tag.Key, tag.Value));
    }

    public IEnumerable<string> AllNumbers() =>
        Others
            .Except(Tags)
            .Where(column => !CodeColumns.Holds(Table, column, Units.Columns.Count > 0))
            .Concat(Time.DayColumns.Select(day => day.Column))
            .SelectMany(column => Table.Rows.Select(row => row[column]));

    public string[] Warnings() =>
        Others.Except(Tags).Except(Values).Except(Units.Columns).ToList() is { Count: > 0 } unused
            ?
            [
                "These columns were not taken as series: "
                    + $"{FileFaults.List(unused.Select(column => FileFaults.Quote(Table.Headers[column])))}.",
            ]
            : [];

    // Beside tags, numbers without a unit are likely to be codes, if others have one. A price among
    // them would rename each tag's readings, so it is read only on request.
    private List<int> FindValues()
    {
        var numeric = Others.Except(Tags).Where(Table.IsNumeric).ToList();
        var withUnit = numeric.FindAll(column => Table.Units[column] is { Price: null });
        return Tags.Count > 0 && withUnit.Count > 0 ? withUnit
            : numeric.FindAll(column => !CodeColumns.Holds(Table, column, Units.Columns.Count > 0))
                is { Count: > 0 } readings
                ? readings
            : numeric;
    }
}
