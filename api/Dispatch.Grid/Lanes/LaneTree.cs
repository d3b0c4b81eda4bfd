using System.Numerics;

namespace Dispatch.Grid.Lanes;

/// <summary>
/// The quick sweeps of <see cref="TreeFlow"/>, at several operating points at once. It serves one thread.
/// </summary>
public sealed class LaneTree(IReadOnlyList<TreeMember> members, double tolerance)
{
    private const int Sweeps = TreeFlow.Sweeps;

    /// <summary>By member. Their injections go in without what downstream members draw, and come out with it.</summary>
    public LaneFlow[] Flows { get; } = [.. members.Select(member => new LaneFlow(member.Grid))];

    /// <summary>Output: each network's import.</summary>
    public ComplexLanes[] ConnectionPowers { get; } = new ComplexLanes[members.Count];

    /// <summary>Whether every lane has settled.</summary>
    public bool TrySolve(Vector<double> slackVoltage)
    {
        Array.Clear(ConnectionPowers);
        for (var index = 0; index < Flows.Length; index++)
        {
            Flows[index].StartWhereUnsolved(SlackOf(members[index], slackVoltage));
        }

        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            if (Sweep(slackVoltage))
            {
                return true;
            }
        }

        return false;
    }

    // From the leaves to the top, so that each network sees what those below it draw.
    private bool Sweep(Vector<double> slackVoltage)
    {
        var isSettled = true;
        for (var index = Flows.Length - 1; index >= 0; index--)
        {
            var (member, before) = (members[index], ConnectionPowers[index]);
            var largest = Flows[index].Iterate(SlackOf(member, slackVoltage));
            isSettled &= Vector.LessThanOrEqualAll(largest, new(tolerance * tolerance));
            ConnectionPowers[index] = Flows[index].ConnectionPower;
            if (member.Parent >= 0)
            {
                Flows[member.Parent].Injections[member.ParentNode] -= ConnectionPowers[index] - before;
            }
        }

        return isSettled;
    }

    private Vector<double> SlackOf(TreeMember member, Vector<double> slackVoltage) =>
        member.Parent >= 0
            ? Vector.SquareRoot(Flows[member.Parent].Voltages[member.ParentNode].SquaredMagnitude())
            : slackVoltage;
}
