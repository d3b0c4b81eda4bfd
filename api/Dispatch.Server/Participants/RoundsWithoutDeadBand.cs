using Dispatch.Contracts;

namespace Dispatch.Server.Participants;

/// <summary>
/// The rounds for a participant that takes one voltage only. It cannot plan for a dead band, but a power flow at each
/// edge shows whether its limits hold there, and its verdict includes that.
/// </summary>
internal sealed class RoundsWithoutDeadBand(Func<RoundRequest, CancellationToken, Task<RoundReply>> send)
{
    private bool edgesHold = true;

    public async Task<RoundReply> PlayAsync(RoundRequest request, CancellationToken cancellation)
    {
        var plain = request with { VoltageBelowPu = null, VoltageAbovePu = null };
        edgesHold |= request.Kind == RoundKinds.Flow;
        if (request is { VoltagePu: { } voltage, VoltageBelowPu: { } below, VoltageAbovePu: { } above })
        {
            // The set voltage comes last, since the participant goes on from its last flow.
            foreach (var shifts in (IEnumerable<double>[])[below.Select(pu => -pu), above])
            {
                var edge = await send(
                    plain with
                    {
                        VoltagePu = [.. voltage.Zip(shifts, (pu, shift) => pu + shift)],
                    },
                    cancellation
                );
                edgesHold &= edge.WithinGridLimits ?? edge.SolveAgain != true;
            }
        }

        var reply = await send(plain, cancellation);
        return edgesHold ? reply : reply with { WithinLimits = false, WithinGridLimits = false };
    }
}
