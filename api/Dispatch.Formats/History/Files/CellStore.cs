using System.Text;

namespace Dispatch.Formats.History.Files;

/// <summary>
/// The cells of a file as UTF-8, end to end. A string for each would take ten times the file, and pages grow without
/// being copied.
/// </summary>
internal sealed class CellStore
{
    /// <summary>In characters, so that any cell fits a page.</summary>
    public const int LongestCell = 1 << 16;

    private const int PageBytes = 4 * LongestCell;
    private readonly List<byte[]> pages = [];
    private readonly Offsets cellEnds = new(),
        rowEnds = new();

    // Only the rows whose line does not follow that of the row before.
    private readonly List<int> jumpRows = [],
        jumpLines = [];
    private int end,
        lastLine = -1;

    public int RowCount => rowEnds.Count;

    /// <summary>Adds a row, unless it is empty.</summary>
    public void Add(int line, string[] cells)
    {
        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            return;
        }

        if (line != lastLine + 1)
        {
            jumpRows.Add(RowCount);
            jumpLines.Add(line);
        }

        lastLine = line;
        foreach (var cell in cells)
        {
            Append(cell.Length <= LongestCell ? cell : throw FileFaults.Unreadable($"line {line}", "has a vast cell"));
            cellEnds.Add(end);
        }

        rowEnds.Add(cellEnds.Count);
    }

    public int WidthOf(int row) => rowEnds[row] - rowEnds[row - 1];

    public int LineOf(int row)
    {
        var jump = jumpRows.BinarySearch(row) is var found && found < 0 ? ~found - 1 : found;
        return jumpLines[jump] + row - jumpRows[jump];
    }

    public string TextOf(int row, int column)
    {
        var cell = rowEnds[row - 1] + column;
        var (from, to) = (cellEnds[cell - 1], cellEnds[cell]);
        if (from == to)
        {
            return "";
        }

        // A cell that did not fit the rest of a page starts the next.
        var page = (to - 1) / PageBytes;
        from = Math.Max(from, page * PageBytes);
        return Encoding.UTF8.GetString(pages[page], from % PageBytes, to - from);
    }

    private void Append(string cell)
    {
        if (cell.Length == 0)
        {
            return;
        }

        if (Encoding.UTF8.GetByteCount(cell) > (pages.Count * PageBytes) - end)
        {
            end = pages.Count * PageBytes;
            pages.Add(
                end < int.MaxValue - PageBytes
                    ? new byte[PageBytes]
                    : throw FileFaults.Unreadable("file", "holds more than 2 GB of text; upload it in parts")
            );
        }

        end += Encoding.UTF8.GetBytes(cell, pages[^1].AsSpan(end % PageBytes));
    }

    /// <summary>A list of ends in pages. The one before the first is 0.</summary>
    private sealed class Offsets
    {
        private const int PageLength = 1 << 14;
        private readonly List<int[]> pages = [];

        public int Count { get; private set; }

        public int this[int index] => index < 0 ? 0 : pages[index / PageLength][index % PageLength];

        public void Add(int offset)
        {
            if (Count % PageLength == 0)
            {
                pages.Add(new int[PageLength]);
            }

            pages[^1][Count++ % PageLength] = offset;
        }
    }
}
