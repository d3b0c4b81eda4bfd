using Dispatch.Contracts;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Admm;

/// <summary>
/// Ends a coordination, and gathers every network's report. An owner's plan is valid once it is sent "finish", so all
/// that can fail the dispatch comes before.
/// </summary>
/// <param name="flows">Each participant's reply to the last AC power flow.</param>
internal sealed class Closing(Aggregator aggregator, IParticipant[] participants, RoundReply[] flows, bool strictLimits)
{
    private readonly int[] remotes =
    [
        .. Enumerable.Range(0, participants.Length).Where(index => participants[index] is not LocalParticipant),
    ];

    // Each participant's latest word on its limits.
    private readonly RoundReply[] verdicts = [.. flows];

    /// <param name="order">The ids of this server's networks, as the result lists them. Remote ones follow.</param>
    public List<NetworkReport> Finish(IEnumerable<string> order, Ending ending, CancellationToken cancellation)
    {
        var byId = aggregator
            .Goals.Select(NetworkReport.Of)
            .Concat(participants.OfType<LocalParticipant>().SelectMany(local => local.Reports()))
            .ToDictionary(report => report.Result.Network);
        List<NetworkReport> own = [.. order.Select(id => byId[id])];
        EnforceLimits(own);

        // Some participants tell only in their answer to "finish" whether their limits hold, so those go first.
        var byTellingEarly = remotes.ToLookup(index => flows[index].WithinGridLimits.HasValue);
        foreach (var tellsEarly in (bool[])[false, true])
        {
            SendFinish([.. byTellingEarly[tellsEarly]], ending, cancellation);
            EnforceLimits(own);
        }

        return [.. own, .. remotes.Select(ReportOfRemote)];
    }

    private void SendFinish(int[] group, Ending ending, CancellationToken cancellation)
    {
        var finish = new RoundRequest
        {
            Kind = RoundKinds.Finish,
            Outcome = new()
            {
                Converged = ending.Converged,
                Passes = ending.Passes,
                AcGapKva = ending.AcGapKva,
                Admm = ending.Admm!,
            },
        };
        var replies = Array.ConvertAll(group, index => participants[index]).Ask(_ => finish, cancellation);
        foreach (var (index, reply) in group.Zip(replies))
        {
            verdicts[index] = reply;
        }
    }

    private void EnforceLimits(List<NetworkReport> own)
    {
        if (strictLimits)
        {
            var violating = remotes.Where(index =>
                (verdicts[index].WithinGridLimits ?? verdicts[index].WithinLimits) == false
            );
            StrictLimits.Enforce(own, violating.Select(IdOf));
        }
    }

    private string IdOf(int participant) => aggregator.Area.OuterPorts[participant].Target;

    private NetworkReport ReportOfRemote(int index)
    {
        var horizon = aggregator.Area.Horizon;
        var connection = flows[index].Connection!.PowerPu(horizon);
        return NetworkReport.OfRemote(
            IdOf(index),
            horizon,
            connection,
            aggregator.Tariff,
            verdicts[index].WithinLimits == true
        );
    }
}
