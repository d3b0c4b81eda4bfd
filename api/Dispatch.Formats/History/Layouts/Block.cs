using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>Where one series' readings stand: the text of each, and the name of its column.</summary>
internal sealed record SeriesCells(string Name, Unit? Unit, Func<int, string> TextAt, Func<int, string> ColumnAt)
{
    /// <summary>What else the user may call it.</summary>
    public string[] OtherNames { get; init; } = [];

    /// <summary>Whether the format rules out a running total.</summary>
    public bool ArePerInterval { get; init; }
}

/// <summary>Readings that share their moments, such as the rows of one tag. Each has a moment and a line.</summary>
internal sealed record RowGroup(int Count, Func<int, Moment> MomentAt, Func<int, int> LineAt, List<SeriesCells> Series)
{
    /// <summary>Whether other readings stand in its rows, wanted or not.</summary>
    public bool HasSeveralColumns { get; init; }
}

/// <summary>What a layout finds in one table: its series, and what it says of their times and units.</summary>
/// <param name="Layout">As the upload's answer reports it.</param>
/// <param name="Time">The columns that gave the time.</param>
internal sealed record Block(
    string Layout,
    List<RowGroup> Groups,
    string Time,
    string Zone,
    StatedStamps Stated,
    string DateOrder
)
{
    public Unit? TitleUnit { get; init; }

    /// <summary>Where the format lays it down.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Every cell that may show the decimal mark, also of the series that are not wanted.</summary>
    public IEnumerable<string> AllNumbers { get; init; } = [];

    public IEnumerable<SeriesCells> Series => Groups.SelectMany(group => group.Series);

    /// <summary>The text of every reading, series by series.</summary>
    public IEnumerable<string> Cells() =>
        Groups.SelectMany(group =>
            group.Series.SelectMany(series => Enumerable.Range(0, group.Count).Select(series.TextAt))
        );

    public Block Only(Func<SeriesCells, bool> isWanted) =>
        this with
        {
            Groups =
            [
                .. Groups
                    .Select(group => group with { Series = [.. group.Series.Where(isWanted)] })
                    .Where(group => group.Series.Count > 0),
            ],
        };
}
