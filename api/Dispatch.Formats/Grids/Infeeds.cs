using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Checks that the slacks of each island can be one connection, which has one voltage.</summary>
internal static class Infeeds
{
    // Of per-unit voltages and of degrees. It allows for numbers that were once stored in single precision.
    private const double Tolerance = 1e-7;

    public static void Check(SourceGrid grid)
    {
        ReplaceImpossibleVoltages(grid);
        var islands = Topology.Groups(grid.Buses.Select(bus => bus.Id), Topology.Links(grid.Whole()));
        foreach (var island in grid.Slacks.GroupBy(slack => islands[slack.Bus]))
        {
            var first = island.First();
            grid.Refusals.AddRange(
                island
                    .Where(slack => !Agree(slack, first))
                    .Select(slack => new Fault(
                        slack.Place,
                        $"holds {Setting(slack)}, but {first.Place} holds {Setting(first)} in the same island, and a "
                            + "network's connection has one voltage; open a switch between them, take one out of "
                            + "service, or, with no phase shift between them, give them the same voltage and angle"
                    ))
            );
            var buses = island.Select(slack => FileFaults.Quote(slack.Bus)).Distinct().ToList();
            if (buses.Count > 1)
            {
                grid.Note(
                    "The infeeds at these buses have one voltage, so they became one connection, whose power is "
                        + "their sum",
                    $"[{FileFaults.List(buses)}]"
                );
            }
        }

        grid.Refusals.ThrowIfAny(ProblemCodes.UnsupportedElement);
    }

    private static void ReplaceImpossibleVoltages(SourceGrid grid)
    {
        for (var index = 0; index < grid.Slacks.Count; index++)
        {
            if (grid.Slacks[index] is { VoltagePu: < 0.5 or > 1.5 } slack)
            {
                grid.Slacks[index] = slack with { VoltagePu = 1 };
                grid.Note(
                    "These slacks' voltages are outside 0.5 to 1.5 pu, so 1 pu was assumed; set connection.voltagePu",
                    $"{slack.Place} ({FileFaults.Figure(slack.VoltagePu)})"
                );
            }
        }
    }

    private static bool Agree(Slack one, Slack other) =>
        Math.Abs(one.VoltagePu - other.VoltagePu) <= Tolerance
        && Math.Abs(Math.IEEERemainder(one.AngleDegrees - other.AngleDegrees, 360)) <= Tolerance;

    private static string Setting(Slack slack) =>
        $"{FileFaults.Figure(slack.VoltagePu)} pu at {FileFaults.Figure(slack.AngleDegrees)}°";
}
