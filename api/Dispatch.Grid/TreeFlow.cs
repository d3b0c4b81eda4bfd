using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>A network in a tree: fed from a node of an earlier one, or, with a parent of -1, from outside.</summary>
public sealed record TreeMember(GridModel Grid, int Parent, int ParentNode);

/// <summary>
/// The AC power flow of networks that feed each other: voltage goes down and power comes up until both agree. It serves
/// one thread.
/// </summary>
public sealed class TreeFlow(IReadOnlyList<TreeMember> members, double tolerance)
{
    internal const int Sweeps = 60;
    private readonly Complex[][] totals = [.. members.Select(member => new Complex[member.Grid.Nodes])];
    private readonly PowerFlow[] flows =
    [
        .. members.Select(member => new PowerFlow(member.Grid) { Tolerance = tolerance }),
    ];

    /// <summary>Input: each network's own injection by node, without what its downstream members draw.</summary>
    public Complex[][] Injections { get; } = [.. members.Select(member => new Complex[member.Grid.Nodes])];

    /// <summary>
    /// Output: each network's state, in the frame of its own slack. Also the starting point, unless that is zero.
    /// </summary>
    public Complex[][] Voltages { get; } = [.. members.Select(member => member.Grid.NewState())];

    /// <summary>Output: each network's import.</summary>
    public Complex[] ConnectionPowers { get; } = new Complex[members.Count];

    /// <summary>After a solve: a network's injection by node, with what its downstream members draw.</summary>
    public Complex[] TotalInjections(int index) => totals[index];

    /// <param name="place">Names the moment for an error, such as " in scenario 2, step 40".</param>
    /// <param name="corner">Where in their dead bands all regulators hold their voltages.</param>
    public void Solve(double slackVoltage, Func<string> place, Corner corner = default)
    {
        foreach (var flow in flows)
        {
            flow.Corner = corner;
        }

        // One iteration per network and sweep is nearly always enough, and much cheaper than solving each in full.
        if (Converge(slackVoltage, null))
        {
            return;
        }

        foreach (var voltages in Voltages)
        {
            voltages[0] = 0;
        }

        if (!Converge(slackVoltage, place))
        {
            throw Diverged(0, place(), "it does not settle with the networks that it feeds");
        }
    }

    // Without a place, each network takes one iteration per sweep. With one, each is solved in full, and a failure is
    // reported there.
    private bool Converge(double slackVoltage, Func<string>? place)
    {
        for (var index = 0; index < members.Count; index++)
        {
            if (Voltages[index][0] == Complex.Zero)
            {
                flows[index].StartWithoutLoad(SlackOf(index, slackVoltage), Voltages[index]);
            }
        }

        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            var largest = Sweep(slackVoltage, place, isFirst: sweep == 0);

            // NaN ends the sweeps too, as a failure.
            if (!(largest > tolerance))
            {
                return !double.IsNaN(largest);
            }
        }

        return false;
    }

    // From the leaves to the top, so that each network sees what those below it draw. Returns the largest change.
    private double Sweep(double slackVoltage, Func<string>? place, bool isFirst)
    {
        for (var index = 0; index < members.Count; index++)
        {
            Injections[index].CopyTo(totals[index], 0);
        }

        var largest = 0.0;
        for (var index = members.Count - 1; index >= 0; index--)
        {
            var (member, slack, voltages) = (members[index], SlackOf(index, slackVoltage), Voltages[index]);
            if (place is null)
            {
                largest = Math.Max(largest, flows[index].Iterate(slack, totals[index], voltages));
            }
            else
            {
                // A full solve near collapse is less precise than one more iteration suggests, hence the wider
                // tolerance.
                largest = Math.Max(largest, isFirst ? 1 : Math.Abs(slack - voltages[0].Real) / 100);
                if (flows[index].Solve(slack, totals[index], voltages) is { } cause)
                {
                    throw Diverged(index, place(), cause);
                }
            }

            ConnectionPowers[index] = member.Grid.ConnectionPower(voltages, totals[index]);
            if (member.Parent >= 0)
            {
                totals[member.Parent][member.ParentNode] -= ConnectionPowers[index];
            }
        }

        return largest;
    }

    // Only the magnitude goes down: turning all voltages of a network by one angle changes none of its powers.
    private double SlackOf(int index, double slackVoltage) =>
        members[index] is { Parent: >= 0 } member ? Voltages[member.Parent][member.ParentNode].Length() : slackVoltage;

    private DispatchException Diverged(int index, string place, string cause) =>
        new(
            ProblemCodes.PowerFlowDiverged,
            $"The power flow of network \"{members[index].Grid.Network.Id}\" does not converge{place}: {cause}."
        );
}
