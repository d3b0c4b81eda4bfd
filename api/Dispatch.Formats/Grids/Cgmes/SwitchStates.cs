using System.Numerics;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>A switch with its two terminals.</summary>
internal sealed record SwitchState(CimObject Switch, CimObject From, CimObject To, bool IsClosed, bool IsInService)
{
    public bool Conducts => IsClosed && IsInService;
}

/// <summary>Tells which switches are closed.</summary>
internal static class SwitchStates
{
    public static List<SwitchState> Of(CimModel model, Terminals terminals, SolvedState solved, Remarks remarks)
    {
        List<SwitchState> states = [];
        foreach (var coupler in model.All(Vocabulary.Switches).Where(item => item.IsDefined))
        {
            if (terminals.Of(coupler).Count() < 2)
            {
                remarks.Add("These switches lack a terminal, so they join nothing and are left out", coupler);
                continue;
            }

            var ends = terminals.Exactly(2, coupler);
            var isOpen = coupler.Flag("open") ?? solved.IsOpen(coupler);
            if (solved.IsOpen(coupler) is { } wasOpen && wasOpen != isOpen)
            {
                remarks.Add("These switches have their state of SSH, although SV was solved with the other", coupler);
            }

            isOpen ??= coupler.Flag("normalOpen") == true;
            if (isOpen == false && !coupler.Has("open") && solved.IsOpen(coupler) is null && AreApart(coupler, ends))
            {
                remarks.Add(
                    "These switches are normally closed, but taken as open, since TP or SV has their ends apart",
                    coupler
                );
                isOpen = true;
            }

            // SV calls a switch out of service for being open.
            var isInService = isOpen == true ? coupler.Flag("inService") != false : solved.IsInService(coupler);
            states.Add(new(coupler, ends[0], ends[1], isOpen == false && ends.All(terminals.IsConnected), isInService));
        }

        return states;

        Complex? Phasor(CimObject terminal) =>
            solved.Voltage(terminals.NodeOf(terminal)) is var (kv, degrees)
                ? Complex.FromPolarCoordinates(kv, double.DegreesToRadians(degrees))
                : null;

        // TP makes one node of the ends of a closed switch, unless it is retained.
        bool AreApart(CimObject coupler, CimObject[] ends)
        {
            var (from, to) = (terminals.NodeOf(ends[0]), terminals.NodeOf(ends[1]));
            var isSplit =
                coupler.Flag("retained") == false
                && from != to
                && from?.Kind == "TopologicalNode"
                && to?.Kind == from.Kind;
            return (Phasor(ends[0]), Phasor(ends[1])) switch
            {
                ({ } first, { } second) => (first - second).Magnitude > (isSplit ? 1e-6 : 1e-3) * first.Magnitude,
                ({ }, null) => isSplit || solved.IsDead(to),
                (null, { }) => isSplit || solved.IsDead(from),
                _ => isSplit,
            };
        }
    }
}
