using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Leaves a file's storages as batteries and says so, or pins them to the file's power.</summary>
internal static class Storages
{
    public static void Settle(SourceGrid grid, bool isFixed)
    {
        if (!isFixed)
        {
            grid.Warnings.AddRange(grid.BatteryWarnings);
            grid.Batteries.ForEach(battery =>
                grid.Note(
                    "Each of these storages became a battery, which dispatches control. "
                        + "To keep them at the file's power, import with fixedStorage",
                    FileFaults.Quote(battery.Id)
                )
            );
            return;
        }

        foreach (var battery in grid.Batteries)
        {
            // A battery's power is what it injects. An idle one becomes a load.
            var (kw, kvar) = grid.Powers.GetValueOrDefault(battery.Id);
            var isLoad = kw <= 0;
            grid.AddLoadOrGenerator(
                isLoad,
                battery.Id,
                battery.Name,
                battery.Bus,
                Math.Abs(kw),
                isLoad ? 0 - kvar : kvar,
                scaling: 1,
                battery.IsInService,
                isFixed: true
            );
        }

        grid.Batteries.Clear();
    }
}
