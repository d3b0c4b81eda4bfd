using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>
/// Gives each generator that holds a voltage the reactive power with which it does so at the file's operating point.
/// </summary>
internal sealed class HeldVoltages
{
    // The equations of an island are dense, and their cost grows with the cube of this.
    private const int MostHeldBuses = 500;
    private readonly SourceGrid grid;
    private readonly Dictionary<string, int> places;

    private HeldVoltages(SourceGrid grid) =>
        (this.grid, places) = (grid, grid.LoadsAndGenerators.Index().ToDictionary(at => at.Item.Id, at => at.Index));

    public static void Solve(SourceGrid grid, string id)
    {
        if (grid.VoltageControls.Count == 0)
        {
            return;
        }

        var (held, islands) = (new HeldVoltages(grid), new Partition(grid, id, split: false));
        var controls = grid
            .VoltageControls.Where(control => held.ElementOf(control).IsInService)
            .Where(control => islands.IsSupplied(held.ElementOf(control).Bus))
            .ToLookup(control => islands.OwnerOf(held.ElementOf(control).Bus));
        foreach (var (part, network) in islands.Parts.Zip(new NetworkAssembly(grid, islands).Networks()))
        {
            if (controls.Contains(part) && !FailsValidation(network))
            {
                held.SolveIsland(network, part.Slack!.VoltagePu, [.. controls[part]]);
            }
        }
    }

    // Such a network has no power flow. Validation refuses it later, and names the element, which we could not.
    private static bool FailsValidation(Network network) =>
        network.FrequencyHz <= 0
        || network.Buses.Any(bus => bus.NominalKv < 0.001)
        || (network.Lines ?? []).Any(line => line.LengthKm <= 0 || line.Circuits < 1 || line.ResistanceOhmPerKm < 0)
        || (network.Shunts ?? []).Any(shunt => shunt.RatedKv < 0.001)
        || (network.Transformers ?? []).Any(unit =>
            unit.RatedKva < 0.001
            || Math.Min(unit.HighKv, unit.LowKv) <= 0
            || unit.Units < 1
            || unit.Tap?.Allows(unit.Tap.Position) == false
        );

    private ProfiledElement ElementOf(VoltageControl control) => grid.LoadsAndGenerators[places[control.Element]];

    private void SolveIsland(Network network, double slackPu, List<VoltageControl> controls)
    {
        var nodes = new GridModel(WithTapsHeld(network, _ => true));
        var groups = Groups(nodes, controls);
        if (groups.Count == 0)
        {
            return;
        }

        var first = groups[0].Members[0].Control.Place;
        if (groups.Count > MostHeldBuses)
        {
            throw new Fault(
                first,
                $"generators hold the voltage of {groups.Count} buses in this island, and at most {MostHeldBuses} "
                    + "are supported; solve the file in its own tool, and give the generators a fixed reactive power"
            ).ToException(ProblemCodes.UnsupportedElement);
        }

        var model = new GridModel(WithTapsHeld(network, SharesItsBus(network, nodes, groups)));
        if (!new VoltageSearch(model, slackPu, FixedInjections(model, groups), groups).Run(grid.EnforcesReactiveLimits))
        {
            throw new Fault(
                first,
                "no reactive power was found at which the generators of this island hold their set voltages, with "
                    + "the file's powers; check those voltages and the units of its powers and impedances, or give "
                    + "the generators a fixed reactive power"
            ).ToException(ProblemCodes.UnsupportedElement);
        }

        groups.ForEach(Store);
    }

    // Those of one node act together. Those that have no hold on their bus keep the file's power.
    private List<HoldingGroup> Groups(GridModel nodes, List<VoltageControl> controls)
    {
        List<HoldingGroup> groups = [];
        int NodeOf(VoltageControl control) => nodes.NodeOf(ElementOf(control).Bus);
        var canHold = controls.ToLookup(control => NodeOf(control) > 0 && nodes.NodeOf(control.Bus) > 0);
        foreach (var control in canHold[false])
        {
            grid.Note(
                "These generators cannot hold a voltage, since they or the held bus are at the connection or cut off, "
                    + "so they keep the file's reactive power",
                FileFaults.Quote(control.Element)
            );
        }

        foreach (var same in canHold[true].GroupBy(control => nodes.NodeOf(control.Bus)))
        {
            if (same.FirstOrDefault(control => control.VoltagePu is not (>= 0.5 and <= 1.5)) is { } odd)
            {
                throw FileFaults.Unreadable(
                    odd.Place,
                    $"its set voltage of {FileFaults.Figure(odd.VoltagePu)} pu must be from 0.5 to 1.5"
                );
            }

            var last = same.Last();
            if (same.Any(control => Math.Abs(control.VoltagePu - last.VoltagePu) > 1e-7))
            {
                grid.Note(
                    "Generators hold one bus at different voltages, so the last one's counts",
                    $"{FileFaults.Quote(last.Element)} ({FileFaults.Figure(last.VoltagePu)} pu)"
                );
            }

            groups.Add(new(same.Key, last.VoltagePu, [.. same.Select(control => (control, NodeOf(control)))]));
        }

        return groups;
    }

    // A tap and a generator that hold one bus could share the work in any way, so the tap stays for this search.
    private Func<Transformer, bool> SharesItsBus(Network network, GridModel nodes, List<HoldingGroup> groups)
    {
        var held = groups.Select(group => group.Node).ToHashSet();
        var sharing = (network.Transformers ?? [])
            .Where(unit => unit.Regulator is { } regulator && held.Contains(nodes.NodeOf(regulator.Bus)))
            .Select(unit => unit.Id)
            .ToHashSet();
        foreach (var id in sharing.Where(id => !grid.TapPositions.ContainsKey(id)))
        {
            grid.Note(
                "A generator holds the same bus as these transformers' regulators. Its reactive power was found at "
                    + "the file's tap position, and from now on the regulator alone holds that bus",
                FileFaults.Quote(id)
            );
        }

        return unit => sharing.Contains(unit.Id) || grid.TapPositions.ContainsKey(unit.Id);
    }

    // Limits play no part here, and without them every closed switch makes two buses one node.
    private Network WithTapsHeld(Network network, Func<Transformer, bool> isHeld) =>
        network with
        {
            Switches = [.. (network.Switches ?? []).Select(coupler => coupler with { AmpacityA = null })],
            Transformers =
            [
                .. (network.Transformers ?? []).Select(unit =>
                    unit.Tap is { } tap && isHeld(unit)
                        ? unit with
                        {
                            Regulator = null,
                            Tap = tap with { Position = grid.TapPositions.GetValueOrDefault(unit.Id, tap.Position) },
                        }
                        : unit
                ),
            ],
        };

    private Complex[] FixedInjections(GridModel model, List<HoldingGroup> groups)
    {
        var sought = groups.SelectMany(group => group.Members).Select(member => member.Control.Element).ToHashSet();
        var injections = new Complex[model.Nodes];
        foreach (var element in model.Network.ActiveElements())
        {
            var (kw, kvar) = grid.Powers[element.Id];
            var power = new Complex(kw, sought.Contains(element.Id) ? 0 : kvar) / GridModel.BaseKva;
            injections[model.NodeOf(element.Bus)] += element is Load ? -power : power;
        }

        foreach (var (battery, bus, inner) in model.Batteries)
        {
            var (kw, kvar) = grid.Powers[battery.Id];
            injections[inner] += kw / GridModel.BaseKva;
            injections[bus] += new Complex(0, kvar / GridModel.BaseKva);
        }

        return injections;
    }

    private void Store(HoldingGroup group)
    {
        foreach (var (index, (control, _)) in group.Members.Index())
        {
            var (element, injected) = (ElementOf(control), group.KvarOf(index));
            var kvar = element is Load ? -injected : injected;
            var scaling = element is { RatedKw: > 0, Scaling: > 0 and var factor } ? factor : 1;
            grid.LoadsAndGenerators[places[element.Id]] = element with
            {
                RatedKvar = kvar / scaling,
                Fixed = element.RatedKw == 0 ? true : element.Fixed,
            };
            grid.Powers[element.Id] = (grid.Powers[element.Id].Kw, kvar);
            var item = $"{FileFaults.Quote(element.Id)} ({FileFaults.Figure(Math.Round(injected, 1))} kvar)";
            grid.Note(
                group.IsAtLimit
                    ? "These generators cannot hold their voltage at the file's operating point, and got their "
                        + "reactive limit, which follows their series"
                    : "These generators got the reactive power that holds their voltage at the file's operating "
                        + "point. At other powers they do not hold it",
                item
            );
            if (injected > control.MaxKvar + 1e-3 || injected < control.MinKvar - 1e-3)
            {
                grid.Note("That reactive power is beyond the generator's own limit for", item);
            }
        }
    }
}
