namespace Dispatch.Formats.History.Files;

/// <summary>A row of a sheet. Cells are trimmed, and those outside the sheet's columns are empty.</summary>
internal readonly struct SheetRow(Sheet sheet, int index)
{
    /// <summary>Its place in the sheet.</summary>
    public int Index => index;

    /// <summary>Its line in the file.</summary>
    public int Line => sheet.Cells.LineOf(index);

    public int FirstColumn => sheet.FirstColumn;

    public int Width => Math.Min(sheet.Cells.WidthOf(index), sheet.EndColumn);

    public string this[int column] =>
        column >= sheet.FirstColumn && column < Width ? sheet.Cells.TextOf(index, column) : "";

    /// <summary>From the file's first column on.</summary>
    public string[] Cells()
    {
        var cells = new string[Width];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column];
        }

        return cells;
    }

    public bool HasNumberBeside(ReadOnlySpan<int> columns)
    {
        for (var column = sheet.FirstColumn; column < Width; column++)
        {
            if (!columns.Contains(column) && Numbers.IsNumber(this[column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As a message shows it.</summary>
    public string Quoted() =>
        FileFaults.Quote(
            string.Join(' ', Cells().Where(cell => cell.Length > 0).Select(cell => cell.TrimStart(Sheet.NumberMark)))
        );
}

/// <summary>A file as cells of text, which is all that the later stages know of its format.</summary>
/// <param name="Format">The name under which the upload's answer reports it.</param>
internal sealed record Sheet(string Format, CellStore Cells)
{
    /// <summary>
    /// Marks a workbook's cell that holds a number and not text, so that its decimal point is beyond doubt.
    /// </summary>
    public const char NumberMark = '\u0001';

    /// <summary>How many rows are looked at to tell what a column holds.</summary>
    public const int SampleRows = 400;

    /// <summary>Of a text file.</summary>
    public string? Encoding { get; init; }

    /// <summary>Of a text file.</summary>
    public string? Separator { get; init; }

    /// <summary>Whether its serial dates count from 1904, as workbooks from a Mac may.</summary>
    public bool CountsFrom1904 { get; init; }

    /// <summary>With <see cref="EndColumn"/>, it narrows the sheet to one of several tables side by side.</summary>
    public int FirstColumn { get; init; }

    public int EndColumn { get; init; } = int.MaxValue;

    public int Count => Cells.RowCount;

    public IEnumerable<SheetRow> Rows => Enumerable.Range(0, Count).Select(index => this[index]);

    public SheetRow this[int index] => new(this, index);

    public Sheet AllColumns() => this with { FirstColumn = 0, EndColumn = int.MaxValue };
}
