using Dispatch.Contracts;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>The part of a sheet that holds readings, without title, header, unit, subtotal and footer rows.</summary>
internal sealed class Table
{
    private readonly Sheet sheet;
    private readonly TableRows rows;

    public Table(Sheet sheet, DateSource dates)
    {
        (this.sheet, Dates, rows) = (sheet, dates, new(sheet, dates));
        var width =
            Count > 0
                ? Rows.Max(row => row.Width)
                : throw FileFaults.Unreadable("file", "has no row with both a time and a number");
        Head = new(rows.Head, sheet, dates, width);
        Columns = [.. Enumerable.Range(0, width).Skip(sheet.FirstColumn)];
        RefuseRaggedRows();
    }

    public DateSource Dates { get; }

    public TableHead Head { get; }

    public List<int> Columns { get; }

    /// <inheritdoc cref="TableHead.Headers"/>
    public string[] Headers => Head.Headers;

    /// <inheritdoc cref="TableHead.Units"/>
    public Unit?[] Units => Head.Units;

    public int Count => rows.Readings.Count;

    public IEnumerable<SheetRow> Rows => rows.Readings.Select(index => sheet[index]);

    /// <summary>The places of rows from all over the table.</summary>
    public IEnumerable<int> SampleIndices =>
        Math.Max(1, Count / Sheet.SampleRows) is var stride
            ? Enumerable.Range(0, (Count + stride - 1) / stride).Select(place => place * stride)
            : [];

    /// <summary>Of what was left out.</summary>
    public string[] Warnings =>
        [
            .. rows.Extra.Warnings,
            .. rows.Footer is { } footer
                ? [$"Line {footer.Line} and all after it were taken as a footer: {footer.Quoted()}."]
                : (string[])[],
        ];

    public SheetRow this[int index] => sheet[rows.Readings[index]];

    /// <summary>The row that has the date of a row: itself, or one above.</summary>
    public SheetRow DateRowOf(int index) => sheet[(rows.DateRows ?? rows.Readings)[index]];

    public Stamp StampOf(int index) =>
        Dates.Of(DateRowOf(index))
        ?? throw FileFaults.Unreadable(
            $"line {this[index].Line}, {Headers[Dates.Column]}",
            $"{FileFaults.Quote(Dates.TextOf(this[index]))} is no date"
                + (this[index].HasNumberBeside([]) ? "" : "; if another table starts there, upload it on its own")
        );

    /// <summary>A serial date or Unix time.</summary>
    public Stamp? NumberAsStamp(string cell) => Stamps.ParseNumber(cell, sheet.CountsFrom1904);

    /// <summary>Cells of a column from all over the table, without those that are missing.</summary>
    public List<string> Sample(int column) =>
        [.. SampleIndices.Select(index => this[index][column]).Where(cell => !Numbers.IsMissing(cell))];

    /// <summary>Whether over half of a column's sample passes the test.</summary>
    public bool Mostly(int column, Func<string, bool> test) =>
        Sample(column) is var cells && 2 * cells.Count(test) > cells.Count;

    /// <summary>A column so sparse that the sample misses its values is searched in full.</summary>
    public bool IsNumeric(int column) =>
        Sample(column).Count == 0 ? Rows.Any(row => Numbers.IsNumber(row[column])) : Mostly(column, Numbers.IsNumber);

    /// <summary>Takes out the headings and subtotals that have a date, and so are known only by their time.</summary>
    /// <param name="indices">In rising order.</param>
    public void LeaveOut(List<int> indices)
    {
        indices.ForEach(index => rows.Extra.LeaveOut(this[index]));
        foreach (var list in indices.Count == 0 ? [] : (List<int>?[])[rows.Readings, rows.DateRows])
        {
            indices.ForEach(index => list?[index] = -1);
            list?.RemoveAll(row => row < 0);
        }
    }

    public DispatchException Fault(int index, int column, string cause) =>
        FileFaults.Unreadable(
            $"line {this[index].Line}, {Headers[column]}",
            $"{FileFaults.Quote(this[index][column].TrimStart(Sheet.NumberMark))} {cause}"
        );

    // Cells beyond the header mean that a separator stands inside a value, and the columns after it have slipped.
    private void RefuseRaggedRows()
    {
        if (Head.Row is not { } header)
        {
            return;
        }

        foreach (var row in Rows.Where(row => row.Width > header.Width))
        {
            if (row.Cells().Skip(header.Width).Any(cell => cell.Length > 0))
            {
                throw FileFaults.Unreadable(
                    $"line {row.Line}",
                    $"has more cells than the header on line {header.Line}; "
                        + "a value that holds the separator needs quotation marks"
                );
            }
        }
    }
}
