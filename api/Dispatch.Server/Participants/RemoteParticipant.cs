using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Planning.Model;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Participants;

/// <summary>A participant on another server.</summary>
internal sealed class RemoteParticipant(ParticipantChannel channel, RemoteParticipant.Place place) : IParticipant
{
    private const int TurnsToTidy = 5;
    private const string UnknownField = "is not a known field";
    private int round = -1,
        points;
    private RoundsWithoutDeadBand? withoutDeadBand;

    public int ProtocolVersion { get; private set; } = ProtocolVersions.First;

    public string CoordinationId => IdAt(place.Turn);

    public string? Warning =>
        withoutDeadBand is null
            ? null
            : $"Participant \"{channel.Participant}\" does not know dead bands, so it planned for the regulators' set "
                + "voltages, and its limits were only checked across them. Its server needs a later release.";

    /// <param name="referenceDates">Of the aggregator's scenarios, if all have one.</param>
    public async Task OpenAsync(
        DispatchRequest request,
        Horizon horizon,
        Surcharges? surcharges,
        DateOnly[]? referenceDates,
        bool isByRoutine,
        CancellationToken cancellation
    )
    {
        var opening = new CoordinationRequest
        {
            ProtocolVersion = CoordinationProtocol.Version,
            Network = place.Network,
            NominalKv = place.NominalKv,
            ScenarioSet = request.ScenarioSet,
            Start = horizon.Start,
            StepMinutes = horizon.StepMinutes,
            Steps = horizon.Steps,
            Probabilities = horizon.Probabilities,
            Surcharges = surcharges,
            ReferenceDates = referenceDates,
            ByRoutine = isByRoutine ? true : null,
        }.WithOptionsOf(request);
        await SendOpeningAsync(opening, cancellation);
        (round, points) = (0, horizon.Points);

        // A server that was only paused must not finish its own coordination beside this one.
        await Task.WhenAll(
            Enumerable.Range(0, place.Turn).TakeLast(TurnsToTidy).Select(turn => channel.DeleteAsync(PathAt(turn)))
        );
    }

    // A participant of an earlier release refuses the fields of the dead band, and then goes without them.
    public async Task<RoundReply> PlayAsync(RoundRequest request, CancellationToken cancellation)
    {
        if (withoutDeadBand is null)
        {
            try
            {
                return await SendAsync(request, cancellation);
            }
            catch (DispatchException refusal)
                when (request.VoltageBelowPu is not null && Names(refusal, "voltageBelowPu"))
            {
                (withoutDeadBand, round) = (new(SendAsync), round - 1);
            }
        }

        return await withoutDeadBand.PlayAsync(request, cancellation);
    }

    /// <summary>Tells the participant that there will be no more rounds, if it can be reached.</summary>
    public Task AbandonAsync() => round < 0 ? Task.CompletedTask : channel.DeleteAsync(PathAt(place.Turn));

    private static bool Names(DispatchException refusal, string field) =>
        refusal.Message.Contains(field, StringComparison.Ordinal);

    // A participant of an earlier release refuses the version and the fields that it does not know, by name.
    private async Task SendOpeningAsync(CoordinationRequest opening, CancellationToken cancellation)
    {
        try
        {
            var opened = await channel.OpenAsync<Coordination>(PathAt(place.Turn), opening, cancellation);
            ProtocolVersion = Math.Clamp(opened.ProtocolVersion, ProtocolVersions.First, opening.ProtocolVersion);
        }
        catch (DispatchException refusal)
            when (opening.ProtocolVersion > ProtocolVersions.First
                && (Names(refusal, "protocolVersion") || Names(refusal, UnknownField))
            )
        {
            await SendOpeningAsync(
                opening with
                {
                    ProtocolVersion = ProtocolVersions.First,
                    ReferenceDates = null,
                    ByRoutine = null,
                },
                cancellation
            );
        }
        catch (DispatchException refusal)
            when (opening.Objective is not null && Names(refusal, UnknownField) && Names(refusal, "objective"))
        {
            throw channel.Failed(
                $"knows only the objective \"{Objectives.Tracking}\", and not \"{opening.Objective}\". Plan with "
                    + $"\"{Objectives.Tracking}\", or have its owner update its server"
            );
        }
    }

    private async Task<RoundReply> SendAsync(RoundRequest request, CancellationToken cancellation)
    {
        var reply = await channel.PlayAsync<RoundReply>(
            $"{PathAt(place.Turn)}/rounds/{++round}",
            request,
            cancellation
        );
        bool Fits(double[]? values, double largest) =>
            values?.Length == points && values.All(value => Math.Abs(value) <= largest);
        var sound = request.Kind switch
        {
            RoundKinds.Flow or RoundKinds.Solve => reply.Connection is { } shared
                && Fits(shared.ActiveKw, Rules.LargestKw)
                && Fits(shared.ReactiveKvar, Rules.LargestKw)
                && Fits(shared.VoltagePu, 1000),
            RoundKinds.Finish => reply.WithinLimits is not null,
            _ => true,
        };
        return sound && reply.LimitPrice is null or (>= 0 and <= RoundBounds.Price)
            ? reply
            : throw channel.Failed("sent values that are missing, out of range, or of the wrong length");
    }

    // Each turn at a dispatch has a coordination of its own, so that a server which has lost the job cannot touch its
    // successor's.
    private string IdAt(int turn) => turn == 0 ? place.Coordination : $"{place.Coordination}-{turn + 1}";

    private string PathAt(int turn) => CoordinationProtocol.PathOf(IdAt(turn));

    /// <summary>Where the participant stands in one dispatch.</summary>
    /// <param name="Network">Its id on the other server.</param>
    /// <param name="NominalKv">Of the bus that feeds it.</param>
    /// <param name="Coordination">The id of the first turn's coordination.</param>
    /// <param name="Turn">How often the dispatch has been started before.</param>
    internal sealed record Place(string Network, double NominalKv, string Coordination, int Turn);
}
