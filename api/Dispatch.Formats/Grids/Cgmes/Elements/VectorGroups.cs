using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>
/// Adds the phase shifts of the transformers' vector groups. Some tools export clock numbers that their own power flow
/// ignores. Where those do not add up around a loop, they would drive a current that no real grid has.
/// </summary>
internal static class VectorGroups
{
    /// <param name="clocks">By transformer id, by how many times 30° the low side lags.</param>
    public static void Apply(Conversion conversion, Dictionary<string, int> clocks)
    {
        if (clocks.Values.All(clock => clock == 0))
        {
            return;
        }

        if (!AddUp(conversion.Links(), clocks))
        {
            conversion.Remarks.AddAlone(
                "The transformers' phaseAngleClock values do not add up around a loop, so none of them is applied"
            );
            return;
        }

        var units = conversion.Grid.Transformers;
        for (var index = 0; index < units.Count; index++)
        {
            var degrees = (units[index].ShiftDegrees ?? 0) + (30 * clocks.GetValueOrDefault(units[index].Id));
            units[index] = units[index] with { ShiftDegrees = Conversion.UnlessZero(degrees % 360) };
        }
    }

    private static bool AddUp(List<Link> links, Dictionary<string, int> clocks)
    {
        var neighbours = links
            .SelectMany(link =>
            {
                var lag = link.Through is Transformer unit ? clocks.GetValueOrDefault(unit.Id) : 0;
                return new[] { (link.From, link.To, Lag: lag), (From: link.To, To: link.From, Lag: -lag) };
            })
            .ToLookup(step => step.From);
        Dictionary<string, int> lags = [];
        Stack<string> open = [];
        foreach (var start in neighbours.Where(steps => lags.TryAdd(steps.Key, 0)))
        {
            open.Push(start.Key);
            while (open.TryPop(out var bus))
            {
                foreach (var (_, next, lag) in neighbours[bus])
                {
                    if (lags.TryAdd(next, lags[bus] + lag))
                    {
                        open.Push(next);
                    }
                    else if ((lags[bus] + lag - lags[next]) % 12 != 0)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }
}
