namespace Dispatch.Formats.Grids;

/// <summary>
/// The generators that hold one node's voltage. Each stands at the same share of its reactive range, or, where a range
/// is not known, gives an equal part.
/// </summary>
internal sealed class HoldingGroup
{
    private readonly bool hasRanges;

    public HoldingGroup(int node, double voltagePu, (VoltageControl Control, int Node)[] members)
    {
        (Node, VoltagePu, Members) = (node, voltagePu, members);
        MinKvar = members.Sum(member => member.Control.MinKvar);
        MaxKvar = members.Sum(member => member.Control.MaxKvar);

        // A wider range is a placeholder, and would drown the result in rounding.
        hasRanges =
            MaxKvar - MinKvar is > 0 and < 1e9
            && members.All(member => member.Control.MaxKvar >= member.Control.MinKvar);
    }

    public int Node { get; }

    public double VoltagePu { get; }

    /// <summary>Each with the node at which it injects.</summary>
    public (VoltageControl Control, int Node)[] Members { get; }

    public double MinKvar { get; }

    public double MaxKvar { get; }

    /// <summary>What they inject together.</summary>
    public double Kvar { get; set; }

    /// <summary>Whether they have let go of the voltage.</summary>
    public bool IsAtLimit { get; set; }

    /// <summary>How much of a change a member takes.</summary>
    public double ShareOf(int member) =>
        hasRanges
            ? (Members[member].Control.MaxKvar - Members[member].Control.MinKvar) / (MaxKvar - MinKvar)
            : 1.0 / Members.Length;

    public double KvarOf(int member) =>
        hasRanges && Members.Length > 1
            ? Members[member].Control.MinKvar + (ShareOf(member) * (Kvar - MinKvar))
            : ShareOf(member) * Kvar;
}
