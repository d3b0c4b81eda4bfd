using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The AC power flow of the whole system, across owners. It starts with idle batteries, a state that it can return to.
/// </summary>
internal sealed class JointFlow
{
    private const int MaxSweeps = 200;
    private const double SweepTolerancePu = 1e-7;

    // Ten times the price of a current limit for each kW, so that nothing holds a participant back from its target.
    private const double CommandingRho = 10 * LimitPrices.Current;

    private readonly Aggregator aggregator;
    private readonly IParticipant[] participants;
    private readonly Schedule[] idleSchedules;

    public JointFlow(Aggregator aggregator, IParticipant[] participants, CancellationToken cancellation)
    {
        (this.aggregator, this.participants) = (aggregator, participants);
        aggregator.Area.Flow(cancellation);
        Latest = Idle = Sweep(cancellation);
        idleSchedules = aggregator.Area.CopySchedules();
    }

    /// <summary>Each participant's connection with idle batteries.</summary>
    public RoundReply[] Idle { get; }

    /// <summary>Each participant's connection at the last <see cref="Check"/>.</summary>
    public RoundReply[] Latest { get; private set; }

    /// <summary>Whether the last schedules had no power flow together, and were taken back to the idle state.</summary>
    public bool Retreated { get; private set; }

    /// <summary>Runs the power flow of the present schedules.</summary>
    public void Check(CancellationToken cancellation)
    {
        try
        {
            Retreated = false;
            Latest = Sweep(cancellation);
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            Retreated = true;
            ReturnToIdle(cancellation);
            Latest = Sweep(cancellation);
        }
    }

    // The protocol has no round for this, so each participant is asked to solve for its idle connection power.
    private void ReturnToIdle(CancellationToken cancellation)
    {
        aggregator.Area.MoveTowards(idleSchedules, share: 1);
        aggregator.Area.Flow(cancellation);
        RoundRequest RoundOf(int index) =>
            new()
            {
                Kind = RoundKinds.Solve,
                Target = Idle[index].Connection,
                Rho = CommandingRho,
            };
        participants.Ask(RoundOf, cancellation);
    }

    // Voltage down and AC power up, until both sides agree.
    private RoundReply[] Sweep(CancellationToken cancellation)
    {
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            RoundRequest[] rounds = [.. participants.Select((_, index) => aggregator.FlowRound(index))];
            var replies = participants.Ask(index => rounds[index], cancellation);
            foreach (var (index, reply) in replies.Index())
            {
                aggregator.Draw(index, reply.Connection!);
            }

            aggregator.Area.Flow(cancellation);
            var changes = rounds.SelectMany(
                (sent, index) =>
                    sent.VoltagePu!.Zip(aggregator.VoltageAt(index), (before, after) => Math.Abs(after - before))
            );
            if (changes.All(change => change < SweepTolerancePu))
            {
                return replies;
            }
        }

        throw new DispatchException(
            ProblemCodes.PowerFlowDiverged,
            $"The power flow of network \"{aggregator.Area.Top.Id}\" does not settle with the networks that it feeds."
        );
    }
}
