using Dispatch.Contracts;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Tables;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>Tries the layouts on a sheet one by one, and keeps the series that the user wants.</summary>
internal sealed class SheetLayouts(HistoryOptions options, Evidence evidence, List<string> warnings)
{
    // Each gives null for a table that is not laid out its way. The last takes any.
    private static readonly (string Name, Func<TableColumns, List<RowGroup>?> Read)[] TableLayouts =
    [
        ("rowPerDay", RowPerDay.Read),
        ("rowPerReading", RowPerReading.Read),
        ("columnPerSeries", ColumnPerSeries.Read),
    ];

    public static bool Matches(string name, string? wanted) =>
        string.Equals(name, wanted?.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>A block for each table that has a wanted series.</summary>
    public List<Block> Read(Sheet sheet)
    {
        var blocks = Nem12.Read(sheet, options, warnings) is { } nem12 ? [nem12] : ReadTables(SideBySide.Split(sheet));
        var all = blocks.SelectMany(block => block.Series).ToList();
        if (options.Column is not { } wanted)
        {
            return all.Count > 0
                ? [.. blocks.Where(block => block.Groups.Count > 0)]
                : throw FileFaults.Unreadable("file", "has no column of numbers beside its times");
        }

        Func<SeriesCells, bool> isWanted = all.Exists(series => Matches(series.Name, wanted))
            ? series => Matches(series.Name, wanted)
            : series => series.OtherNames.Any(name => Matches(name, wanted));
        var numbers = blocks.SelectMany(block => block.AllNumbers);
        return all.Any(isWanted)
            ?
            [
                .. blocks
                    .Select(block => block.Only(isWanted) with { AllNumbers = numbers })
                    .Where(block => block.Groups.Count > 0),
            ]
            : throw FileFaults.NoTable(
                "column",
                $"no column or tag {FileFaults.Quote(wanted)}; there are "
                    + FileFaults.List(all.Select(series => FileFaults.Quote(series.Name)))
            );
    }

    // What stands to the right is often a summary, whose faults must not cost the readings.
    private List<Block> ReadTables(List<Sheet> parts)
    {
        List<Block> blocks = [ReadTable(parts[0])];
        if (parts.Count > 1)
        {
            var starts = FileFaults.List(parts.Select(part => $"{part.FirstColumn + 1}"));
            warnings.Add(
                $"The sheet was read as tables side by side, each with its own stamps, from the columns {starts} on."
            );
        }

        foreach (var part in parts.Skip(1))
        {
            try
            {
                blocks.Add(ReadTable(part));
            }
            catch (DispatchException exception)
            {
                warnings.Add($"The table from column {part.FirstColumn + 1} on was left out. {exception.Message}");
            }
        }

        return blocks;
    }

    private Block ReadTable(Sheet sheet)
    {
        var table = new Table(sheet, DateSource.Find(sheet));
        table = FullStamps.Beside(table) is { } stamps ? new(sheet, stamps) : table;
        var time = new TimeColumns(table, new(options), options.DateOrder, evidence);
        var columns = new TableColumns(table, time, options.Column);
        var (name, groups) = TableLayouts
            .Select(layout => (layout.Name, Groups: layout.Read(columns)))
            .First(layout => layout.Groups is not null);
        warnings.AddRange([.. table.Warnings, .. options.Column is null ? columns.Warnings() : []]);
        if (
            table.Dates.InHeadings
            && table.DateRowOf(0) is var heading
            && heading.Index == table.DateRowOf(table.Count - 1).Index
        )
        {
            warnings.Add($"The readings have no date, so that on line {heading.Line} was taken: {heading.Quoted()}.");
        }

        return new(
            name,
            groups!.FindAll(group => group.Series.Count > 0),
            time.Description,
            time.Zone,
            time.Stated,
            time.DateOrder
        )
        {
            TitleUnit = table.Head.TitleUnit,
            AllNumbers = columns.AllNumbers(),
        };
    }
}
