using Dispatch.Contracts;
using Dispatch.Formats.Grids.Matpower;
using Dispatch.Formats.Grids.Pandapower;

namespace Dispatch.Formats.Grids;

/// <summary>The networks of a file, and the answer that describes them.</summary>
public sealed record GridImport(Network[] Networks, NetworkImport Report);

/// <summary>Reads a pandapower or MATPOWER file, told apart by their content.</summary>
public static class GridFile
{
    public static GridImport Read(ReadOnlySpan<byte> file, string id, bool split)
    {
        var text = TextDecoding.Decode(file).Text;
        var grid =
            text.AsSpan().TrimStart().StartsWith("{") ? PandapowerReader.Read(text)
            : text.Contains(".bus", StringComparison.Ordinal) ? MatpowerReader.Read(text)
            : throw FileFaults.Unreadable("file", "is neither pandapower JSON nor a MATPOWER case");
        if (grid.Refusals.Count > 0)
        {
            throw new DispatchException(ProblemCodes.UnsupportedElement, grid.Refusals);
        }

        if (grid.Slacks.Count == 0)
        {
            throw FileFaults.Unreadable("file", "has no slack (external grid) in service");
        }

        Plausibility.Warn(grid);
        return new Partition(grid, id, split).Import();
    }
}
