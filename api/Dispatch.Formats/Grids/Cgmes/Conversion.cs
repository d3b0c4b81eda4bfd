using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Formats.Grids.Cgmes.Elements;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>What the readers of equipment share: the model's indexes, and the grid that they fill.</summary>
internal sealed class Conversion
{
    public Conversion(CimModel model)
    {
        Model = model;
        new Completeness(model, Remarks).Check();
        Terminals = new(model, Remarks);
        Solved = new(model, Terminals);
        Limits = new(model, Terminals, Remarks);
        Switches = SwitchStates.Of(model, Terminals, Solved, Remarks);
        Buses = new(this);
    }

    public CimModel Model { get; }

    public Terminals Terminals { get; }

    public SolvedState Solved { get; }

    public OperationalLimits Limits { get; }

    public List<SwitchState> Switches { get; }

    public Buses Buses { get; }

    public Remarks Remarks { get; } = new();

    public SourceGrid Grid { get; } = new();

    /// <summary>Our records leave out what is the default.</summary>
    public static bool? Off(bool isInService) => isInService ? null : false;

    public static double? UnlessZero(double value) => value == 0 ? null : value;

    /// <summary>The equipment of some classes, but for what has no terminal at any node.</summary>
    public IEnumerable<CimObject> Placed(params string[] kinds)
    {
        foreach (var item in Model.All(kinds).Where(item => item.IsDefined))
        {
            if (Terminals.Of(item).Any(terminal => Terminals.NodeOf(terminal) is not null))
            {
                yield return item;
            }
            else
            {
                Remarks.Add("These are connected to no node, and are left out", item);
            }
        }
    }

    /// <summary>Whether it is in service and connected at some end.</summary>
    public bool IsOn(CimObject equipment) =>
        Solved.IsInService(equipment) && Terminals.Of(equipment).Any(Terminals.IsConnected);

    /// <summary>What joins the buses that have been added, before any of them is the slack.</summary>
    public List<Link> Links() =>
        [
            .. Topology.Links(
                new()
                {
                    Connection = new() { Bus = "" },
                    Buses = [.. Grid.Buses],
                    Lines = [.. Grid.Lines],
                    Transformers = [.. Grid.Transformers],
                    Switches = [.. Grid.Switches],
                }
            ),
        ];

    public bool? Open(CimObject terminal) => Terminals.IsConnected(terminal) ? null : true;
}
